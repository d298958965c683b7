#include "rock/fields.h"

static const char ramp[] = "p.x + 4.0 * p.y + 16.0 * p.z";

static const struct pt_volume *density_of(const char *members)
{
    const char *text =
        format("'nodes': {'field': {'type': 'density', 'resolution': 3, %s}}", members);
    return value_of(start_graph(text), "field").volume;
}

TEST(the_outer_samples_lie_on_the_cube)
{
    struct pt_graph *graph = start_graph(format("'nodes': {%s}", field_node(ramp, "[5, 12, 7]")));
    const struct pt_volume *volume = value_of(graph, "field").volume;
    assert_true(volume_sample(volume, 0, 0, 0) == -21);
    assert_true(volume_sample(volume, 4, 11, 6) == 21);
    assert_near(volume_sample(volume, 1, 11, 3), 3.5, 1e-5);
}

TEST(a_density_may_change_with_time)
{
    struct pt_graph *graph =
        start_graph(format("'fps': 4, 'nodes': {%s}", field_node("iTime", "2")));
    step_graph(graph, 3);
    assert_near(volume_sample(value_of(graph, "field").volume, 0, 0, 0), 0.75, 1e-6);
}

TEST(the_users_names_replace_the_librarys)
{
    /* Gradient noise is zero on its lattice, so the library's adds nothing there. */
    const struct pt_volume *volume = density_of(
        "'uniforms': {'cells': 100}, 'source': ['// float fbm(vec3 p)', 'const float a = 1., "
        "strata = 20.;',"
        " 'float hash(uint x) { return 3.0; }', 'float noise(vec3 p, uint s) { return 4000.0; }',"
        " 'float density(vec3 p) { return cells + strata + hash(1u) + noise(p, 1u) +',"
        " '    fbm(p, 1, 1u) + proctex_noise(p, 1u); }']");
    assert_near(volume_sample(volume, 0, 1, 2), 4123, 1e-3);
}

TEST(bad_fields_are_explained)
{
    const char *nan = field_node("sqrt(0.75 - p.y) - 1.0", "5");
    assert_refused(bake_preset(surface_preset(nan, "", "", "surface")), "NaN at (-1, 1, -1)");
    assert_false(file_exists("out.obj"));
    write_text("field.glsl", "float density(vec3 p)\n{\n    return radius;\n}\n");
    const char *typo = "'field': {'type': 'density', 'path': 'field.glsl'}";
    assert_refused(bake_preset(surface_preset(typo, "", "", "surface")), "radius");
    assert_contains(err->file, "field.glsl");
    assert_int_equal(err->line, 3);
}

TEST(bad_presets_are_refused_without_a_gpu)
{
    static const char *const cases[][2] = {
        {"'field': {'type': 'rock', 'resolution': 1000}", "the limit is 268435456"},
        {"'field': {'type': 'rock', 'resolution': [8, 5000, 8]}", "2046"},
        {"'field': {'type': 'rock', 'height_range': [2, 1]}", "[bottom, top]"},
        {"'field': {'type': 'rock', 'height_range': [9000, 9001]}", "too close to tell apart"},
        {"'field': {'type': 'density', 'source': 'float f;'}", "must define float density(vec3 p)"},
        {"'field': {'type': 'rock'}, 'a': {'type': 'slices', 'input': 'field', 'columns': 1}",
         "96 x 24576"},
        {"'field': {'type': 'rock'}, 'a': {'type': 'slices', 'input': 'field', 'range': 1}",
         "two different values"},
        {"'field': {'type': 'rock'}, 'a': {'type': 'volume_occlusion', 'input': 'field'},"
         " 'b': {'type': 'isosurface', 'input': 'a.volume'}",
         "is not a density"},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++)
        assert_refused(check_preset(surface_preset(cases[i][0], "", "", "surface")), cases[i][1]);
    const char *meshless = ", 'shade': {'type': 'volume_occlusion', 'input': 'field'}";
    assert_refused(check_preset(surface_preset("'field': {'type': 'rock'}", "", meshless, "shade")),
                   "read \"shade.volume\"");
}

TEST(slices_are_seen_from_the_high_end)
{
    /* For each axis, the atlas's size and the ramp at three texels of the second row of slices. */
    static const struct {
        const char *axis;
        int width, height;
        double corner, right, below;
    } cases[] = {{"x", 6, 6, 21, 5, 17}, {"y", 6, 6, -13, -12, 3}, {"z", 6, 6, 19, 20, 15}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct picture atlas = picture_of(
            start_graph(format("'nodes': {%s, 'atlas': {'type': 'slices', 'input': 'field',"
                               " 'axis': '%s', 'range': [-25, 25]}}",
                               field_node(ramp, "3"), cases[i].axis)),
            "atlas");
        assert_true(atlas.width == cases[i].width && atlas.height == cases[i].height);
        assert_near(50 * *pixel(atlas, 0, 3) - 25, cases[i].corner, 1e-4);
        assert_near(50 * *pixel(atlas, 1, 3) - 25, cases[i].right, 1e-4);
        assert_near(50 * *pixel(atlas, 0, 4) - 25, cases[i].below, 1e-4);
        assert_true(*pixel(atlas, 4, 4) == 0);
    }
}

/* A floor, and a wall that stands on it at x = 0. */
static struct pt_graph *corner_graph(void)
{
    return surface_graph(field_node("max(-p.x, -p.y)", "40"), ", 'open': true",
                         ", 'shade': {'type': 'volume_occlusion', 'input': 'field', 'mesh':"
                         " 'surface', 'samples': 256, 'max_distance': 0.5, 'resolution': 21}");
}

TEST(vertices_see_what_a_wall_leaves_of_the_sky)
{
    const struct pt_mesh *mesh = mesh_of(corner_graph(), "shade");
    int checked = 0;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        struct pt_vec3 at = mesh->positions[i];
        if (at.y > 0.001 || at.x < 0.1 || fabsf(at.z) > 0.4)
            continue;
        /* Cosine-weighted rays are even over the unit disc, and the wall takes a segment of it. */
        double chord = fmin(at.x / 0.5, 1);
        double hidden = (acos(chord) - chord * sqrt(1 - chord * chord)) / PT_PI;
        assert_near(mesh->colors[i].y, 1 - hidden, 0.02);
        checked++;
    }
    assert_between(checked, 200, 400);
}

TEST(samples_see_what_a_floor_leaves_of_the_sphere)
{
    const struct pt_volume *volume = value_of(corner_graph(), "shade.volume").volume;
    /* A plane at a share s of the reach hides a cap of (1 - s) / 2. */
    for (int y = 11; y < 18; y++)
        assert_near(volume_sample(volume, 15, y, 10), 1 - fmax(1 - (y - 10) / 5.0, 0) / 2, 0.01);
    assert_true(volume_sample(volume, 5, 5, 10) == 0);
}

static const char *rock_node(const char *members)
{
    return format("'field': {'type': 'rock', 'resolution': [24, 48, 24]%s}", members);
}

TEST(rocks_are_watertight_and_differ_by_seed)
{
    double volumes[12];
    for (size_t seed = 0; seed < PT_COUNT(volumes); seed++) {
        assert_ok(
            bake_named("rock", "column.resolution=[24, 64, 24]", format("seed=%zu", seed), NULL));
        volumes[seed] = watertight(written_mesh("rock.obj")).volume;
        assert_between(volumes[seed], 3, 9); /* of the box's 21 */
        for (size_t other = 0; other < seed; other++)
            assert_true(fabs(volumes[seed] - volumes[other]) > 1e-4);
    }
}

TEST(the_terms_follow_their_formulas)
{
    /* Alone, a pillar ends where 1 / sqrt(distance^2 + 0.01) is 1. */
    const char *lone = rock_node(
        ", 'pillars': {'count': 1, 'spread': 0, 'wander': 0}, 'channel': false, 'fence': false,"
        " 'helix': false, 'shelves': false, 'noise': false, 'strata': false, 'facets': false,"
        " 'cracks': false, 'height_range': [0, 2]");
    assert_near(watertight(baked_surface(lone, "")).volume / (2 * PT_PI * 0.99), 1, 0.005);

    static const char *const terms[] = {"pillars", "channel", "fence",  "helix", "shelves",
                                        "noise",   "strata",  "facets", "cracks"};
    double whole = watertight(baked_surface(rock_node(""), "")).volume;
    for (size_t i = 0; i < PT_COUNT(terms); i++) {
        const struct pt_mesh *mesh =
            baked_surface(rock_node(format(", '%s': false", terms[i])), "");
        require(fabs(watertight(mesh).volume - whole) > 1e-4, "%s does nothing", terms[i]);
    }
    assert_between(pt_mesh_bounds(baked_surface(rock_node(", 'taper': 2"), "")).high.y, 1.2, 2.6);
}

static int count_met(const struct pt_mesh *mesh, const struct pt_mesh *other, float height)
{
    int met = 0;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        if (mesh->positions[i].y != height)
            continue;
        uint32_t k = 0;
        while (k < other->vertex_count &&
               pt_length(pt_sub(mesh->positions[i], other->positions[k])) > 0)
            k++;
        require(k < other->vertex_count, "vertex %u has no twin", i);
        assert_near(pt_dot(mesh->normals[i], other->normals[k]), 1, 1e-3);
        met++;
    }
    return met;
}

TEST(stretches_meet_exactly)
{
    for (int i = 0; i < 2; i++) {
        double seam = i ? -700.3 : 0.7;
        const struct pt_mesh *stretches[2];
        for (int k = 0; k < 2; k++) {
            const char *span =
                format(", 'height_range': [%.1f, %.1f]", seam + 3 * (k - 1), seam + 3 * k);
            stretches[k] = mesh_of(surface_graph(rock_node(span), ", 'open': true", ""), "surface");
        }
        assert_between(count_met(stretches[0], stretches[1], (float)seam), 30, 400);
        assert_between(count_met(stretches[1], stretches[0], (float)seam), 30, 400);
    }
    watertight(baked_surface(rock_node(", 'height_range': [9990, 10000]"), ""));
}

TEST(threads_do_not_change_the_bytes)
{
    for (int threads = 1; threads <= 3; threads += 2)
        assert_int_equal(
            shell("LP_NUM_THREADS=%d $PROCTEX bake rock --set column.resolution=24 -j %d -o %d",
                  threads, threads, threads)
                .status,
            0);
    assert_true(same_bytes("1/rock.obj", "3/rock.obj"));
}

TEST(the_boulder_and_the_cave_bake)
{
    assert_ok(bake_named("boulder", "stone.resolution=24", NULL));
    struct topology boulder = watertight(written_mesh("boulder.obj"));
    assert_int_equal(boulder.points - boulder.triangles / 2, 2);
    assert_ok(bake_named("cave", "outcrop.resolution=24", "shaded.resolution=16", NULL));
    /* The way through makes a handle. */
    struct topology cave = watertight(written_mesh("cave.obj"));
    assert_true(cave.points - cave.triangles / 2 <= 0);
    assert_between(deviation_of(load_picture("cave_occlusion.png"), 0), 0.2, 0.5);
}

TEST(costly_layers_are_filled_in_every_row)
{
    /* Every ray leaves the box in its first step, so all is open. */
    struct pt_graph *graph = surface_graph(
        ball_node(0.5, 0, "8"), "",
        ", 'open': {'type': 'volume_occlusion', 'input': 'field', 'mesh': 'surface', "
        "'samples': 256, 'steps': 128, 'max_distance': 1e6, 'resolution': [64, 21, 2]}");
    const struct pt_volume *open = value_of(graph, "open.volume").volume;
    for (int row = 0; row < 2 * 21; row++)
        assert_near(volume_sample(open, 63, row % 21, row / 21), 1, 0);
}

RUN_TESTS(CASE(the_outer_samples_lie_on_the_cube), CASE(a_density_may_change_with_time),
          CASE(the_users_names_replace_the_librarys), CASE(bad_fields_are_explained),
          CASE(bad_presets_are_refused_without_a_gpu), CASE(slices_are_seen_from_the_high_end),
          CASE(vertices_see_what_a_wall_leaves_of_the_sky),
          CASE(samples_see_what_a_floor_leaves_of_the_sphere),
          CASE(rocks_are_watertight_and_differ_by_seed), CASE(the_terms_follow_their_formulas),
          CASE(stretches_meet_exactly), CASE(threads_do_not_change_the_bytes),
          CASE(the_boulder_and_the_cave_bake), CASE(costly_layers_are_filled_in_every_row))
