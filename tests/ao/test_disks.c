#include "support/bake.h"

/* A white floor from -1 to 1, and on its edge at x = -1 a red wall, 2 high, that faces it. */
static void write_corner(void)
{
    write_text(
        "corner.obj",
        "v -1 0 1 1 1 1\nv 1 0 1 1 1 1\nv 1 0 -1 1 1 1\nv -1 0 -1 1 1 1\n"
        "v -1 0 1 1 0 0\nv -1 0 -1 1 0 0\nv -1 2 -1 1 0 0\nv -1 2 1 1 0 0\nf 1 2 3 4\nf 5 6 7 8\n");
}

static struct pt_graph *corner(const char *members, const char *others)
{
    write_corner();
    return start_graph(format("'size': 64, 'nodes': {%s'm': {'type': 'mesh', 'path': 'corner.obj'},"
                              "'a': {'type': 'ao', 'mesh': 'm', 'method': 'disks', 'disks': 2000, "
                              "'color': [1, 1, 1], %s}}",
                              others, members));
}

static struct pt_vec4 color_at(const struct pt_mesh *mesh, struct pt_vec3 point)
{
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (pt_length(pt_sub(mesh->positions[i], point)) < 1e-5)
            return mesh->colors[i];
    fail_at(__FILE__, __LINE__, "no vertex there");
}

/* The wall's share of the sky over the floor's middle line, this far from it. */
static double wall_share(double distance)
{
    double slant = hypot(distance, 2);
    return (atan(1 / distance) - distance / slant * atan(1 / slant)) / PT_PI;
}

TEST(a_red_wall_shades_a_white_floor_and_tints_it)
{
    const struct pt_mesh *direct = mesh_at(corner("'bounces': 0", ""), "a.lit_mesh");
    const struct pt_mesh *once = mesh_at(corner("'bounces': 1", ""), "a.lit_mesh");
    const struct pt_mesh *twice = mesh_at(corner("'bounces': 2", ""), "a.lit_mesh");
    for (int quarter = 1; quarter <= 6; quarter++) {
        struct pt_vec3 point = {quarter / 4.0F - 1, 0, 0};
        double share = wall_share(quarter / 4.0);
        assert_near(color_at(direct, point).x, 1 - share, 0.02);
        assert_near(color_at(once, point).y, color_at(direct, point).y, 0.005);
        /* The floor takes up to a half of the wall's own light. */
        assert_between(color_at(once, point).x - color_at(once, point).y, 0.5 * share,
                       0.95 * share);
        assert_between(color_at(twice, point).x, color_at(once, point).x + 0.05 * share, 1);
    }
}

TEST(light_comes_from_the_environment_along_the_bent_normal)
{
    const char *sun =
        "'e': {'type': 'light_cube', 'lights': {'direction': [1, 0, 0], 'color': [0, 0, 1]}},";
    struct pt_graph *graph = corner("'bounces': 0, 'diffuse': 'e'", sun);
    struct pt_vec4 near_wall =
        color_at(mesh_at(graph, "a.lit_mesh"), (struct pt_vec3){-0.75F, 0, 0});
    assert_near(near_wall.x, 0, 0);
    assert_between(near_wall.z, 0.15, 0.5);
    assert_true(mean_of(picture_of(graph, "a.light"), 2) > 0.2);
    assert_true(mean_of(picture_of(graph, "a.bent_normal"), 0) > 0.7);
    assert_refused(
        bake_preset("{'nodes': {'m': {'type': 'mesh', 'path': 'corner.obj'}, 'a': {'type': 'ao', "
                    "'mesh': 'm', 'diffuse': 'n'}, 'n': {'type': 'noise'}},"
                    "'outputs': [{'from': 'a.light', 'path': 'a.png'}]}"),
        "takes a cube");
}

static double difference_from_rays(const char *source, const char *options, int steps)
{
    struct pt_graph *graph = start_graph(
        format("'size': 256, 'nodes': {'m': %s, 'a': {'type': 'ao', 'mesh': 'm', 'vertex_colors': "
               "true, 'method': 'disks'%s},"
               "'b': {'type': 'ao', 'mesh': 'm', 'vertex_colors': true, 'method': 'rays'%s}}",
               source, options, options));
    value_of(graph, "a.mesh");
    step_graph(graph, steps);
    const struct pt_mesh *disks = mesh_at(graph, "a.mesh"), *rays = mesh_at(graph, "b.mesh");
    assert_int_equal(disks->vertex_count, rays->vertex_count);
    struct picture a = {(int)disks->vertex_count, 1, 4, &disks->colors->x},
                   b = {a.width, 1, 4, &rays->colors->x};
    assert_between(deviation_of(b, 0), 0.08, 0.5);
    double difference = rms_difference(a, b) * sqrt(4.0 / 3); /* alpha is no part of it */
    print_message("RMSE beside rays: %.4f\n", difference);
    return difference;
}

TEST(it_agrees_with_rays_on_a_cloth_that_has_fallen_into_folds)
{
#define CLOTH(turn)                                                                             \
    "{'type': 'cloth', 'extent': 2.5, 'resolution': 48, 'position': [0, 1.12, 0], 'rotation': " \
    "[" turn ", 0, 0],"                                                                         \
    "'anchors': [], 'wind': 0, 'drag': 1, 'damping': 4, 'bend': 0.04, 'colliders': [{'shape': " \
    "'ellipsoid',"                                                                              \
    "'position': [0, 0.5, 0], 'extent': 1, 'friction': 1}, {'shape': 'plane', 'friction': 0.3}]}"
    assert_between(difference_from_rays(CLOTH("-90"), "", 50), 0, 0.06);
    assert_between(difference_from_rays(CLOTH("90"),
                                        ", 'ground': true, 'max_distance': 0.5, 'falloff': 1", 50),
                   0, 0.06);
}

TEST(it_agrees_with_rays_on_a_published_mesh)
{
    assert_between(
        difference_from_rays(
            format("{'type': 'mesh', 'path': '%s'}", data_path("meshes/bob_tri.obj")), "", 0),
        0, 0.06);
}

TEST(the_bounce_preset_tints_its_floor_from_both_sides)
{
    assert_ok(bake_named("bounce", "size=64", "gi.disks=1000", NULL));
    struct picture view = load_picture("bounce.png"), left = crop(view, 0, 32, 32, 32),
                   right = crop(view, 32, 32, 32, 32);
    assert_true(mean_of(left, 0) > mean_of(right, 0) && mean_of(left, 1) < mean_of(right, 1));
    assert_true(deviation_of(load_picture("bounce_light.png"), 0) > 0.05);
}

RUN_TESTS(CASE(a_red_wall_shades_a_white_floor_and_tints_it),
          CASE(light_comes_from_the_environment_along_the_bent_normal),
          CASE(it_agrees_with_rays_on_a_cloth_that_has_fallen_into_folds),
          CASE(it_agrees_with_rays_on_a_published_mesh),
          CASE(the_bounce_preset_tints_its_floor_from_both_sides))
