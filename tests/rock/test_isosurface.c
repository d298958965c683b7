#include "isosurface/marching_cubes.h"
#include "rock/fields.h"

static const char keep_floaters[] = ", 'remove_floaters': false";
static const char white_noise[] = "hash_unit(hash_cell(iSeed, ivec3(floatBitsToInt(p)))) - 0.5";

static double ball_volume(double radius)
{
    return 4 * PT_PI / 3 * pow(radius, 3);
}

TEST(a_sphere_has_its_volume_and_normals)
{
    const struct pt_mesh *mesh = mesh_of(surface_graph(ball_node(0.8, 0, "64"), "", ""), "surface");
    struct topology found = watertight(mesh);
    assert_near(found.volume / ball_volume(0.8), 1, 0.005);
    assert_int_equal(found.points, mesh->vertex_count);
    assert_int_equal(found.points - found.triangles / 2, 2); /* Euler's formula */
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        assert_near(pt_length(mesh->positions[i]), 0.8, 0.0005);
        assert_near(pt_dot(pt_normalize(mesh->positions[i]), mesh->normals[i]), 1, 1e-5);
    }
}

TEST(normals_allow_for_uneven_spacing)
{
    struct pt_graph *graph = surface_graph(ball_node(0.8, 0, "[63, 20, 32]"), "", "");
    const struct pt_mesh *mesh = mesh_of(graph, "surface");
    watertight(mesh);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        assert_near(pt_dot(pt_normalize(mesh->positions[i]), mesh->normals[i]), 1, 1e-4);
}

TEST(a_sphere_that_crosses_the_box_is_capped)
{
    double radius = 1.2, height = radius - 1;
    double beyond = PT_PI * height * height * (radius - height / 3);
    const struct pt_mesh *mesh = baked_surface(ball_node(radius, 0, "48"), "");
    assert_near(watertight(mesh).volume / (ball_volume(radius) - 6 * beyond), 1, 0.002);
    struct pt_box bounds = pt_mesh_bounds(mesh);
    assert_true(bounds.low.x == -1 && bounds.high.y == 1 && bounds.high.z == 1);
    /* This one covers some of the box's edges and corners too. */
    watertight(baked_surface(ball_node(1.7, 0.6, "20"), ""));
}

TEST(an_open_surface_ends_on_the_box)
{
    struct topology found = topology_of(baked_surface(ball_node(1.2, 0, "24"), ", 'open': true"));
    int edges = (3 * found.triangles + found.open_edges) / 2;
    assert_int_equal(found.points - edges + found.triangles, 2 - 6); /* a sphere with six holes */
    assert_int_equal(found.repeated_edges + found.flat_triangles, 0);
}

/* The sizes lie around the ends of the shaders' words, and at the limits. */
TEST(pure_noise_is_watertight)
{
    static const char *const sizes[] = {"[31, 9, 8]",   "[32, 33, 4]", "[33, 5, 34]",
                                        "[63, 6, 6]",   "2",           "[2048, 2, 2]",
                                        "[2, 2048, 2]", "[2, 2, 2048]"};
    for (size_t i = 0; i < PT_COUNT(sizes); i++)
        watertight(baked_surface(field_node(white_noise, sizes[i]), keep_floaters));
    watertight(baked_surface(field_node(white_noise, "24"), ""));
}

TEST(fields_that_are_zero_on_samples_are_watertight)
{
    const char *cube = field_node("0.5 - max(abs(p.x), max(abs(p.y), abs(p.z)))", "33");
    assert_between(watertight(baked_surface(cube, "")).volume, 0.97, 1);
    assert_near(watertight(baked_surface(field_node("-p.x - p.y", "17"), "")).volume, 4, 0.01);
    /* A third of these are zero, and the others are huge, infinite or next to nothing. */
    const char *extremes = format("round(2.9 * (%s)) * exp2(150.0 * sin(40.0 * p.x))", white_noise);
    const char *no_nan = format("abs(%s) < 0.173 ? 0.0 : %s", white_noise, extremes);
    const struct pt_mesh *mesh =
        mesh_of(surface_graph(field_node(no_nan, "20"), keep_floaters, ""), "surface");
    watertight(mesh);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        assert_near(pt_length(mesh->normals[i]), 1, 1e-5);
}

TEST(slabs_leave_no_trace)
{
    struct pt_graph *graph =
        surface_graph(field_node(white_noise, "[40, 9, 12]"), keep_floaters, "");
    const struct pt_mesh *whole = mesh_of(graph, "surface");
    for (size_t bytes = 1; bytes < 100000; bytes += 40000) {
        struct pt_mesh sliced;
        assert_ok(pt_marching_cubes(arena, value_of(graph, "field").volume,
                                    &(struct pt_marching_options){true, bytes, NULL}, &sliced,
                                    err));
        assert_int_equal(sliced.triangle_count, whole->triangle_count);
        assert_int_equal(sliced.vertex_count, whole->vertex_count);
        assert_memory_equal(sliced.indices, whole->indices, 12 * (size_t)whole->triangle_count);
        assert_memory_equal(sliced.positions, whole->positions, 12 * (size_t)whole->vertex_count);
        assert_memory_equal(sliced.normals, whole->normals, 12 * (size_t)whole->vertex_count);
    }
}

TEST(floaters_are_dropped)
{
    /* A shell with a ball in its cavity, a crumb, a second rock, and a crumb at the box's corner.
     */
    const char *field =
        field_node("max(max(max(0.1 - abs(length(p) - 0.55), 0.25 - length(p)), 0.05 - distance(p, "
                   "vec3(0.8))),"
                   " max(0.2 - distance(p, vec3(-0.7)), 0.1 - distance(p, vec3(1, -1, 1))))",
                   "48");
    assert_int_equal(watertight(baked_surface(field, keep_floaters)).pieces, 6);
    struct topology found = watertight(baked_surface(field, ""));
    assert_contains(said(), "a large sealed cavity was dropped");
    assert_int_equal(found.pieces, 2);
    assert_near(found.volume, ball_volume(0.65) + ball_volume(0.2), 0.01);
    assert_int_equal(watertight(baked_surface(field, ", 'floater_size': 1")).pieces, 1);
    assert_int_equal(topology_of(baked_surface(field, ", 'open': true")).pieces, 3);
}

TEST(only_what_is_within_a_cavity_goes_with_it)
{
    /* 64 hollow cubes with a ball in each, and a ball at each of their 125 corners. They line up,
     * so rays along the grid pass through vertices and edges. */
    const char *within = "(fract(2.0 * p) - 0.5)", *corner = "(fract(2.0 * p + 0.5) - 0.5)";
    const char *across =
        format("max(abs(%s.x), max(abs(%s.y), abs(%s.z)))", within, within, within);
    const char *field =
        field_node(format("max(0.05 - abs(%s - 0.25), 0.1 - min(length(%s), length(%s)))", across,
                          within, corner),
                   "49");
    assert_int_equal(watertight(baked_surface(field, keep_floaters)).pieces, 3 * 64 + 125);
    assert_int_equal(watertight(baked_surface(field, ", 'floater_size': 0")).pieces, 64 + 125);
}

TEST(a_field_without_a_surface_is_an_error)
{
    assert_refused(bake_preset(surface_preset(ball_node(-1, 0, "8"), "", "", "surface")),
                   "no surface: every sample is empty");
    assert_refused(bake_preset(surface_preset(ball_node(9, 0, "8"), "", "", "surface")),
                   "no surface: every sample is solid");
    const char *hollow = field_node("length(p) - 0.5", "8");
    assert_refused(bake_preset(surface_preset(hollow, ", 'open': true", "", "surface")),
                   "only surfaces are sealed cavities");
    assert_false(file_exists("out.obj"));
}

RUN_TESTS(CASE(a_sphere_has_its_volume_and_normals), CASE(normals_allow_for_uneven_spacing),
          CASE(a_sphere_that_crosses_the_box_is_capped), CASE(an_open_surface_ends_on_the_box),
          CASE(pure_noise_is_watertight), CASE(fields_that_are_zero_on_samples_are_watertight),
          CASE(slabs_leave_no_trace), CASE(floaters_are_dropped),
          CASE(only_what_is_within_a_cavity_goes_with_it),
          CASE(a_field_without_a_surface_is_an_error))
