#include "base/hash.h"
#include "geometry/bvh.h"
#include "support/bake.h"

static struct pt_vec3 random_point(uint32_t number)
{
    return (struct pt_vec3){pt_hash_unit(pt_hash_next(number, 0)),
                            pt_hash_unit(pt_hash_next(number, 1)),
                            pt_hash_unit(pt_hash_next(number, 2))};
}

/* Mostly small triangles, and some slivers that cross the whole scene. */
static struct pt_vec3 *soup(uint32_t count)
{
    struct pt_vec3 *corners = allocate(3 * (size_t)count, sizeof *corners);
    for (uint32_t i = 0; i < 3 * count; i++)
        corners[i] = i % 150 == 2 ? random_point(~i)
                                  : pt_add(random_point(i / 3), pt_scale(random_point(~i), 0.02F));
    return corners;
}

static bool holds(struct pt_box box, struct pt_vec3 point)
{
    for (int axis = 0; axis < 3; axis++)
        if (pt_component(point, axis) < pt_component(box.low, axis) - 1e-6F ||
            pt_component(point, axis) > pt_component(box.high, axis) + 1e-6F)
            return false;
    return true;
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
                     : bvh->leaves[node->first_leaf + i - node->node_count] == triangle;
    }
    return found;
}

TEST(every_point_of_every_triangle_is_found_in_few_steps)
{
    const uint32_t counts[] = {1, 2, 3, 5, 6, 17, 4000};
    for (size_t c = 0; c < PT_COUNT(counts); c++) {
        const struct pt_vec3 *corners = soup(counts[c]);
        struct pt_bvh bvh;
        assert_ok(pt_bvh_build(arena, corners, counts[c], NULL, &bvh, err));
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
    assert_ok(pt_bvh_build(arena, corners, 3000, NULL, &alone, err));
    assert_ok(pt_bvh_build(arena, corners, 3000, test_pool(), &together, err));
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
    assert_ok(pt_bvh_build(arena, corners, 4096, NULL, &bvh, err));
    assert_int_equal(bvh.leaf_count, 4096);
    assert_between(bvh.depth, 4, 12);
}

RUN_TESTS(CASE(every_point_of_every_triangle_is_found_in_few_steps),
          CASE(threads_do_not_change_the_tree), CASE(identical_triangles_make_a_shallow_tree))
