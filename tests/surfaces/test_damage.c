#include "base/vector.h"
#include "nodes/surfaces/marks.h"
#include "support/bake.h"

static struct pt_graph *damage(const char *settings, const char *parameters)
{
    return start_graph(
        format("%s, 'nodes': {'worn': {'type': 'damage', %s}}", settings, parameters));
}

/* Clears the texels that are joined to this one, across the edges too. */
static void erase_piece(struct picture mask, int x, int y)
{
    int *stack = allocate((size_t)mask.width * mask.height + 1, sizeof(int[2])), count = 0;
    for (;;) {
        for (int i = 0; i < 9; i++) {
            float *texel = pixel(mask, x + i % 3 - 1, y + i / 3 - 1);
            if (*texel > 0) {
                *texel = 0;
                stack[count++] = x + i % 3 - 1;
                stack[count++] = y + i / 3 - 1;
            }
        }
        if (!count)
            return;
        y = stack[--count];
        x = stack[--count];
    }
}

static int count_pieces(struct picture mask)
{
    int count = 0;
    for (int i = 0; i < mask.width * mask.height; i++) {
        if (mask.values[4 * i] > 0) {
            erase_piece(mask, i % mask.width, i / mask.width);
            count++;
        }
    }
    return count;
}

TEST(damage_only_grows_and_ends_as_the_still_image)
{
    struct pt_graph *graph = damage("'size': [96, 64], 'frames': 6", "'edges': 'wrap'");
    struct picture before = picture_of(graph, "worn.mask");
    assert_near(mean_of(before, 0), 0, 0);
    for (int frame = 1; frame < 6; frame++) {
        step_graph(graph, 1);
        struct picture now = picture_of(graph, "worn.mask");
        assert_true(mean_of(now, 0) > mean_of(before, 0));
        for (int i = 0; i < 96 * 64; i++)
            assert_between(now.values[4 * i], before.values[4 * i] - 0.02, 1);
        before = now;
    }
    struct picture still = picture_of(damage("'size': [96, 64]", "'edges': 'wrap'"), "worn");
    assert_near(largest_difference(picture_of(graph, "worn"), still), 0, 0);
}

TEST(a_crack_is_one_piece_as_it_spreads_across_the_edges)
{
    struct pt_graph *graph =
        damage("'size': 96, 'fps': 4", "'stamps': false, 'scratches': false,"
                                       "'duration': 1, 'cracks': {'count': 1, 'length': 1.5}");
    for (int step = 0; step < 4; step++) {
        step_graph(graph, 1);
        assert_int_equal(count_pieces(picture_of(graph, "worn.mask")), 1);
    }
    struct picture mask = picture_of(graph, "worn.mask");
    assert_true(mean_of(crop(mask, 0, 0, 1, 96), 0) + mean_of(crop(mask, 0, 0, 96, 1), 0) > 0);
}

static int count_forks(float branching)
{
    struct pt_marks marks = {arena, {1, 1}, .random = 5};
    struct pt_cracks cracks = {true, 1, 1, 1, 0.01F, 0.5F, branching, 0.5F};
    assert_ok(pt_marks_add_cracks(&marks, &cracks, err));
    int forks = 0;
    for (int i = 0; i < marks.count; i++)
        for (int k = 0; k < i; k++)
            forks += marks.items[i].ends[0].x == marks.items[k].ends[0].x &&
                     marks.items[i].ends[0].y == marks.items[k].ends[0].y;
    return forks;
}

TEST(cracks_fork_when_asked)
{
    assert_int_equal(count_forks(0), 0);
    assert_between(count_forks(20), 8, 200);
}

TEST(scratches_run_at_their_angle)
{
    struct picture mask = picture_of(
        damage("'size': 96", "'stamps': false, 'cracks': false, 'scratches': {'count': 12,"
                             "'angle': 45, 'spread': 0, 'curve': 0, 'width': 0.03}"),
        "worn.mask");
    assert_between(correlation(mask, crop(mask, 3, -3, 96, 96), 0), 0.7, 1);
    assert_between(correlation(mask, crop(mask, 3, 3, 96, 96), 0), -0.2, 0.2);
}

/* These are so large that most lie across an edge, where any part that did not wrap would be lost.
 */
TEST(a_stamped_image_removes_its_own_volume_wherever_it_falls)
{
    struct picture shape = new_picture(256, 128, 1);
    for (int y = 16; y < 112; y++)
        for (int x = 32; x < 224; x++)
            *pixel(shape, x, y) = (float)((x + y) % 2);
    save_picture("shape.png", shape, 8);
    for (int seed = 0; seed < 6; seed++) {
        struct picture height =
            picture_of(start_graph(format(
                           "'seed': %d, 'size': 64, 'nodes': {'shape': {'type': 'image', 'path':"
                           "'shape.png'}, 'worn': {'type': 'damage', 'scratches': false,"
                           "'cracks': false, 'stamps': {'count': 1, 'image': 'shape',"
                           "'radius': 0.25, 'depth': 0.4}}}",
                           seed)),
                       "worn");
        assert_int_equal(height.width, 64);
        assert_near((0.5 - mean_of(height, 0)) / (0.4 * 0.5 * 0.375 * 0.1875), 1, 0.03);
        /* Filtered, the chequers are an even grey. */
        for (int i = 0; i < 64 * 64; i++)
            assert_between(height.values[4 * i], 0.295, 0.5);
    }
}

TEST(every_shape_cuts_and_some_raise_a_rim)
{
    const char *shapes[] = {"chip", "crater", "dent", "gouge"};
    for (int i = 0; i < 4; i++) {
        struct picture height =
            picture_of(damage("'size': 64",
                              format("'scratches': false, 'cracks': false, 'stamps': {'count': 1,"
                                     "'shape': '%s', 'radius': 0.25}",
                                     shapes[i])),
                       "worn");
        float low = 1, high = 0;
        for (int k = 0; k < 64 * 64; k++) {
            low = fminf(low, height.values[4 * k]);
            high = fmaxf(high, height.values[4 * k]);
        }
        assert_between(low, 0.0999, 0.22);
        assert_near(high, i % 2 ? 0.6 : 0.5, 0.005);
    }
}

RUN_TESTS(CASE(damage_only_grows_and_ends_as_the_still_image),
          CASE(a_crack_is_one_piece_as_it_spreads_across_the_edges), CASE(cracks_fork_when_asked),
          CASE(scratches_run_at_their_angle),
          CASE(a_stamped_image_removes_its_own_volume_wherever_it_falls),
          CASE(every_shape_cuts_and_some_raise_a_rim))
