/* Waterfalls, vines and dragonflies, on shapes whose surfaces are known exactly. */
#include "graph/particles.h"
#include "graph/volume.h"
#include "support/bake.h"

/* A ball over a floor: water slides round the one, falls from under it, and lands on the other. */
#define BALL                                                                                   \
    "'rock': {'type': 'density', 'resolution': 40, 'source': 'float density(vec3 p) { return " \
    "max(0.4 - distance(p, vec3(0, 0.5, 0)), -0.8 - p.y); }'}"
#define SPRING "'type': 'waterfall', 'input': 'rock', 'springs': 1, 'height_range': 0.92, 'arc': 0"

/* Linear interpolation between samples 0.05 apart shaves a little off the ball. */
static const double SHAVED = 0.003;

static double height_above_rock(struct pt_vec3 p)
{
    double above_ball = pt_length(pt_sub(p, (struct pt_vec3){0, 0.5F, 0})) - 0.4;
    return fabsf(p.x) > 1 || fabsf(p.z) > 1 || p.y < -1 ? above_ball : fmin(above_ball, p.y + 0.8);
}

struct crowd {
    struct pt_particle *members;
    size_t count;
};

static struct crowd crowd_of(struct pt_graph *graph, const char *port)
{
    struct crowd crowd;
    assert_ok(pt_particles_read(arena, value_of(graph, port).particles, &crowd.members,
                                &crowd.count, err));
    return crowd;
}

static struct pt_graph *start_water(const char *settings)
{
    return start_graph(
        format("'nodes': {" BALL ", 'water': {" SPRING ", 'rate': 150, %s}}", settings));
}

TEST(all_five_kinds_occur_where_they_belong_and_none_is_in_the_rock)
{
    static const struct {
        const char *port;
        double highest; /* above the rock */
    } kinds[] = {{"water.springs", 0.005},
                 {"water.sliding", 0.02},
                 {"water.falling", 1},
                 {"water.spray", 1},
                 {"water.mist", 1}};
    struct pt_graph *graph = start_water("'lifetime': 3");
    size_t seen[PT_COUNT(kinds)] = {0};
    for (int look = 0; look < 30; look++) {
        step_graph(graph, 3);
        for (size_t k = 0; k < PT_COUNT(kinds); k++) {
            struct crowd crowd = crowd_of(graph, kinds[k].port);
            seen[k] += crowd.count;
            for (size_t i = 0; i < crowd.count; i++)
                assert_between(height_above_rock(crowd.members[i].position), -SHAVED,
                               kinds[k].highest);
        }
    }
    assert_int_equal(seen[0], 30);
    for (size_t k = 1; k < PT_COUNT(kinds); k++)
        require(seen[k] > 50, "%s were seen %zu times", kinds[k].port, seen[k]);
}

TEST(a_spring_gives_its_rate_on_the_side_that_was_asked_for)
{
    struct pt_graph *graph = start_water("'azimuth': 90, 'mist': 0");
    step_graph(graph, 24);
    struct pt_vec3 spring = crowd_of(graph, "water.springs").members->position;
    assert_near(spring.x, sqrt(0.4 * 0.4 - 0.34 * 0.34), 0.01);
    assert_near(spring.y, 0.84, 1e-4);
    assert_near(spring.z, 0, 1e-4);
    assert_int_equal(
        crowd_of(graph, "water.sliding").count + crowd_of(graph, "water.falling").count, 120);
}

static float lowest_on_ball(const char *cling)
{
    struct pt_graph *graph = start_water(format("'cling': %s, 'friction': 5", cling));
    step_graph(graph, 80);
    struct crowd sliding = crowd_of(graph, "water.sliding");
    float lowest = 1;
    for (size_t i = 0; i < sliding.count; i++)
        if (sliding.members[i].position.y > 0)
            lowest = fminf(lowest, sliding.members[i].position.y);
    return lowest;
}

TEST(water_follows_an_overhang_only_if_it_clings)
{
    assert_between(lowest_on_ball("0"), 0.4, 0.7);
    assert_between(lowest_on_ball("1"), 0.08, 0.2);
}

TEST(springs_move_after_their_stay)
{
    struct pt_graph *graph = start_graph(
        "'nodes': {" BALL ", 'water': {'type': 'waterfall', 'input': 'rock', 'springs': 1, "
        "'rate': 30, 'interval': 0.5}}");
    struct pt_vec3 first = crowd_of(graph, "water.springs").members->position;
    step_graph(graph, 14);
    assert_memory_equal(&crowd_of(graph, "water.springs").members->position, &first, sizeof first);
    step_graph(graph, 2);
    struct pt_vec3 second = crowd_of(graph, "water.springs").members->position;
    assert_between(pt_length(pt_sub(second, first)), 0.2, 2.5);
    assert_near(height_above_rock(second), 0, 0.005);
}

/* The wettest sample of the layers from `first` up to `end` along Z, which has 20. */
static float wettest(struct pt_graph *graph, int first, int end)
{
    const struct pt_texture *texture = value_of(graph, "water.wetness").volume->texture;
    size_t count = (size_t)texture->width * texture->height * (end - first);
    float *samples = allocate(count, sizeof *samples), most = 0;
    assert_ok(pt_texture_read_layers(texture, first, end - first, samples, err));
    for (size_t i = 0; i < count; i++) {
        assert_between(samples[i], 0, 1);
        most = fmaxf(most, samples[i]);
    }
    return most;
}

TEST(wetness_rises_under_water_and_returns_to_zero)
{
    struct pt_graph *graph = start_water("'duration': 0.5, 'lifetime': 0.5, 'drying_time': 2");
    assert_near(wettest(graph, 0, 20), 0, 0);
    step_graph(graph, 15);
    assert_near(wettest(graph, 10, 20), 1, 0);
    assert_near(wettest(graph, 0, 9), 0, 0);
    step_graph(graph, 16);
    float left = wettest(graph, 0, 20);
    assert_between(left, 0.7, 1);
    step_graph(graph, 30);
    assert_near(wettest(graph, 0, 20), left - 0.5, 1e-4);
    step_graph(graph, 31);
    assert_near(wettest(graph, 0, 20), 0, 0);
}

TEST(the_textures_tile_and_the_drops_wiggle)
{
    struct pt_graph *graph = start_water("'lifetime': 1");
    struct picture drops = picture_of(graph, "water.drops");
    assert_between(seam_ratio(drops), 0.5, 1.5);
    assert_between(seam_ratio(picture_of(graph, "water.sheet")), 0.5, 1.5);
    step_graph(graph, 2);
    struct picture later = picture_of(graph, "water.drops");
    assert_between(correlation(drops, later, 3), 0.3, 0.95);
}

TEST(bad_settings_are_refused)
{
    assert_refused(check_preset("{'nodes': {" BALL ", 'water': {" SPRING ", 'rate': 1e6}}, "
                                "'outputs': [{'from': 'water.mist', 'path': 'a.ply'}]}"),
                   "lower \"rate\"");
    assert_refused(check_preset("{'nodes': {" BALL ", 'water': {" SPRING ", 'occlusion': 'rock'}}, "
                                "'outputs': [{'from': 'water.mist', 'path': 'a.ply'}]}"),
                   "is not occlusion");
    assert_refused(check_preset("{'nodes': {" BALL
                                ", 'ivy': {'type': 'vines', 'input': 'rock', 'count': 4000}"
                                "}, 'outputs': [{'from': 'ivy', 'path': 'a.ply'}]}"),
                   "lower \"count\"");
}

TEST(a_spring_that_finds_no_rock_says_so)
{
    struct pt_graph *graph =
        start_graph("'nodes': {" BALL
                    ", 'water': {'type': 'waterfall', 'input': 'rock', 'height_range': 0.3}}");
    assert_contains(said(), "found no rock");
    step_graph(graph, 2);
    assert_int_equal(crowd_of(graph, "water.sliding").count, 0);
}

TEST(dragonflies_stay_out_of_a_rock_that_they_are_drawn_to)
{
    struct pt_graph *graph = start_graph(
        "'nodes': {" BALL ", 'flock': {'type': 'particles', 'flock': {'speed': 0.6}, "
        "'emitters': {'count': 20, 'position': [0, 0.3, 0.8], 'extent': 0.3, 'radius': 0.05}, "
        "'attractors': [{'position': [0, 0.5, 0], 'wander': 0.2}, {'position': [0, 0.4, -0.2]}], "
        "'colliders': {'shape': 'volume', 'volume': 'rock', 'friction': 0}}}");
    double nearest = 1;
    for (int look = 0; look < 60; look++) {
        step_graph(graph, 2);
        struct crowd flock = crowd_of(graph, "flock");
        assert_int_equal(flock.count, 20);
        for (size_t i = 0; i < flock.count; i++)
            nearest = fmin(nearest, height_above_rock(flock.members[i].position));
    }
    assert_between(nearest, 0.04, 0.2);
}

/* Triangles are wound as their vertices' normals say. */
static void assert_outward(const struct pt_mesh *mesh)
{
    uint32_t agreeing = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        agreeing +=
            pt_dot(pt_mesh_face_normal(mesh, i), mesh->normals[mesh->indices[3 * (size_t)i]]) > 0;
    assert_between(agreeing, 0.98 * mesh->triangle_count, mesh->triangle_count);
}

TEST(a_dragonfly_has_three_levels_in_the_unit_ball_and_beats_its_wings)
{
    struct pt_graph *graph =
        start_graph("'nodes': {'fly': {'type': 'dragonfly', 'beat_rate': 7.5}}");
    const char *const levels[] = {"fly.fine", "fly.medium", "fly.coarse"};
    uint32_t finer = UINT32_MAX;
    for (size_t level = 0; level < PT_COUNT(levels); level++) {
        const struct pt_mesh *mesh = mesh_at(graph, levels[level]);
        assert_between(mesh->triangle_count, 20, finer / 2.0);
        finer = mesh->triangle_count;
        assert_outward(mesh);
        for (uint32_t i = 0; i < mesh->vertex_count; i++)
            assert_between(pt_length(mesh->positions[i]), 0, 1);
    }
    /* The last blade is a hind wing, which starts at the top of its stroke. */
    const struct pt_mesh *mesh = mesh_at(graph, "fly.coarse");
    assert_between(mesh->positions[mesh->vertex_count - 2].y, 0.4, 0.5);
    step_graph(graph, 2);
    mesh = mesh_at(graph, "fly.coarse");
    assert_between(mesh->positions[mesh->vertex_count - 2].y, -0.35, -0.25);
}

TEST(vines_hug_the_rock_and_grow)
{
    struct pt_graph *graph =
        start_graph("'nodes': {" BALL ", 'ivy': {'type': 'vines', 'input': 'rock', 'count': 8, "
                    "'length': 0.5, 'speed': 1}}");
    step_graph(graph, 5);
    const uint32_t young = mesh_at(graph, "ivy")->vertex_count;
    step_graph(graph, 15);
    const struct pt_mesh *mesh = mesh_at(graph, "ivy");
    assert_between(mesh->vertex_count, 2.5 * young, 20 * young);
    assert_outward(mesh);
    uint32_t green = 0;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        bool leaf = mesh->colors[i].y > mesh->colors[i].x;
        green += leaf;
        assert_between(height_above_rock(mesh->positions[i]), leaf ? -0.02 : -SHAVED,
                       leaf ? 0.05 : 0.01);
    }
    assert_between(green, 0.3 * mesh->vertex_count, 0.8 * mesh->vertex_count);
}

static void bake_small_waterfall(const char *steps, const char *keep_as)
{
    assert_ok(bake_named("waterfall", "size=[24,48]", "frames=8", "water.rate=200", steps, NULL));
    assert_int_equal(rename("waterfall_sheet.png", keep_as), 0);
}

TEST(the_waterfall_preset_has_alpha_and_loops_exactly)
{
    bake_small_waterfall("steps=120", "first.png");
    bake_small_waterfall("steps=128", "a_loop_later.png");
    assert_true(same_bytes("first.png", "a_loop_later.png"));
    struct picture sheet = load_picture("first.png");
    assert_int_equal(sheet.channels, 4);
    assert_between(mean_of(crop(sheet, 8, 10, 8, 25), 3), 0.05, 1);
    assert_near(mean_of(crop(sheet, 0, 0, 3, 24), 3), 0, 0);
    assert_between(rms_difference(crop(sheet, 0, 0, 24, 48), crop(sheet, 24, 0, 24, 48)), 0.005, 1);
}

#define SMALL_SCENE                                                                        \
    "size=[64,36]", "frames=1", "steps=40", "column.resolution=[24,40,24]", "ivy.count=3", \
        "water.rate=100", "gorge.size=32", "distance.resolution=8", "mossy.resolution=32", \
        "view.sun.shadows=false", "mossy.moss=false", "shaded.resolution=8"

TEST(the_cascades_preset_repeats_byte_for_byte_and_shows_its_water)
{
    assert_ok(bake_named("cascades", SMALL_SCENE, NULL));
    assert_int_equal(rename("cascades_0000.png", "first.png"), 0);
    assert_ok(bake_named("cascades", SMALL_SCENE, NULL));
    assert_true(same_bytes("cascades_0000.png", "first.png"));

    assert_ok(bake_named("cascades", SMALL_SCENE, "water.opacity=0", NULL));
    struct picture wet = load_picture("cascades_0000.png");
    assert_ok(bake_named("cascades", SMALL_SCENE, "water.opacity=0", "water.soak=0", NULL));
    assert_true(mean_of(load_picture("first.png"), 2) > mean_of(wet, 2));
    assert_true(mean_of(load_picture("cascades_0000.png"), 1) > mean_of(wet, 1));
}

RUN_TESTS(CASE(all_five_kinds_occur_where_they_belong_and_none_is_in_the_rock),
          CASE(a_spring_gives_its_rate_on_the_side_that_was_asked_for),
          CASE(water_follows_an_overhang_only_if_it_clings), CASE(springs_move_after_their_stay),
          CASE(wetness_rises_under_water_and_returns_to_zero),
          CASE(the_textures_tile_and_the_drops_wiggle), CASE(bad_settings_are_refused),
          CASE(a_spring_that_finds_no_rock_says_so),
          CASE(dragonflies_stay_out_of_a_rock_that_they_are_drawn_to),
          CASE(a_dragonfly_has_three_levels_in_the_unit_ball_and_beats_its_wings),
          CASE(vines_hug_the_rock_and_grow), CASE(the_waterfall_preset_has_alpha_and_loops_exactly),
          CASE(the_cascades_preset_repeats_byte_for_byte_and_shows_its_water))
