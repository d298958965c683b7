#include "geometry/unpinch.h"
#include "rock/fields.h"

static const char *lod_node(const char *members)
{
    return format(", 'lod': {'type': 'simplify', 'mesh': 'surface'%s}", members);
}

/* Two tetrahedra that share the edge from vertex 0 to 1. */
TEST(a_shared_edge_is_parted)
{
    struct pt_vec3 positions[] = {{0, 0, 0}, {0, 0, 1},  {1, 0, 0},
                                  {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}};
    /* The order pairs faces of different tetrahedra at first. */
    uint32_t indices[] = {0, 2, 1, 0, 1, 5, 0, 1, 3, 0, 4, 1, 0, 3, 2, 1, 2, 3, 0, 5, 4, 1, 4, 5};
    struct pt_mesh mesh = {
        .vertex_count = 6, .triangle_count = 8, .indices = indices, .positions = positions};
    bool manifold = true;
    assert_ok(pt_mesh_is_manifold(&mesh, &manifold, err));
    assert_false(manifold);
    assert_ok(pt_mesh_unpinch(arena, &mesh, err) && pt_mesh_is_manifold(&mesh, &manifold, err));
    assert_true(manifold);
    assert_int_equal(watertight(&mesh).pieces, 2);
    assert_near(watertight(&mesh).volume, 2.0 / 6, 0.005);
}

#ifdef PT_HAVE_MESHOPTIMIZER

static const struct pt_mesh *baked_lod(const char *field, const char *surface, const char *members)
{
    assert_ok(bake_preset(surface_preset(field, surface, lod_node(members), "lod")));
    return written_mesh("out.obj");
}

TEST(a_count_or_an_error_is_met)
{
    const char *ball = ball_node(0.8, 0, "32");
    struct topology found = watertight(baked_lod(ball, "", ", 'triangles': 600"));
    assert_between(found.triangles, 580, 600);
    assert_near(found.volume / (4 * PT_PI / 3 * 0.512), 0.98, 0.02);
    assert_near(watertight(baked_lod(ball, "", "")).triangles,
                baked_surface(ball, "")->triangle_count / 10.0, 10);

    /* The error is a mean over the faces that were merged, so the worst point may be farther. */
    const struct pt_mesh *mesh = baked_lod(ball, "", ", 'max_error': 0.02");
    assert_between(mesh->triangle_count, 80, 800);
    for (const uint32_t *at = mesh->indices; at < mesh->indices + 3 * (size_t)mesh->triangle_count;
         at += 3) {
        struct pt_vec3 sum = pt_add(mesh->positions[at[0]], mesh->positions[at[1]]);
        assert_near(pt_length(pt_add(sum, mesh->positions[at[2]])) / 3, 0.8, 0.04);
    }
}

TEST(thin_walls_and_flat_caps_stay_watertight)
{
    const char *sponge = field_node("noise(4.0 * p, iSeed)", "28");
    for (int triangles = 200; triangles < 8000; triangles *= 3)
        watertight(baked_lod(sponge, "", format(", 'triangles': %d", triangles)));
    const char *slab = field_node("0.3 - p.y", "17");
    for (int triangles = 60; triangles < 2000; triangles *= 5)
        assert_near(watertight(baked_lod(slab, "", format(", 'triangles': %d", triangles))).volume,
                    4 * 1.3, 0.01);
}

TEST(borders_stay_unless_they_are_freed)
{
    const char *ball = ball_node(1.2, 0, "24"), *open = ", 'open': true";
    int border = topology_of(baked_surface(ball, open)).open_edges;
    assert_int_equal(topology_of(baked_lod(ball, open, ", 'triangles': 200")).open_edges, border);
    assert_contains(said(), "triangles are left, and not 200");
    assert_between(
        baked_lod(ball, open, ", 'triangles': 200, 'lock_border': false")->triangle_count, 180,
        200);
}

/* A flat square of 8 x 8 quads, each with vertices of its own, in two objects. */
static void write_sheet(const char *path)
{
    FILE *file = fopen(path, "w");
    require(file, "cannot write %s", path);
    for (int quad = 0; quad < 64; quad++) {
        if (quad % 32 == 0)
            fprintf(file, "o %s\n", quad ? "upper" : "lower");
        for (int i = 0; i < 4; i++) {
            int x = quad % 8 + (i == 1 || i == 2), y = quad / 8 + (i >= 2);
            fprintf(file, "v %d %d 0\nvt %g %g\n", x, y, x / 8.0, y / 8.0);
        }
        fprintf(file, "f -4/-4 -3/-3 -2/-2 -1/-1\n");
    }
    fclose(file);
}

TEST(parts_and_uvs_carry_over)
{
    write_sheet("sheet.obj");
    const struct pt_mesh *mesh = mesh_of(
        start_graph("'nodes': {'sheet': {'type': 'mesh', 'path': 'sheet.obj'}, 'lod': {'type':"
                    " 'simplify', 'mesh': 'sheet', 'max_error': 0.01, 'lock_border': false}}"),
        "lod");
    assert_between(mesh->triangle_count, 4, 8);
    assert_int_equal(mesh->part_count, 2);
    assert_string_equal(mesh->parts[1].name, "upper");
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t vertex = mesh->indices[i];
        double y = mesh->positions[vertex].y + mesh->origin[1];
        assert_near(8 * mesh->uvs[vertex].y, y, 1e-5);
        assert_true(i / 3 < mesh->parts[1].first_triangle ? y <= 4 : y >= 4);
    }
}

RUN_TESTS(CASE(a_shared_edge_is_parted), CASE(a_count_or_an_error_is_met),
          CASE(thin_walls_and_flat_caps_stay_watertight), CASE(borders_stay_unless_they_are_freed),
          CASE(parts_and_uvs_carry_over))

#else

TEST(the_missing_package_is_named)
{
    assert_refused(check_preset(surface_preset(ball_node(0.8, 0, "8"), "", lod_node(""), "lod")),
                   "install libmeshoptimizer-dev");
}

RUN_TESTS(CASE(a_shared_edge_is_parted), CASE(the_missing_package_is_named))

#endif
