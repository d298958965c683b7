#include "particles/fixtures.h"

static struct cloud after(int steps, const char *parameters)
{
    struct pt_graph *graph = start_node("", "", "particles", parameters);
    step_graph(graph, steps);
    return cloud_of(graph);
}

TEST(free_fall_is_a_parabola)
{
    struct cloud cloud =
        after(60, "'emitters': {'count': 1, 'position': [1, 2, 3], 'velocity': [2, 5, 0]}");
    assert_at(cloud.at->position, 1 + 2 * 2, 2 + 5 * 2 - 9.81 * 2 * 2 / 2, 3, 1e-4);
    assert_at(cloud.at->velocity, 2, 5 - 9.81 * 2, 0, 1e-4);
    assert_near(cloud.at->age, 2, 1e-5);
}

TEST(drag_leads_to_the_wind_and_the_terminal_velocity)
{
    struct cloud cloud =
        after(30, "'emitters': {'count': 1}, 'drag': 2, 'wind': [3, 0, 0], 'substeps': 4");
    double gained = 1 - exp(-2);
    assert_at(cloud.at->velocity, 3 * gained, -9.81 / 2 * gained, 0, 1e-4);
    assert_near(cloud.at->position.x, 3 * (1 - gained / 2), 1e-3);
}

TEST(a_stream_has_its_rate_and_comes_in_no_bands)
{
    struct cloud cloud =
        after(100, "'emitters': {'rate': 250, 'lifetime': 1, 'velocity': [1, 0, 0]}");
    assert_between(cloud.count, 249, 251);
    int in_tenths[10] = {0};
    for (size_t i = 0; i < cloud.count; i++) {
        double age = cloud.at[i].age;
        assert_at(cloud.at[i].position, age, -9.81 * age * age / 2, 0, 1e-4);
        assert_near(cloud.at[i].share, age, 1e-6);
        in_tenths[(int)(age * 300) % 10]++;
    }
    for (int i = 0; i < 10; i++)
        assert_between(in_tenths[i], 1, 55);
    assert_near(after(100, "'emitters': {'rate': 2000, 'lifetime': [1, 2]}").count, 3000, 60);
}

TEST(bursts_come_at_their_interval_and_die)
{
    const char *bursts = "'emitters': {'count': 7, 'interval': 1, 'lifetime': 1.5}";
    static const int expected[][2] = {{0, 7}, {29, 7}, {30, 14}, {50, 7}, {60, 14}};
    for (size_t i = 0; i < PT_COUNT(expected); i++)
        assert_int_equal(after(expected[i][0], bursts).count, expected[i][1]);
}

TEST(emitters_fill_their_shapes_evenly)
{
    static const struct {
        const char *name;
        double mean_square_x;
    } shapes[] = {{"ellipsoid", 1.0 / 5}, {"cylinder", 1.0 / 4}, {"box", 1.0 / 3}};
    for (size_t i = 0; i < PT_COUNT(shapes); i++) {
        struct cloud cloud =
            after(0, format("'emitters': {'count': 8000, 'shape': '%s', 'extent': [2, 1, 1], "
                            "'rotation': [0, 90, 0]}",
                            shapes[i].name));
        double sum = 0;
        for (size_t k = 0; k < cloud.count; k++) {
            assert_between(cloud.at[k].position.x, -0.5, 0.5);
            sum += pow(cloud.at[k].position.z, 2);
        }
        assert_near(sum / 8000, shapes[i].mean_square_x, 0.012);
    }
}

TEST(two_bodies_follow_kepler)
{
    /* Masses 3 and 1, 2 apart at apoapsis, where their relative speed is 1. */
    const double axis = 1 / (2.0 / 2 - 1.0 / 4), period = 2 * PT_PI * sqrt(pow(axis, 3) / 4);
    struct pt_graph *graph = start_node(
        format("'fps': %.9f,", 100 / period), "", "particles",
        "'gravitation': {'softening': 0}, 'substeps': 6, 'emitters': ["
        "{'count': 1, 'mass': 3, 'extent': 0, 'position': [-0.5, 0, 0], 'velocity': [0, -0.25, 0]},"
        "{'count': 1, 'mass': 1, 'extent': 0, 'position': [1.5, 0, 0], 'velocity': [0, 0.75, 0]}]");
    step_graph(graph, 50);
    assert_at(cloud_of(graph).at[1].position, -0.75 * (2 * axis - 2), 0, 0, 2e-3);
    step_graph(graph, 50);
    assert_at(cloud_of(graph).at[0].position, -0.5, 0, 0, 1e-3);
    assert_at(cloud_of(graph).at[1].position, 1.5, 0, 0, 2e-3);
}

static struct pt_vec3 momentum_of(struct cloud cloud)
{
    struct pt_vec3 sum = {0};
    for (size_t i = 0; i < cloud.count; i++)
        sum = pt_add(sum, pt_scale(cloud.at[i].velocity, cloud.at[i].mass));
    return sum;
}

TEST(many_bodies_keep_their_momentum)
{
    const char *bodies =
        "'gravitation': true, 'emitters': [{'count': 200, 'mass': 2, 'scatter': 0.5},"
        "{'count': 33, 'position': [1, 0, 0], 'velocity': [0, 1, 0]}]";
    struct cloud first = after(0, bodies), last = after(100, bodies);
    struct pt_vec3 before = momentum_of(first);
    assert_at(momentum_of(last), before.x, before.y, before.z, 1e-5);
    assert_true(pt_length(pt_sub(last.at->velocity, first.at->velocity)) > 0.05);
}

/* With more bodies than one pass takes, and some without mass. */
TEST(the_pull_is_the_sum_over_all_pairs)
{
    const char *bodies = "'gravitation': {'strength': 2, 'repulsion': 0.05, 'softening': 0.1},"
                         "'emitters': [{'count': 50, 'mass': 0}, {'count': 4200, 'mass': 3}]";
    struct cloud first = after(0, bodies), next = after(1, bodies);
    for (size_t i = 0; i < first.count; i += 41) {
        struct pt_vec3 pull = {0};
        for (size_t k = 50; k < first.count; k++) {
            struct pt_vec3 way = pt_sub(first.at[k].position, first.at[i].position);
            double d = sqrt(pt_dot(way, way) + 0.01);
            pull = pt_add(
                pull, pt_scale(way, (float)(3.0 / 4200 * (2 / pow(d, 2) - 0.05 / pow(d, 4)) / d)));
        }
        assert_at(next.at[i].velocity, pull.x / 30, pull.y / 30, pull.z / 30, 1e-5);
    }
}

TEST(orbits_round_each_kind_of_attractor_are_circles)
{
    static const char *const falloffs[] = {"inverse_square", "inverse", "constant", "spring"};
    for (int i = 0; i < 4; i++) {
        struct cloud cloud = after(
            60,
            format("'gravity': 0, 'attractors': {'falloff': '%s', 'softening': 0, 'strength': 3,"
                   "'position': [-2, 0, 0]}, 'emitters': {'count': 1, 'velocity': [0, %.9f, 0]}",
                   falloffs[i], sqrt(3 * pow(2, i - 1))));
        double angle = sqrt(3 * pow(2, i - 1)) / 2 * 2;
        assert_at(cloud.at->position, 2 * cos(angle) - 2, 2 * sin(angle), 0, 0.01);
    }
    struct cloud disk =
        after(0, "'attractors': {'softening': 0, 'strength': 4}, 'emitters': "
                 "{'count': 20, 'shape': 'cylinder', 'extent': [2, 0, 2], 'orbit': 1}");
    for (size_t i = 0; i < disk.count; i++) {
        struct pt_particle p = disk.at[i];
        assert_near(pt_cross(p.position, p.velocity).y, sqrt(4.0 * pt_length(p.position)), 1e-4);
    }
}

/* The velocity after a step of 1 s from rest is the acceleration, here at the ends of four crosses.
 */
TEST(curl_noise_has_no_divergence)
{
    const char *emitters = "";
    for (int i = 0; i < 24; i++) {
        double p[3] = {0.3 + (i - i % 6) * 0.37, 0.2, -0.45};
        p[i % 6 / 2] += i % 2 ? 0.002 : -0.002;
        emitters = format("%s{'count': 1, 'position': [%f, %f, %f]},", emitters, p[0], p[1], p[2]);
    }
    struct pt_graph *graph =
        start_node("'fps': 1,", "", "particles",
                   format("'gravity': 0, 'turbulence': 1, 'emitters': [%s]", emitters));
    step_graph(graph, 1);
    const struct pt_particle *p = cloud_of(graph).at;
    for (int i = 0; i < 4; i++, p += 6) {
        double x = p[1].velocity.x - p[0].velocity.x, y = p[3].velocity.y - p[2].velocity.y,
               z = p[5].velocity.z - p[4].velocity.z, size = fabs(x) + fabs(y) + fabs(z);
        assert_between(size / 0.004, 0.2, 30);
        assert_near((x + y + z) / size, 0, 0.02);
    }
}

static struct cloud pushed_by(int channels, const float texels[])
{
    struct picture image = new_picture(8, 8, channels);
    for (int i = 0; i < 64 * channels; i++)
        image.values[i] = channels == 1
                              ? texels[0] * (float)(i % 8) + texels[1] * floorf((float)i / 8)
                              : texels[i % 3];
    save_picture("force.png", image, 16);
    struct pt_graph *graph =
        start_node("", "'map': {'type': 'image', 'path': 'force.png'},", "particles",
                   "'gravity': 0, 'force': {'input': 'map', 'strength': 30}, 'emitters': "
                   "[{'count': 1}, {'count': 1, 'position': [1.1, 0, 0]}]");
    step_graph(graph, 1);
    return cloud_of(graph);
}

TEST(an_image_pushes_within_its_extent)
{
    struct cloud cloud = pushed_by(3, (const float[]){1, 0.25F, 0});
    assert_at(cloud.at[0].velocity, 1, -0.5, 0, 1e-3);
    assert_at(cloud.at[1].velocity, 0, 0, 0, 0);
    /* There are four texels to a unit, and rows run downward. */
    assert_at(pushed_by(1, (const float[]){0.1F, 0.025F}).at->velocity, 0.4, -0.1, 0, 1e-3);
}

TEST(bounce_and_friction_match_their_formulas)
{
    struct pt_graph *graph =
        start_node("", "", "particles",
                   "'substeps': 8, 'colliders': {'shape': 'plane', 'bounce': 0.5}, 'emitters': "
                   "{'count': 1, 'radius': 0.1, 'position': [0, 2.1, 0]}");
    step_graph(graph, 29); /* it lands after 0.64 s, and rises for half of that */
    assert_near(cloud_of(graph).at->position.y, 0.1 + 2 * 0.5 * 0.5, 0.015);

    struct cloud slid = after(
        60,
        "'colliders': {'shape': 'plane', 'friction': 0.5},"
        "'emitters': {'count': 1, 'radius': 0.1, 'position': [0, 0.1, 0], 'velocity': [3, 0, 0]}");
    assert_at(slid.at->position, 3 * 3 / (2 * 0.5 * 9.81), 0.1, 0, 0.005);

    for (int degrees = 20; degrees <= 40; degrees += 20) {
        double angle = degrees * PT_PI / 180;
        struct cloud cloud =
            after(30, format("'emitters': {'count': 1, 'radius': 1e-4}, 'colliders': "
                             "{'shape': 'plane', 'friction': 0.5, 'rotation': [0, 0, %d]}",
                             degrees));
        assert_near(pt_length(cloud.at->position),
                    fmax(9.81 / 2 * (sin(angle) - 0.5 * cos(angle)), 0), 0.002);
    }
}

TEST(no_particle_is_ever_inside_a_collider)
{
    struct pt_graph *graph =
        start_node("", obstacle_nodes, "particles",
                   format("%s, 'emitters': {'count': 1500, 'shape': 'box',"
                          "'extent': [2, 1.5, 2], 'position': [0, 0.75, 0], 'scatter': 5}",
                          obstacles));
    unsigned touched = 0;
    size_t born = cloud_of(graph).count;
    assert_between(born, 1400, 1500); /* some are born where colliders overlap */
    for (int step = 0; step < 40; step++, step_graph(graph, 1)) {
        struct cloud cloud = cloud_of(graph);
        assert_int_equal(cloud.count, born);
        for (size_t i = 0; i < cloud.count; i++)
            assert_between(obstacle_clearance(cloud.at[i].position, 0.021, &touched), 0, 100);
    }
    assert_int_equal(touched, ALL_OBSTACLES);
}

struct flight {
    struct pt_vec3 centre;
    double order, speed, spacing;
    int grazes; /* of the ball in the way */
};

static struct flight fly(const char *urges)
{
    struct pt_graph *graph =
        start_node("",
                   "'ball': {'type': 'density', 'resolution': 24, 'source': 'float density(vec3 p) "
                   "{ return 0.7 - length(p); }'},",
                   "particles",
                   format("'emitters': {'count': 100, 'extent': 0.8, 'position': [-2, 0, 0], "
                          "'scatter': 1}, 'flock': {%s},"
                          "'attractors': [{'position': [3, 0, 0]}, {'position': [-20, 0, 0]}], "
                          "'colliders': {'shape': 'volume', 'volume': 'ball'}",
                          urges));
    struct flight flight = {0};
    struct cloud cloud;
    for (int step = 0; step < 150; step++) {
        step_graph(graph, 1);
        cloud = cloud_of(graph);
        for (size_t i = 0; i < cloud.count; i++)
            flight.grazes += pt_length(cloud.at[i].position) < 0.725;
    }
    struct pt_vec3 heading = {0};
    for (size_t i = 0; i < cloud.count; i++) {
        double nearest = INFINITY;
        for (size_t k = 0; k < cloud.count; k++)
            nearest = k == i ? nearest
                             : fmin(nearest,
                                    pt_length(pt_sub(cloud.at[i].position, cloud.at[k].position)));
        flight.spacing += nearest / 100;
        flight.speed += pt_length(cloud.at[i].velocity) / 100;
        flight.centre = pt_add(flight.centre, pt_scale(cloud.at[i].position, 0.01F));
        heading = pt_add(heading, pt_normalize(cloud.at[i].velocity));
    }
    flight.order = pt_length(heading) / 100;
    return flight;
}

TEST(a_flock_makes_for_the_nearer_attractor_round_a_volume)
{
    struct flight flight = fly("");
    assert_at(flight.centre, 2.5, 0, 0, 0.8);
    assert_near(flight.speed, 1, 0.05);
    assert_int_equal(flight.grazes, 0);
    assert_true(fly("'foresight': 0").grazes > 100);
    assert_true(fly("'separation': 0").spacing < 0.7 * flight.spacing);
    assert_between(fly("'seeking': 0, 'sight': 3, 'separation': 0, 'cohesion': 0").order, 0.9, 1);
    assert_true(
        fly("'seeking': 0, 'sight': 3, 'separation': 0, 'cohesion': 0, 'alignment': 0").order <
        0.4);
}

TEST(a_blow_up_names_its_step_and_cause_and_leaves_no_file)
{
    /* Leapfrog multiplies the speed by about 9 a step here, from 333 after the first. */
    assert_refused(
        bake_preset(
            "{'frames': 100, 'nodes': {'it': {'type': 'particles', 'emitters': {'count': 1},\n"
            "'attractors': {'falloff': 'spring', 'strength': 10000, 'position': [1, 0, 0]}}},"
            "'outputs': [{'from': 'it', 'path': '{frame}.ply'}]}"),
        "\"it\" blew up in step 6; lower the \"strength\" of its \"attractors\"");
    assert_int_equal(err->line, 2);
    assert_false(file_exists("0000.ply"));
    assert_refused(bake_preset("{'steps': 1e7, 'nodes': {'it': {'type': 'particles', "
                               "'gravitation': {'softening': 0, 'repulsion': 1e12},"
                               "'emitters': {'count': 9, 'extent': 1e-4}}}, 'outputs': [{'from': "
                               "'it', 'path': 'a.ply'}]}"),
                   "step 1; raise the \"softening\"");
}

TEST(a_force_that_is_not_a_number_stops_the_bake)
{
    assert_refused(
        bake_preset(
            "{'steps': 3, 'nodes': {'map': {'type': 'shader', 'size': 4, 'data': true, 'source':"
            "'void mainImage(out vec4 c, vec2 p) { c = vec4(uintBitsToFloat(0x7fc00000u)); }'},"
            "'it': {'type': 'particles', 'force': {'input': 'map'}}}, 'outputs': [{'from': 'it', "
            "'path': 'a.ply'}]}"),
        "step 1; lower the \"strength\" of its \"force\"");
}

static bool check_particles(const char *parameters)
{
    return check_preset(format("{'nodes': {'it': {'type': 'particles', %s}}, 'outputs': [{'from': "
                               "'it', 'path': 'a.ply'}]}",
                               parameters));
}

TEST(bad_settings_are_refused)
{
    assert_refused(check_particles("'emitters': {'rate': 1, 'count': 2}"), "either a \"rate\"");
    assert_refused(check_particles("'emitters': {'lifetime': [2, 1]}"), "put the lesser first");
    assert_refused(check_particles("'emitters': {'rate': 1e9}"), "alive at once");
    assert_refused(check_particles("'emitters': {'count': 1e6}, 'flock': true"), "pairs");
    assert_refused(check_particles("'colliders': {'shape': 'volume'}"), "needs \"volume\"");
    assert_refused(
        check_preset("{'nodes': {'r': {'type': 'rock'}, 'w': {'type': 'waterfall', 'input': 'r'}, "
                     "'it': {'type': 'particles', 'colliders': {'shape': 'volume', 'volume': "
                     "'w.wetness'}}}, "
                     "'outputs': [{'from': 'it', 'path': 'a.ply'}]}"),
        "is not a density");
    assert_refused(check_particles("'colliders': [false]"), "with a \"shape\"");
    assert_refused(check_particles("'colliders': {'shape': 'plane', 'extent': 2}"),
                   "takes no \"extent\"");
    assert_refused(check_particles("'colliders': {'shape': 'cylinder', 'extent': [1, 2, 3]}"),
                   "round");
}

RUN_TESTS(CASE(free_fall_is_a_parabola), CASE(drag_leads_to_the_wind_and_the_terminal_velocity),
          CASE(a_stream_has_its_rate_and_comes_in_no_bands),
          CASE(bursts_come_at_their_interval_and_die), CASE(emitters_fill_their_shapes_evenly),
          CASE(two_bodies_follow_kepler), CASE(many_bodies_keep_their_momentum),
          CASE(the_pull_is_the_sum_over_all_pairs),
          CASE(orbits_round_each_kind_of_attractor_are_circles), CASE(curl_noise_has_no_divergence),
          CASE(an_image_pushes_within_its_extent), CASE(bounce_and_friction_match_their_formulas),
          CASE(no_particle_is_ever_inside_a_collider),
          CASE(a_flock_makes_for_the_nearer_attractor_round_a_volume),
          CASE(a_blow_up_names_its_step_and_cause_and_leaves_no_file),
          CASE(a_force_that_is_not_a_number_stops_the_bake), CASE(bad_settings_are_refused))
