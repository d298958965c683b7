#include "base/hash.h"
#include "geometry/bvh.h"
#include "support/bake.h"

static struct pt_vec3 random_point(uint32_t number)
{
    return (struct pt_vec3){pt_hash_unit(pt_hash_next(number, 0)),
                            pt_hash_unit(pt_hash_next(number, 1)),
                            pt_hash_unit(pt_hash_next(number, 2))};
}

/* Mostly small triangles, and some slivers that cross the whole scene. Every third has a neighbour.
 */
static struct pt_vec3 *soup(uint32_t count)
{
    struct pt_vec3 *corners = allocate(3 * (size_t)count, sizeof *corners);
    for (uint32_t i = 0; i < 3 * count; i++)
        corners[i] = i % 150 == 2 ? random_point(~i)
                                  : pt_add(random_point(i / 3), pt_scale(random_point(~i), 0.02F));
    for (size_t i = 0; i + 6 <= 3 * (size_t)count; i += 9) {
        corners[i + 3] = corners[i + 2];
        corners[i + 4] = corners[i + 1];
        corners[i + 5] = pt_add(corners[i], pt_scale(random_point(i), 0.01F));
    }
    return corners;
}

static bool build(const struct pt_vec3 *corners, uint32_t count, struct pt_pool *pool,
                  struct pt_bvh *bvh, struct pt_error *error)
{
    const struct pt_bvh_input input = {.corners = corners,
                                       .triangle_count = count,
                                       .spare_leaves = PT_BVH_SPARE_LEAVES,
                                       .pool = pool};
    return pt_bvh_build(arena, &input, bvh, error);
}

static bool holds(struct pt_box box, struct pt_vec3 point)
{
    for (int axis = 0; axis < 3; axis++)
        if (pt_component(point, axis) < pt_component(box.low, axis) - 1e-6F ||
            pt_component(point, axis) > pt_component(box.high, axis) + 1e-6F)
            return false;
    return true;
}

static bool has_triangle(struct pt_bvh_leaf leaf, uint32_t triangle)
{
    return leaf.corners[0] / 3 == triangle || leaf.corners[1] / 3 == triangle;
}

/* Counts the nodes that it visits. */
static bool leads_to(const struct pt_bvh *bvh, uint32_t index, struct pt_vec3 point,
                     uint32_t triangle, int *visits)
{
    const struct pt_bvh_node *node = &bvh->nodes[index];
    bool found = false;
    ++*visits;
    for (int i = 0; i < node->node_count + node->leaf_count; i++) {
        if (!holds(node->boxes[i], point))
            continue;
        found |= i < node->node_count
                     ? leads_to(bvh, node->first_node + i, point, triangle, visits)
                     : has_triangle(bvh->leaves[node->first_leaf + i - node->node_count], triangle);
    }
    return found;
}

TEST(every_point_of_every_triangle_is_found_in_few_steps)
{
    const uint32_t counts[] = {1, 2, 3, 5, 6, 17, 4000};
    for (size_t c = 0; c < PT_COUNT(counts); c++) {
        const struct pt_vec3 *corners = soup(counts[c]);
        struct pt_bvh bvh;
        assert_ok(build(corners, counts[c], NULL, &bvh, err));
        int visits = 0;
        for (uint32_t i = 0; i < 8 * counts[c]; i++) {
            const struct pt_vec3 *own = corners + 3 * (size_t)(i / 8);
            struct pt_vec3 weights = random_point(i);
            struct pt_vec3 point =
                pt_add(pt_scale(own[0], weights.x),
                       pt_add(pt_scale(own[1], weights.y), pt_scale(own[2], weights.z)));
            point = pt_scale(point, 1 / (weights.x + weights.y + weights.z));
            assert_true(leads_to(&bvh, 0, point, i / 8, &visits));
        }
        assert_between(visits / (8.0 * counts[c]), 1, 20);
    }
}

TEST(threads_do_not_change_the_tree)
{
    const struct pt_vec3 *corners = soup(3000);
    struct pt_bvh alone, together;
    assert_ok(build(corners, 3000, NULL, &alone, err));
    assert_ok(build(corners, 3000, test_pool(), &together, err));
    assert_int_equal(alone.node_count, together.node_count);
    assert_memory_equal(alone.nodes, together.nodes, alone.node_count * sizeof *alone.nodes);
    assert_memory_equal(alone.leaves, together.leaves, alone.leaf_count * sizeof *alone.leaves);
}

TEST(identical_triangles_make_a_shallow_tree)
{
    struct pt_vec3 *corners = allocate(3 * (size_t)4096, sizeof *corners);
    for (size_t t = 0; t < 4096; t++)
        corners[3 * t + 1].x = corners[3 * t + 2].y = 1;
    struct pt_bvh bvh;
    assert_ok(build(corners, 4096, NULL, &bvh, err));
    assert_int_equal(bvh.leaf_count, 4096);
    assert_between(bvh.depth, 4, 12);
}

TEST(the_halves_of_each_square_share_a_leaf)
{
    enum { SIDE = 12, COUNT = 2 * SIDE * SIDE };
    const int across[] = {0, 1, 1, 1, 0, 0}, up[] = {0, 0, 1, 1, 1, 0};
    struct pt_vec3 *corners = allocate(3 * (size_t)COUNT, sizeof *corners), at[4];
    for (int i = 0; i < 3 * COUNT; i++) {
        /* The halves are far apart in the list. */
        int square = i / 3 % (COUNT / 2), row = square / SIDE, k = i % 3 + 3 * (i / 3 >= COUNT / 2);
        corners[i] = (struct pt_vec3){(float)(square % SIDE + across[k]), (float)(row + up[k]), 0};
    }
    struct pt_bvh bvh;
    assert_ok(build(corners, COUNT, NULL, &bvh, err));
    assert_int_equal(bvh.leaf_count, COUNT / 2);
    for (uint32_t i = 0; i < bvh.leaf_count; i++) {
        pt_bvh_leaf_points(corners, bvh.leaves[i], at);
        assert_near(pt_length(pt_sub(at[2], at[0])), sqrt(2), 1e-6);
        assert_near(pt_length(pt_sub(pt_add(at[0], at[2]), pt_add(at[1], at[3]))), 0, 0);
    }
}

RUN_TESTS(CASE(the_halves_of_each_square_share_a_leaf),
          CASE(every_point_of_every_triangle_is_found_in_few_steps),
          CASE(threads_do_not_change_the_tree), CASE(identical_triangles_make_a_shallow_tree))
