#include "geometry/degenerate.h"
#include "geometry/merge.h"
#include "geometry/mesh_checks.h"
#include "geometry/normals.h"
#include "geometry/polygon.h"
#include "geometry/tangents.h"
#include "geometry/transform.h"
#include "geometry/weld.h"

static struct pt_mesh smoothed(struct pt_mesh mesh, float degrees)
{
    assert_ok(pt_mesh_add_normals(arena, &mesh, (struct pt_smoothing){degrees, NULL}, &mesh, err));
    assert_sound_mesh(&mesh);
    return mesh;
}

TEST(weld_finds_the_first_vertex_at_each_position)
{
    struct pt_vec3 points[] = {{1, 0, 0}, {0, 1, 0}, {1, -0.0F, 0}, {1, 1e-40F, 0}, {0, 1, 0}};
    struct pt_mesh mesh = {.vertex_count = 5, .positions = points};
    uint32_t *first = pt_weld_positions(arena, &mesh, err);
    assert_ok(first);
    assert_memory_equal(first, ((uint32_t[]){0, 1, 0, 3, 1}), 5 * sizeof *first);
}

TEST(a_cube_is_sharp_at_any_scale)
{
    const float sides[] = {1e-20F, 1, 1e15F};
    for (size_t i = 0; i < PT_COUNT(sides); i++) {
        struct pt_mesh cube = smoothed(bare_cube(sides[i]), PT_CREASE_DEGREES);
        assert_int_equal(cube.vertex_count, 24);
        for (uint32_t k = 0; k < 36; k++)
            assert_near(pt_dot(cube.normals[cube.indices[k]], pt_mesh_face_normal(&cube, k / 3)), 1,
                        1e-6);
    }
}

TEST(smooth_normals_do_not_depend_on_the_diagonals)
{
    struct pt_mesh cube = smoothed(bare_cube(2), 180);
    assert_int_equal(cube.vertex_count, 8);
    for (int i = 0; i < 8; i++) {
        struct pt_vec3 p = cube.positions[i];
        assert_vector(cube.normals[i], (p.x - 1) / sqrt(3), (p.y - 1) / sqrt(3),
                      (p.z - 1) / sqrt(3));
    }
}

TEST(the_crease_is_at_thirty_degrees)
{
    struct pt_mesh soft = bare_spindle(200, (float)tan(PT_PI / 2 - 14.5 * PT_PI / 180));
    struct pt_mesh sharp = bare_spindle(200, (float)tan(PT_PI / 2 - 15.5 * PT_PI / 180));
    assert_int_equal(smoothed(soft, PT_CREASE_DEGREES).vertex_count, 202);
    assert_int_equal(smoothed(sharp, PT_CREASE_DEGREES).vertex_count, 402);
}

TEST(smoothing_crosses_seams_and_takes_any_valence)
{
    struct pt_mesh joined = bare_spindle(30000, 0.5F), apart;
    uint32_t corners = 3 * joined.triangle_count;
    assert_ok(pt_mesh_gather(arena, &joined, joined.indices, corners, &apart, err));
    apart.indices = allocate(corners, sizeof *apart.indices);
    for (uint32_t i = 0; i < corners; i++)
        apart.indices[i] = i;
    assert_near(smoothed(apart, PT_CREASE_DEGREES).normals[0].y, 1, 1e-4);
}

TEST(only_zero_normals_are_mended)
{
    struct pt_mesh cube = smoothed(bare_cube(1), 180);
    struct pt_vec3 kept = cube.normals[1];
    cube.normals[0] = (struct pt_vec3){0};
    cube = smoothed(cube, PT_CREASE_DEGREES);
    assert_int_equal(cube.vertex_count, 10);
    assert_memory_equal(&cube.normals[1], &kept, sizeof kept);
}

TEST(tangents_follow_u_and_split_at_a_mirror)
{
    struct pt_mesh mesh = {
        .vertex_count = 4,
        .triangle_count = 2,
        .positions = (struct pt_vec3[]){{0, 0, 0}, {0, 1, 0}, {2, 0, 0}, {-2, 0, 0}},
        .uvs = (struct pt_vec2[]){{0, 0}, {0, 1}, {1, 0}, {1, 0}},
        .indices = (uint32_t[]){0, 2, 1, 0, 1, 3},
    };
    mesh = smoothed(mesh, 180);
    assert_ok(pt_mesh_add_tangents(arena, &mesh, &mesh, err));
    require(mesh.tangents && mesh.vertex_count == 6, "%u vertices", mesh.vertex_count);
    for (int i = 0; i < 6; i++) {
        assert_vector(mesh.tangents[mesh.indices[i]], i < 3 ? 1 : -1, 0, 0);
        assert_near(mesh.tangents[mesh.indices[i]].w, i < 3 ? 1 : -1, 0);
    }
}

TEST(collapsed_uvs_still_get_a_frame)
{
    struct pt_mesh cube = smoothed(bare_cube(1), PT_CREASE_DEGREES);
    cube.uvs = allocate(cube.vertex_count, sizeof *cube.uvs);
    assert_ok(pt_mesh_add_tangents(arena, &cube, &cube, err));
    for (uint32_t i = 0; i < cube.vertex_count; i++) {
        struct pt_vec3 tangent = {cube.tangents[i].x, cube.tangents[i].y, cube.tangents[i].z};
        assert_near(pt_length(pt_cross(tangent, cube.normals[i])), 1, 1e-6);
    }
}

TEST(zero_area_does_not_depend_on_scale)
{
    const float scales[] = {1e-12F, 1e-3F, 1, 1e12F};
    for (size_t i = 0; i < PT_COUNT(scales); i++) {
        float s = scales[i];
        struct pt_mesh mesh = {
            .vertex_count = 5,
            .triangle_count = 3,
            .part_count = 2,
            .positions =
                (struct pt_vec3[]){
                    {0, 0, 0}, {s, 3 * s, 0}, {3 * s, 9 * s, 0}, {s, 0, 0}, {s, 1e-5F * s, 0}},
            .indices = (uint32_t[]){0, 1, 2, 0, 3, 3, 0, 3, 4},
            .parts = (struct pt_mesh_part[]){{"line", 0, 1, .material = 0},
                                             {"sliver", 1, 2, .material = 1}},
        };
        assert_ok(pt_mesh_drop_degenerate(arena, &mesh, &mesh, err));
        assert_int_equal(mesh.triangle_count, 1);
        assert_int_equal(mesh.vertex_count, 3);
        assert_int_equal(mesh.part_count, 1);
        assert_string_equal(mesh.parts[0].name, "sliver");
    }
}

TEST(merging_honours_origins_and_fills_attributes)
{
    struct pt_mesh pair[] = {bare_cube(1), bare_cube(2)}, merged;
    pair[0].origin[0] = 1e9;
    pair[1].origin[0] = 1e9 + 4.25;
    pair[1].colors = allocate(8, sizeof(struct pt_vec4));
    assert_ok(pt_mesh_merge(arena, pair, 2, &merged, err));
    assert_near(merged.origin[0], 1e9, 0);
    assert_vector(pt_mesh_bounds(&merged).high, 6.25, 2, 2);
    assert_near(enclosed_volume(&merged), 9, 1e-5);
    assert_vector(merged.colors[0], 1, 1, 1);
}

TEST(normals_stay_perpendicular_under_a_mirroring_shear)
{
    struct pt_transform shear = {{{-1, 0, 0, 5}, {2, 1, 0, 6}, {0, 0, 1, 7}}};
    assert_true(pt_transform_mirrors(&shear));
    struct pt_transform for_normals = pt_transform_for_normals(&shear);
    /* The plane y = 0 becomes y = -2x, and its upper side stays up. */
    assert_vector(pt_transform_direction(&for_normals, (struct pt_vec3){0, 1, 0}), 2 / sqrt(5),
                  1 / sqrt(5), 0);
}

/* Triangles that overlap or stray outside add up to more than the polygon's area. */
static void check_polygon(struct pt_vec3 *points, uint32_t count, double area)
{
    struct pt_triangulator triangulator = {.arena = arena};
    uint32_t *corners = allocate(count, sizeof *corners);
    for (uint32_t start = 0; start < 2 * count; start++) {
        for (uint32_t i = 0; i < count; i++)
            corners[i] = (start < count ? start + i : start - i) % count;
        assert_ok(pt_triangulate(&triangulator, points, corners, count, err));
        struct pt_mesh mesh = {
            .triangle_count = count - 2, .positions = points, .indices = triangulator.triangles};
        for (uint32_t i = 0; i < 3 * mesh.triangle_count; i++)
            mesh.indices[i] = corners[mesh.indices[i]];
        assert_near(surface_area(&mesh), area, 1e-4);
    }
}

TEST(concave_polygons_keep_their_area_from_any_start)
{
    struct pt_vec3 dart[] = {{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 3, 0}};
    check_polygon(dart, PT_COUNT(dart), 4);
    struct pt_vec3 comb[] = {{0, 0, 0}, {0, 2, 0}, {0, 5, 0}, {0, 5, 3}, {0, 4, 3},
                             {0, 4, 1}, {0, 3, 1}, {0, 3, 3}, {0, 2, 3}, {0, 2, 1},
                             {0, 1, 1}, {0, 1, 3}, {0, 0, 3}};
    check_polygon(comb, PT_COUNT(comb), 11);
    struct pt_vec3 bridged_hole[] = {{0, 0, 0}, {3, 0, 0}, {3, 0, 3}, {0, 0, 3}, {0, 0, 0},
                                     {1, 0, 1}, {1, 0, 2}, {2, 0, 2}, {2, 0, 1}, {1, 0, 1}};
    check_polygon(bridged_hole, PT_COUNT(bridged_hole), 8);
}

TEST(a_convex_polygon_is_a_fan)
{
    struct pt_triangulator triangulator = {.arena = arena};
    uint32_t corners[] = {2, 3, 4, 5, 6};
    assert_ok(pt_triangulate(&triangulator, bare_spindle(5, 1).positions, corners, 5, err));
    uint32_t fan[] = {0, 1, 2, 0, 2, 3, 0, 3, 4};
    assert_memory_equal(triangulator.triangles, fan, sizeof fan);
}

RUN_TESTS(CASE(weld_finds_the_first_vertex_at_each_position), CASE(a_cube_is_sharp_at_any_scale),
          CASE(smooth_normals_do_not_depend_on_the_diagonals),
          CASE(the_crease_is_at_thirty_degrees),
          CASE(smoothing_crosses_seams_and_takes_any_valence), CASE(only_zero_normals_are_mended),
          CASE(tangents_follow_u_and_split_at_a_mirror), CASE(collapsed_uvs_still_get_a_frame),
          CASE(zero_area_does_not_depend_on_scale),
          CASE(merging_honours_origins_and_fills_attributes),
          CASE(normals_stay_perpendicular_under_a_mirroring_shear),
          CASE(concave_polygons_keep_their_area_from_any_start), CASE(a_convex_polygon_is_a_fan))
