/* Values that change with time. */
#include "graph/particles.h"
#include "support/bake.h"

/* Ten frames a second, of a grey that has these keys. */
static bool bake_grey(const char *settings, const char *keys)
{
    return bake_preset(format("{'size': 2, 'fps': 10, %s, 'nodes': {'n': {'type': 'noise'}, "
                              "'grey': {'type': 'levels', 'input': 'n', 'low': %s, 'high': %s}},"
                              "'outputs': [{'from': 'grey', 'path': '{frame}.png', 'bits': 16}]}",
                              settings, keys, keys));
}

static void assert_greys(const double *expected, int count)
{
    for (int i = 0; i < count; i++)
        assert_near(mean_of(load_picture(format("%04d.png", i)), 0), expected[i], 1e-4);
}

TEST(easings_follow_their_formulas)
{
    assert_ok(bake_grey("'frames': 7", "{'keys': [[0.1, 0], [0.5, 1]]}"));
    assert_greys((double[]){0, 0, 0.25, 0.5, 0.75, 1, 1}, 7);
    assert_ok(bake_grey("'frames': 5, 'steps_per_frame': 3",
                        "{'keys': [[0, 0], [0.4, 1]], 'easing': 'smooth'}"));
    assert_greys((double[]){0, 0.15625, 0.5, 0.84375, 1}, 5);
    assert_ok(
        bake_grey("'frames': 5, 'steps': 1", "{'keys': [[0, 0.2, 'step'], [0.3, 1], [0.5, 0]]}"));
    assert_greys((double[]){0.2, 0.2, 1, 0.5, 0}, 5);
}

TEST(a_loop_is_closed_or_warned_of)
{
    assert_ok(bake_grey("'frames': 4, 'loop': true, 'steps': 7",
                        "{'keys': [[0, 0], [0.2, 1], [0.4, 0]]}"));
    assert_greys((double[]){0, 0.5, 1, 0.5}, 4);
    assert_null(strstr(said(), "keys"));
    assert_ok(bake_grey("'frames': 4, 'loop': true", "{'keys': [[0, 0], [0.2, 1]]}"));
    assert_greys((double[]){0, 0.5, 1, 0.5}, 4);
    assert_contains(said(), "do not close the loop");
    assert_ok(bake_grey("'frames': 4, 'loop': true", "{'keys': [[0, 0], [1, 0]]}"));
    assert_contains(said(), "starts again after 0.4 s");
}

static bool check_node(const char *members)
{
    return check_preset(format(
        "{'nodes': {'n': {%s}}, 'outputs': [{'from': 'n', 'path': '{frame}.png'}]}", members));
}

TEST(what_cannot_change_is_refused_with_the_reason)
{
    assert_refused(check_node("'type': 'fluid', 'resolution': {'keys': [[0, 32]]}"),
                   "sizes and counts");
    assert_refused(check_node("'type': 'fluid', 'ground': {'keys': [[0, true]]}"),
                   "only numbers, vectors and colours");
    assert_refused(check_node("'type': 'noise', 'speed': {'keys': [[0, 1]]}"),
                   "multiplied by the time");
    assert_refused(bake_grey("'frames': {'keys': [[0, 1]]}", "0"), "only a node's");
    assert_refused(check_node("'type': 'fluid', 'drag': {'keys': [[0, 1], [1, -1]]}"),
                   "from 0 to 100");
    assert_refused(check_node("'type': 'fluid', 'drag': {'keys': [[1, 1], [0, 2]]}"),
                   "order of time");
    assert_refused(check_node("'type': 'fluid', 'drag': {'keys': [1, 2]}"), "[seconds, value]");
    assert_refused(check_node("'type': 'fluid', 'drag': {'keys': [[0, 1]], 'ease': 'step'}"),
                   "easing");
}

static double centre_of(struct picture picture)
{
    double moment = 0;
    for (int i = 0; i < picture.width * picture.height; i++)
        moment +=
            pixel(picture, i % picture.width, i / picture.width)[0] * (i % picture.width + 0.5);
    return moment / (mean_of(picture, 0) * picture.width * picture.width * picture.height);
}

TEST(an_emitter_moves_and_a_fire_dies_down)
{
    struct pt_graph *graph = start_graph(
        "'size': 32, 'nodes': {'f': {'type': 'fluid', 'cooling': 12, 'emitters': {'radius': 0.08,"
        "'position': [{'keys': [[0.5, 0.3], [0.6, 0.7]]}, 0.7], 'temperature': {'keys': [[2, 1], "
        "[2.1, 0]]}, 'fuel': 0}}}");
    step_graph(graph, 15);
    assert_near(centre_of(picture_of(graph, "f.temperature")), 0.3, 0.05);
    step_graph(graph, 30);
    assert_near(centre_of(picture_of(graph, "f.temperature")), 0.7, 0.05);
    step_graph(graph, 45);
    assert_between(mean_of(picture_of(graph, "f.temperature"), 0), 0, 1e-5);
}

TEST(as_many_particles_are_born_as_the_rate_adds_up_to)
{
    struct pt_graph *graph =
        start_graph("'nodes': {'p': {'type': 'particles', 'emitters': {'rate': {'keys': [[0, 0], "
                    "[1, 6000], [2, 0]]}, 'lifetime': 5}}}");
    for (int second = 1; second <= 3; second++) {
        struct pt_particle *living;
        size_t count;
        step_graph(graph, 30);
        assert_ok(pt_particles_read(arena, value_of(graph, "p").particles, &living, &count, err));
        assert_near((double)count, second == 1 ? 3000 : 6000, 250);
    }
}

TEST(uniforms_take_keys)
{
    struct pt_graph *graph =
        start_graph("'size': 1, 'fps': 10, 'nodes': {'s': {'type': 'shader', 'data': true, "
                    "'uniforms': {'a': {'keys': [[0, 2], [1, 4]]},"
                    "'iMouse': {'keys': [[0, [0, 0]], [1, [10, 20]]]}}, 'source': 'void "
                    "mainImage(out vec4 c, vec2 p) { c = vec4(a, iMouse.xyz); }'}}");
    step_graph(graph, 5);
    for (int c = 0; c < 4; c++)
        assert_near(picture_of(graph, "s").values[c], ((double[]){3, 5, 10, 0})[c], 1e-5);
}

RUN_TESTS(CASE(easings_follow_their_formulas), CASE(a_loop_is_closed_or_warned_of),
          CASE(what_cannot_change_is_refused_with_the_reason),
          CASE(an_emitter_moves_and_a_fire_dies_down),
          CASE(as_many_particles_are_born_as_the_rate_adds_up_to), CASE(uniforms_take_keys))
