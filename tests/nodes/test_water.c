#include "support/bake.h"

#include "base/hash.h"

enum { HEIGHT = 11 };

/* On ponds this small, waking llvmpipe's threads would cost twice as much as the steps. */
__attribute__((constructor)) static void draw_on_this_thread(void)
{
    pt_device_limit_software(0);
}

struct pond {
    int width;
    bool wrap, verlet;
    double *h, *v, *before;
    struct picture barrier;
};

static double height_at(const struct pond *pond, int x, int y)
{
    x = pond->wrap ? (x + pond->width) % pond->width : PT_CLAMP(x, 0, pond->width - 1);
    y = pond->wrap ? (y + HEIGHT) % HEIGHT : PT_CLAMP(y, 0, HEIGHT - 1);
    return pond->h[y * pond->width + x];
}

#define CONSTANTS \
    "'damping': 0.0125, 'stiffness': 1.1, 'restoring': 0.15, 'smoothing': 0.02, 'wave_speed': 0.6"

static void plain_step(struct pond *pond)
{
    double *next = allocate((size_t)pond->width * HEIGHT, sizeof *next);
    for (int i = 0; i < pond->width * HEIGHT; i++) {
        int x = i % pond->width, y = i / pond->width;
        double h = pond->h[i], laplacian = height_at(pond, x - 1, y) + height_at(pond, x + 1, y) +
                                           height_at(pond, x, y - 1) + height_at(pond, x, y + 1) -
                                           4 * h;
        pond->v[i] += 0.4 * (1.1 * laplacian - 0.15 * h);
        next[i] = pond->verlet ? 0.9875 * (2 * h - pond->before[i] + 0.36 * laplacian)
                               : 0.9875 * h + 0.48 * pond->v[i] + 0.02 * laplacian;
        if (pond->barrier.values[i] > 0)
            next[i] = pond->v[i] = 0;
    }
    pond->before = pond->h;
    pond->h = next;
}

static void compare(int width, bool wrap, bool verlet)
{
    size_t count = (size_t)width * HEIGHT;
    struct pond pond = {width,
                        wrap,
                        verlet,
                        allocate(count, sizeof(double)),
                        allocate(count, sizeof(double)),
                        .barrier = new_picture(width, HEIGHT, 1)};
    struct picture start = new_picture(width, HEIGHT, 1);
    for (size_t i = 0; i < count; i++) {
        pond.barrier.values[i] = i % 13 == 5;
        start.values[i] = i % 13 == 5 ? 0.5F : (float)(pt_hash(i) % 65536) / 65535;
        pond.h[i] = start.values[i] - 0.5;
    }
    pond.before = pond.h;
    save_picture("start.png", start, 16);
    save_picture("wall.png", pond.barrier, 16);
    struct pt_graph *graph = start_graph(
        format("'size': [%d, %d], 'nodes': {'start': {'type': 'image', 'path': 'start.png'},"
               "'wall': {'type': 'image', 'path': 'wall.png'}, 'a': {'type': 'water', 'rain': "
               "0, " CONSTANTS
               ", 'initial': 'start', 'barrier': 'wall', 'edges': '%s', 'integrator': '%s'}}",
               width, HEIGHT, wrap ? "wrap" : "reflect", verlet ? "verlet" : "spring"));
    for (int step = 0; step < 40; step++)
        plain_step(&pond);
    step_graph(graph, 40);
    struct picture height = picture_of(graph, "a"), velocity = picture_of(graph, "a.velocity");
    assert_true(deviation_of(height, 0) > 0.005);
    for (size_t i = 0; i < count; i++) {
        assert_near(height.values[4 * i] - 0.5, pond.h[i], 5e-5);
        assert_near(velocity.values[4 * i] - 0.5, verlet ? pond.h[i] - pond.before[i] : pond.v[i],
                    5e-5);
    }
}

TEST(both_integrators_match_their_equations)
{
    static const int widths[] = {1, 4, 6, 17, 19};
    for (size_t i = 0; i < PT_COUNT(widths); i++)
        for (int mode = 0; mode < 4; mode++)
            compare(widths[i], mode & 1, mode & 2);
}

TEST(it_is_alive_and_finite_after_100000_steps)
{
    struct pt_graph *graph =
        start_graph("'size': 24, 'nodes': {'a': {'type': 'water', 'rain': 0.5}}");
    step_graph(graph, 100000);
    struct picture height = picture_of(graph, "a");
    assert_between(deviation_of(height, 0), 0.005, 0.25);
    assert_near(mean_of(height, 0), 0.5, 0.01);
}

TEST(rain_tiles_and_keeps_the_level)
{
    struct pt_graph *graph = start_graph(
        "'size': [126, 96], 'nodes': {'a': {'type': 'water', 'rain': 30},"
        "'b': {'type': 'water', 'rain': 30, 'edges': 'reflect', 'integrator': 'verlet'}}");
    step_graph(graph, 200);
    assert_between(seam_ratio(picture_of(graph, "a")), 0.5, 1.5);
    assert_true(seam_ratio(picture_of(graph, "b")) > 2);
    assert_near(mean_of(picture_of(graph, "a"), 0), 0.5, 1e-3);
    assert_near(mean_of(picture_of(graph, "b"), 0), 0.5, 1e-3);
}

TEST(a_wake_stirs_the_water_along_its_course)
{
    struct pt_graph *graph =
        start_graph("'size': 128, 'nodes': {'a': {'type': 'water', 'rain': 0, 'wake': "
                    "{'course': [[0.2, 0.25], [0.8, 0.25]], 'period': 2, 'radius': 2}}}");
    step_graph(graph, 30);
    struct picture height = picture_of(graph, "a");
    assert_true(deviation_of(crop(height, 64, 24, 32, 16), 0) > 0.003);
    assert_near(deviation_of(crop(height, 0, 80, 128, 32), 0), 0, 1e-6);
}

#define WATER(members)                                                      \
    "{'size': 16, 'steps': 3000, 'nodes': {'a': {'type': 'water', " members \
    "}}, 'outputs': [{'from': 'a', 'path': 'a.png'}]}"

TEST(the_stable_range_is_given_and_is_true)
{
    assert_refused(check_preset(WATER("'integrator': 'verlet', 'wave_speed': 0.71")),
                   "0 to 0.7071");
    assert_refused(check_preset(WATER("'stiffness': 2.55, 'damping': 0.01, 'smoothing': 0.005")),
                   "stiffness from 0 to 2.539");
    assert_ok(bake_preset(
        WATER("'stiffness': 2.53, 'damping': 0.01, 'smoothing': 0.005, 'drop_depth': 0.05")));
    assert_between(deviation_of(load_picture("a.png"), 0), 0.001, 0.1);
}

RUN_TESTS(CASE(both_integrators_match_their_equations),
          CASE(it_is_alive_and_finite_after_100000_steps), CASE(rain_tiles_and_keeps_the_level),
          CASE(a_wake_stirs_the_water_along_its_course),
          CASE(the_stable_range_is_given_and_is_true))
