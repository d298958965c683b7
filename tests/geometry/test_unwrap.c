#include "base/hash.h"
#include "formats/scene_file.h"
#include "geometry/mesh_checks.h"
#include "geometry/unwrap_check.h"
#include "support/test.h"

#define TURN (2 * (float)PT_PI)

typedef struct pt_vec3 shape(float u, float v);

/* Meshes are built as STL holds them: no two triangles share a vertex. */
static void add_triangle(struct pt_mesh *mesh, struct pt_vec3 a, struct pt_vec3 b, struct pt_vec3 c)
{
    assert_ok(PT_RESERVE(arena, mesh->positions, mesh->vertex_count + 3, err));
    assert_ok(PT_RESERVE(arena, mesh->indices, mesh->vertex_count + 3, err));
    const struct pt_vec3 corners[] = {a, b, c};
    for (int k = 0; k < 3; k++, mesh->vertex_count++) {
        mesh->positions[mesh->vertex_count] = corners[k];
        mesh->indices[mesh->vertex_count] = mesh->vertex_count;
    }
    mesh->triangle_count++;
}

static void add_quad(struct pt_mesh *mesh, struct pt_vec3 corner, struct pt_vec3 u,
                     struct pt_vec3 v)
{
    add_triangle(mesh, corner, pt_add(corner, u), pt_add(pt_add(corner, u), v));
    add_triangle(mesh, corner, pt_add(pt_add(corner, u), v), pt_add(corner, v));
}

static struct pt_mesh cube(void)
{
    struct pt_mesh mesh = {0};
    const struct pt_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < 3; k++) {
        add_quad(&mesh, axes[k], axes[(k + 1) % 3], axes[(k + 2) % 3]);
        add_quad(&mesh, (struct pt_vec3){0}, axes[(k + 2) % 3], axes[(k + 1) % 3]);
    }
    return mesh;
}

static struct pt_mesh sampled(shape *at, int columns, int rows)
{
    struct pt_mesh mesh = {0};
    for (int x = 0; x < columns; x++) {
        for (int y = 0; y < rows; y++) {
            float u[] = {(float)x / columns, (float)(x + 1) / columns};
            float v[] = {(float)y / rows, (float)(y + 1) / rows};
            add_triangle(&mesh, at(u[0], v[0]), at(u[1], v[0]), at(u[1], v[1]));
            add_triangle(&mesh, at(u[0], v[0]), at(u[1], v[1]), at(u[0], v[1]));
        }
    }
    return mesh;
}

static struct pt_vec3 square(float u, float v)
{
    return (struct pt_vec3){u, v, 0};
}

/* The middle vertex leans out over its neighbours. */
static struct pt_vec3 spiked_square(float u, float v)
{
    return u == 0.5F && v == 0.5F ? (struct pt_vec3){0.56F, 0.51F, 0.02F} : square(u, v);
}

static struct pt_vec3 ribbon(float u, float v)
{
    return (struct pt_vec3){100 * u, v, 0};
}

/* A quarter of a cylinder, which unrolls into a square. */
static struct pt_vec3 vault(float u, float v)
{
    return (struct pt_vec3){cosf(u * TURN / 4), sinf(u * TURN / 4), v * TURN / 4};
}

/* Rounding leaves a crack where it closes, and needles at one pole. */
static struct pt_vec3 sphere(float u, float v)
{
    float radius = sinf(u * TURN / 2);
    return (struct pt_vec3){radius * cosf(v * TURN), radius * sinf(v * TURN), cosf(u * TURN / 2)};
}

static struct pt_vec3 torus(float u, float v)
{
    float around = fmodf(u, 1) * TURN, through = fmodf(v, 1) * TURN, radius = 2 + cosf(through);
    return (struct pt_vec3){radius * cosf(around), radius * sinf(around), sinf(through)};
}

static struct pt_vec3 noisy_torus(float u, float v)
{
    uint32_t hash =
        pt_hash_next(pt_hash((uint32_t)(fmodf(u, 1) * 1e4F)), (uint32_t)(fmodf(v, 1) * 1e4F));
    struct pt_vec3 noise = {pt_hash_unit(hash), pt_hash_unit(pt_hash(hash)),
                            pt_hash_unit(pt_hash(~hash))};
    return pt_add(torus(u, v), pt_scale(noise, 0.15F));
}

/* A ramp so nearly flat that it lies in the plane with no distortion, but on top of itself. */
static struct pt_vec3 spiral(float u, float v)
{
    return (struct pt_vec3){(1 + 4 * v) * cosf(1.3F * u * TURN),
                            (1 + 4 * v) * sinf(1.3F * u * TURN), 0.3F * u};
}

/* One turn, less a slit too narrow to filter across, whose two sides are a storey apart. */
static struct pt_vec3 storey(float u, float v)
{
    struct pt_vec3 point = spiral(u * 0.9998F / 1.3F, v);
    return (struct pt_vec3){point.x, point.y, 0.3F * u};
}

static struct pt_unwrap_options sized(int width, int height, int padding)
{
    return (struct pt_unwrap_options){.width = width, .height = height, .padding = padding};
}

static struct checked_atlas unwrap_well(struct pt_mesh mesh, int size, uint32_t most_charts,
                                        double least_coverage)
{
    struct checked_atlas atlas = unwrap_checked(&mesh, sized(size, size, 4));
    assert_between(atlas.result.charts, 1, most_charts);
    assert_between(atlas.result.coverage, least_coverage, 1);
    assert_between(atlas.even_share, 0.95, 1.001);
    assert_between(atlas.unskewed_share, 0.95, 1.001);
    assert_int_equal(atlas.result.padding, 4);
    return atlas;
}

TEST(a_square_fills_all_but_the_border)
{
    assert_near(unwrap_well(sampled(square, 9, 7), 128, 1, 0).result.coverage, pow(124.0 / 128, 2),
                0.01);
}

TEST(a_curved_sheet_unrolls_in_one_piece)
{
    unwrap_well(sampled(vault, 16, 3), 128, 1, 0.9);
}

TEST(a_cube_is_cut_at_its_edges_and_packed_three_abreast)
{
    struct pt_unwrap_result result = unwrap_well(cube(), 300, 6, 0).result;
    assert_int_equal(result.charts, 6);
    assert_near(result.coverage, 6 * pow(96.0 / 300, 2), 0.015);
}

TEST(closed_surfaces_take_few_charts)
{
    unwrap_well(sampled(sphere, 24, 48), 512, 20, 0.55);
    unwrap_well(sampled(torus, 48, 24), 512, 30, 0.55);
}

TEST(noise_flips_no_triangle)
{
    unwrap_well(sampled(noisy_torus, 64, 32), 512, 200, 0.5);
}

TEST(a_spiral_does_not_cover_itself)
{
    assert_between(unwrap_well(sampled(spiral, 60, 4), 256, 6, 0.45).result.charts, 2, 6);
}

TEST(distant_parts_of_one_chart_share_no_texel)
{
    /* With a floor beside it, the turn is small enough that its shape is no reason to cut it. */
    struct pt_mesh mesh = sampled(storey, 60, 4);
    add_quad(&mesh, (struct pt_vec3){0, 0, -1}, square(8, 0), square(0, 8));
    assert_between(unwrap_well(mesh, 512, 7, 0.4).result.charts, 3, 7);
}

TEST(cracks_left_by_rounding_are_closed)
{
    struct pt_mesh mesh = sampled(square, 8, 8);
    for (uint32_t v = 0; v < mesh.vertex_count; v++)
        mesh.positions[v].z = 1e-7F * pt_hash_unit(pt_hash(v));
    unwrap_well(mesh, 128, 1, 0.9);
}

TEST(a_spike_too_small_to_count_as_distortion_is_still_not_flipped)
{
    unwrap_well(sampled(spiked_square, 40, 40), 32, 8, 0.3);
}

TEST(a_long_ribbon_is_cut_into_lengths)
{
    unwrap_well(sampled(ribbon, 200, 1), 512, 30, 0.6);
}

TEST(a_long_wire_does_not_shrink_the_rest)
{
    struct pt_mesh mesh = cube();
    add_quad(&mesh, (struct pt_vec3){0, 2, 0}, (struct pt_vec3){50, 0, 0},
             (struct pt_vec3){0, 1e-3F, 0});
    unwrap_well(mesh, 256, 7, 0.55);
}

TEST(small_charts_go_into_holes)
{
    /* A frame 10 wide with a hole of 6, and 9 tiles: beside it they would leave 56% at best. */
    struct pt_mesh mesh = {0};
    const float lines[] = {0, 2, 8, 10};
    for (int i = 0; i < 9; i++) {
        int x = i % 3, y = i / 3;
        if (i != 4)
            add_quad(&mesh, (struct pt_vec3){lines[x], lines[y], 0},
                     (struct pt_vec3){lines[x + 1] - lines[x], 0, 0},
                     (struct pt_vec3){0, lines[y + 1] - lines[y], 0});
        add_quad(&mesh, (struct pt_vec3){0, 0, 1 + i}, (struct pt_vec3){1.75F, 0, 0},
                 (struct pt_vec3){0, 1.75F, 0});
    }
    unwrap_well(mesh, 512, 20, 0.75);
}

TEST(doubled_faces_make_sheets_of_their_own)
{
    for (int reversed = 0; reversed < 2; reversed++) {
        struct pt_mesh mesh = sampled(vault, 8, 8);
        for (uint32_t first = 0, count = mesh.vertex_count; first < count; first += 3)
            add_triangle(&mesh, mesh.positions[first], mesh.positions[first + 1 + reversed],
                         mesh.positions[first + 2 - reversed]);
        assert_int_equal(unwrap_well(mesh, 128, 2, 0.4).result.charts, 2);
    }
}

TEST(a_wall_parts_the_floor_that_it_stands_on)
{
    struct pt_mesh mesh = {0};
    struct pt_vec3 x = {1, 0, 0}, y = {0, 1, 0}, z = {0, 0, 1}, origin = {0};
    add_quad(&mesh, origin, z, x);
    add_quad(&mesh, pt_scale(x, -1), z, x);
    add_quad(&mesh, origin, y, z);
    assert_int_equal(unwrap_well(mesh, 128, 3, 0.6).result.charts, 3);
}

TEST(faces_wound_either_way_are_not_mirrored)
{
    struct pt_mesh mesh = sampled(torus, 24, 12);
    for (uint32_t first = 0; first < mesh.vertex_count; first += 3) {
        if (pt_hash(first) % 3 == 0) {
            mesh.indices[first]++;
            mesh.indices[first + 1]--;
        }
    }
    unwrap_well(mesh, 512, mesh.triangle_count, 0.45);
}

TEST(slivers_get_a_texel_and_points_and_lines_get_no_chart)
{
    struct pt_mesh mesh = cube();
    struct pt_vec3 a = {0, 3, 0}, b = {1, 3, 0};
    add_triangle(&mesh, a, a, b);
    add_triangle(&mesh, a, b, (struct pt_vec3){2, 3, 0});
    add_quad(&mesh, (struct pt_vec3){0, 5, 0}, (struct pt_vec3){1, 0, 0},
             (struct pt_vec3){0, 0, 1e-9F});
    add_quad(&mesh, (struct pt_vec3){0, 0, 7}, (struct pt_vec3){1e-7F, 0, 0},
             (struct pt_vec3){0, 1e-7F, 0});
    assert_between(unwrap_well(mesh, 256, 10, 0.5).result.charts, 8, 10);
}

TEST(any_size_and_padding_is_honoured)
{
    struct pt_mesh mesh = sampled(torus, 24, 12);
    const int cases[][3] = {{512, 64, 2},  {50, 333, 3},   {64, 64, 1},
                            {100, 100, 0}, {400, 400, 17}, {2201, 2050, 5}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct checked_atlas atlas =
            unwrap_checked(&mesh, sized(cases[i][0], cases[i][1], cases[i][2]));
        assert_int_equal(atlas.result.padding, PT_MAX(cases[i][2], 1));
        assert_between(atlas.result.coverage, 0.35, 1);
        assert_between(atlas.unskewed_share, 0.95, 1.001);
    }
}

static void keep_warning(void *context, enum pt_level level, struct pt_place place,
                         const char *message)
{
    (void)place;
    if (level == PT_WARNING)
        *(char **)context = format("%s", message);
}

TEST(crowded_charts_lose_padding_and_then_are_refused)
{
    struct pt_mesh mesh = {0};
    for (int i = 0; i < 1024; i++)
        add_triangle(&mesh, (struct pt_vec3){0, 0, i}, (struct pt_vec3){1 + i % 5, 0, i},
                     (struct pt_vec3){0, 1 + i % 3, i});
    char *warning = NULL;
    struct pt_unwrap_options options = sized(64, 64, 4);
    options.monitor = &(struct pt_monitor){.context = &warning, .say = keep_warning};
    assert_int_equal(unwrap_checked(&mesh, options).result.padding, 1);
    assert_non_null(warning);
    assert_contains(warning, "1024 charts leave room for a padding of only 1, not 4");

    struct checked_atlas atlas;
    options.width = 63;
    assert_refused(pt_unwrap(arena, &mesh, &options, &atlas.mesh, &atlas.result, err),
                   "use a size of 128");
    unwrap_checked(&mesh, sized(128, 128, 4));
}

TEST(nothing_to_unwrap_or_nowhere_to_put_it_is_refused)
{
    struct pt_mesh mesh = {0}, out;
    struct pt_unwrap_result result;
    struct pt_unwrap_options options = sized(64, 64, 4);
    assert_refused(pt_unwrap(arena, &mesh, &options, &out, &result, err), "no area");
    add_triangle(&mesh, square(0, 0), square(1, 0), square(2, 0));
    assert_refused(pt_unwrap(arena, &mesh, &options, &out, &result, err), "no area");
    mesh = cube();
    options.height = 0;
    assert_refused(pt_unwrap(arena, &mesh, &options, &out, &result, err), "from 1 to 16384");
    options.height = 1;
    assert_refused(pt_unwrap(arena, &mesh, &options, &out, &result, err), "too many");
}

static struct pt_mesh cube_with_attributes(void)
{
    struct pt_mesh mesh = cube();
    mesh.normals = allocate(mesh.vertex_count, sizeof *mesh.normals);
    mesh.tangents = allocate(mesh.vertex_count, sizeof *mesh.tangents);
    mesh.uvs = allocate(mesh.vertex_count, sizeof *mesh.uvs);
    mesh.colors = allocate(mesh.vertex_count, sizeof *mesh.colors);
    for (uint32_t v = 0; v < mesh.vertex_count; v++) {
        mesh.normals[v] = pt_mesh_face_normal(&mesh, v / 3);
        mesh.uvs[v].x = mesh.colors[v].y = (float)v;
    }
    mesh.parts = allocate(2, sizeof *mesh.parts);
    mesh.parts[0] = (struct pt_mesh_part){"lid", 0, 2, .material = 0};
    mesh.parts[1] = (struct pt_mesh_part){"box", 2, 10, .material = 1};
    mesh.part_count = 2;
    mesh.origin[1] = 1e5;
    return mesh;
}

TEST(attributes_survive_and_so_do_the_old_uvs)
{
    struct pt_mesh mesh = cube_with_attributes();
    mesh.uv_sets[0] = mesh.uvs;
    /* The second atlas replaces the first, and not the set that the mesh came with. */
    for (int time = 0; time < 2; time++) {
        mesh = unwrap_checked(&mesh, sized(64, 64, 2)).mesh;
        assert_int_equal(mesh.part_count, 2);
        assert_int_equal(mesh.parts[1].material, 1);
        assert_near(mesh.origin[1], 1e5, 0);
        assert_null(mesh.tangents); /* they were those of the old UVs */
        for (uint32_t corner = 0; corner < 36; corner++) {
            uint32_t v = mesh.indices[corner];
            assert_near(mesh.uv_sets[0][v].x, corner, 0);
            assert_near(mesh.colors[v].y, corner, 0);
            assert_near(pt_dot(mesh.normals[v], pt_mesh_face_normal(&mesh, corner / 3)), 1, 1e-6);
        }
    }
}

static void assert_same_atlas(const struct pt_mesh *a, const struct pt_mesh *b, double tolerance)
{
    for (uint32_t corner = 0; corner < 3 * a->triangle_count; corner++) {
        assert_near(a->uvs[a->indices[corner]].x, b->uvs[b->indices[corner]].x, tolerance);
        assert_near(a->uvs[a->indices[corner]].y, b->uvs[b->indices[corner]].y, tolerance);
    }
}

TEST(scale_and_place_do_not_matter)
{
    const float scales[] = {1e-12F, 0.001F, 1000, 1e12F};
    struct pt_mesh meshes[] = {cube(), sampled(torus, 24, 12), sampled(noisy_torus, 24, 12)};
    for (size_t m = 0; m < PT_COUNT(meshes); m++) {
        struct pt_mesh moved = meshes[m],
                       expected = unwrap_checked(&moved, sized(128, 128, 2)).mesh;
        moved.positions = allocate(moved.vertex_count, sizeof *moved.positions);
        for (size_t i = 0; i < PT_COUNT(scales); i++) {
            for (uint32_t v = 0; v < moved.vertex_count; v++)
                moved.positions[v] =
                    pt_scale(pt_add(meshes[m].positions[v], (struct pt_vec3){3, -7, i}), scales[i]);
            struct pt_mesh out = unwrap_checked(&moved, sized(128, 128, 2)).mesh;
            assert_same_atlas(&out, &expected, 1e-3);
        }
    }
}

TEST(threads_do_not_matter)
{
    struct pt_mesh mesh = sampled(noisy_torus, 64, 32), alone, shared;
    struct pt_unwrap_options options = sized(256, 256, 2);
    struct pt_unwrap_result result;
    assert_ok(pt_unwrap(arena, &mesh, &options, &alone, &result, err));
    assert_ok(options.pool = pt_pool_create(arena, 5, err));
    assert_ok(pt_unwrap(arena, &mesh, &options, &shared, &result, err));
    assert_same_atlas(&alone, &shared, 0);
}

struct watch {
    double share, stop_at;
};

static bool watch_progress(void *context, const char *task, double share, struct pt_error *error)
{
    struct watch *watch = context;
    assert_between(share, watch->share, 1);
    watch->share = share;
    return share < watch->stop_at || pt_fail(error, PT_FAILED, "stopped %s", task);
}

TEST(progress_rises_and_can_stop_any_step)
{
    struct pt_mesh mesh = sampled(torus, 24, 12), out;
    struct pt_unwrap_result result;
    for (int tenths = 1; tenths < 10; tenths += 2) {
        struct watch watch = {.stop_at = tenths / 10.0};
        struct pt_unwrap_options options = sized(64, 64, 2);
        options.monitor = &(struct pt_monitor){.context = &watch, .progress = watch_progress};
        assert_false(pt_unwrap(arena, &mesh, &options, &out, &result, err));
        assert_string_equal(err->message, "stopped unwrapping");
    }
}

/* The limits on charts are three times what xatlas makes. */
TEST(real_meshes_unwrap_well)
{
    const struct {
        const char *name;
        uint32_t most_charts;
    } cases[] = {
        {"meshes/gazebo_nouv.obj", 912}, {"meshes/wingnut.obj", 36}, {"meshes/koala.obj", 231}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct pt_mesh mesh;
        assert_ok(read_mesh(data_path(cases[i].name), NULL, &mesh));
        unwrap_well(mesh, 1024, cases[i].most_charts, 0.55);
    }
}

RUN_TESTS(CASE(a_square_fills_all_but_the_border), CASE(a_curved_sheet_unrolls_in_one_piece),
          CASE(a_cube_is_cut_at_its_edges_and_packed_three_abreast),
          CASE(closed_surfaces_take_few_charts), CASE(noise_flips_no_triangle),
          CASE(a_spiral_does_not_cover_itself), CASE(distant_parts_of_one_chart_share_no_texel),
          CASE(cracks_left_by_rounding_are_closed),
          CASE(a_spike_too_small_to_count_as_distortion_is_still_not_flipped),
          CASE(a_long_ribbon_is_cut_into_lengths), CASE(a_long_wire_does_not_shrink_the_rest),
          CASE(small_charts_go_into_holes), CASE(doubled_faces_make_sheets_of_their_own),
          CASE(a_wall_parts_the_floor_that_it_stands_on),
          CASE(faces_wound_either_way_are_not_mirrored),
          CASE(slivers_get_a_texel_and_points_and_lines_get_no_chart),
          CASE(any_size_and_padding_is_honoured),
          CASE(crowded_charts_lose_padding_and_then_are_refused),
          CASE(nothing_to_unwrap_or_nowhere_to_put_it_is_refused),
          CASE(attributes_survive_and_so_do_the_old_uvs), CASE(scale_and_place_do_not_matter),
          CASE(threads_do_not_matter), CASE(progress_rises_and_can_stop_any_step),
          CASE(real_meshes_unwrap_well))
