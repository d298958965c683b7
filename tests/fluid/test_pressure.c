/* The pressure solve alone, on velocities whose divergence the test works out itself. */
#include "base/hash.h"
#include "base/vector.h"
#include "nodes/fluid/open_air.h"
#include "support/bake.h"

typedef bool solid_at(int x, int y);

struct grid {
    int width, height;
    solid_at *solid;
    struct picture faces, velocity, outflow;
};

static bool nothing(int x, int y)
{
    (void)x, (void)y;
    return false;
}

static bool disc(int x, int y)
{
    return hypot(x - 30, y - 25) < 12;
}

/* Walls one cell thick, which no coarser grid can hold, with a gap at alternate ends. */
static bool maze(int x, int y)
{
    return x == 0 || x == 63 || (y % 8 == 4 && (y % 16 == 4 ? x > 2 : x < 61));
}

static bool sealed_room(int x, int y)
{
    return PT_MAX(abs(x - 30), abs(y - 30)) == 15;
}

static struct grid still_grid(int width, int height, solid_at *solid)
{
    struct grid grid = {width,
                        height,
                        solid,
                        new_picture(width + 1, height + 1, 2),
                        new_picture(width + 1, height + 1, 2),
                        new_picture(width, height, 4)};
    for (int y = 0; y <= height; y++) {
        for (int x = 0; x <= width; x++) {
            float *face = pixel(grid.faces, x, y);
            face[0] = solid(x, y) || solid(x - 1, y) ? 0.001F : x % width ? 1 : 2;
            face[1] = solid(x, y) || solid(x, y - 1) ? 0.001F : y % height ? 1 : 2;
        }
    }
    return grid;
}

/* Noise, which any smoother removes, on a broad swell, which needs the coarse grids. */
static struct grid stirred_grid(int width, int height, solid_at *solid)
{
    struct grid grid = still_grid(width, height, solid);
    for (int i = 0; i < (width + 1) * (height + 1) * 2; i++) {
        int x = i / 2 % (width + 1), y = i / 2 / (width + 1);
        double swell = i % 2 ? cos(4.0 * y / height) : sin(3.0 * x / width);
        if (grid.faces.values[i] >= 1)
            grid.velocity.values[i] = (float)(swell + 0.02 * pt_hash_unit(pt_hash(i)));
    }
    return grid;
}

static double outflow_error(const struct grid *grid)
{
    double sum = 0;
    for (int y = 0; y < grid->height; y++) {
        for (int x = 0; x < grid->width; x++) {
            const float *own = pixel(grid->velocity, x, y);
            double error = pixel(grid->velocity, x + 1, y)[0] - own[0] +
                           pixel(grid->velocity, x, y + 1)[1] - own[1] -
                           pixel(grid->outflow, x, y)[2];
            sum += error * error;
        }
    }
    return sqrt(sum);
}

static struct pt_texture *upload(struct picture picture)
{
    struct pt_texture_desc desc = {picture.width, picture.height, .data = picture.values,
                                   .format = picture.channels == 2 ? PT_RG32F : PT_RGBA32F};
    struct pt_texture *texture = pt_texture_create(test_gpu(), arena, &desc, err);
    assert_ok(texture);
    return texture;
}

/* Returns how many times smaller the error has become. */
static double project(struct grid *grid)
{
    double before = outflow_error(grid);
    struct pt_pair velocity = {upload(grid->velocity), upload(grid->velocity)}, pressure;
    struct pt_projection projection = {&velocity, &pressure, upload(grid->outflow)};
    struct pt_pressure *solver = pt_pressure_create(arena, upload(grid->faces), err);
    assert_ok(solver && pt_pressure_update(solver, err) &&
              pt_pressure_make_state(solver, arena, &pressure, err) &&
              pt_pressure_project(solver, &projection, err) &&
              pt_texture_read(velocity.front, grid->velocity.values, err));
    return before / outflow_error(grid);
}

TEST(divergence_falls_a_hundredfold_on_any_grid)
{
    const int sizes[][2] = {{96, 96}, {4, 4}, {37, 91}, {129, 5}, {160, 130}};
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        struct grid grid = stirred_grid(sizes[i][0], sizes[i][1], nothing);
        assert_between(project(&grid), 100, INFINITY);
    }
}

static bool ground(int x, int y)
{
    (void)x;
    return y >= 61;
}

TEST(open_air_is_solved_directly_and_more_exactly)
{
    const int sizes[][2] = {{96, 61},   {4, 4},     {37, 61},  {129, 5},
                            {1023, 61}, {256, 256}, {700, 700}};
    for (size_t i = 0; i < 2 * PT_COUNT(sizes); i++) {
        struct grid grid = stirred_grid(sizes[i / 2][0], sizes[i / 2][1],
                                        i % 2 && sizes[i / 2][1] == 61 ? ground : nothing);
        pixel(grid.outflow, 2, 2)[2] = 0.5F;
        const double before = outflow_error(&grid);
        struct pt_pair velocity = {upload(grid.velocity), upload(grid.velocity)};
        const struct pt_projection projection = {&velocity, NULL, upload(grid.outflow)};
        const struct pt_open_air *solver = pt_open_air_create(arena, upload(grid.faces), err);
        assert_ok(solver && pt_open_air_project(solver, &projection, err) &&
                  pt_texture_read(velocity.front, grid.velocity.values, err));
        assert_between(before / outflow_error(&grid), 200, INFINITY);
    }
}

TEST(divergence_falls_a_hundredfold_among_obstacles)
{
    solid_at *const shapes[] = {disc, maze, sealed_room};
    for (size_t i = 0; i < PT_COUNT(shapes); i++) {
        struct grid grid = stirred_grid(64, 61, shapes[i]);
        assert_between(project(&grid), 100, INFINITY);
    }
}

TEST(a_stream_goes_around_a_disc)
{
    struct grid grid = still_grid(60, 50, disc);
    for (int i = 0; i < 61 * 51 * 2; i += 2)
        grid.velocity.values[i] = grid.faces.values[i] >= 1 ? 1 : 0;
    project(&grid);
    assert_near(pixel(grid.velocity, 30, 25)[0], 0, 0.01);
    assert_between(pixel(grid.velocity, 30, 12)[0], 1.4, 2.1); /* 2 in endless space */
}

TEST(a_source_flows_out_as_gauss_says)
{
    struct grid grid = still_grid(65, 65, nothing);
    pixel(grid.outflow, 32, 32)[2] = 1;
    project(&grid);
    assert_near(pixel(grid.velocity, 40, 32)[0], 1 / (2 * PT_PI * 7.5), 0.001);
}

TEST(gas_that_swells_in_a_sealed_room_still_has_a_solution)
{
    struct grid grid = still_grid(64, 64, sealed_room);
    pixel(grid.outflow, 28, 33)[2] = 1;
    assert_between(project(&grid), 100, INFINITY);
}

RUN_TESTS(CASE(divergence_falls_a_hundredfold_on_any_grid),
          CASE(open_air_is_solved_directly_and_more_exactly),
          CASE(divergence_falls_a_hundredfold_among_obstacles), CASE(a_stream_goes_around_a_disc),
          CASE(a_source_flows_out_as_gauss_says),
          CASE(gas_that_swells_in_a_sealed_room_still_has_a_solution))
