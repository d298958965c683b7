#include "support/bake.h"

#define MAIN "void mainImage(out vec4 o, in vec2 p) "

static bool bake_shader(const char *members, const char *others)
{
    return bake_preset(
        format("{'size': 4, 'steps': 6, 'fps': 12, 'nodes': {%s'a': {'type': 'shader', %s}},"
               "'outputs': [{'from': 'a', 'path': 'a.png', 'bits': 16}]}",
               others, members));
}

TEST(it_shows_what_shadertoy_would)
{
    assert_ok(bake_shader("'source': '" MAIN
                          "{ o = vec4(p / iResolution.xy, iTime + 0.01 * float(iFrame), 0); }'",
                          ""));
    struct picture out = load_picture("a.png");
    assert_int_equal(out.channels, 3);
    assert_near(pixel(out, 0, 0)[0], 0.125, 1e-4);
    assert_near(pixel(out, 0, 0)[1], 0.875, 1e-4);
    assert_near(pixel(out, 0, 0)[2], 0.56, 1e-4);
}

TEST(feedback_reads_back_the_very_floats)
{
    struct pt_graph *graph = start_graph(
        "'size': 4, 'nodes': {'a': {'type': 'shader', 'channels': 4, 'inputs': ['a'], 'source': "
        "'" MAIN
        "{ o = texelFetch(iChannel0, ivec2(p), 0) + vec4(1048576, -0.25, p.y, iFrame); }'}}");
    step_graph(graph, 4);
    const float *top = pixel(picture_of(graph, "a"), 0, 0);
    assert_memory_equal(top, ((float[]){5 * 1048576, -1.25F, 5 * 3.5F, 0 + 1 + 2 + 3 + 4}),
                        4 * sizeof(float));
}

TEST(inputs_come_the_right_way_up_as_a_png_would_hold_them)
{
    save_picture("in.png", (struct picture){1, 4, 1, (float[]){0.2F, 0.4F, 0.6F, 0.8F}}, 8);
    assert_ok(bake_shader(
        "'inputs': ['grey', 'in'], 'source': '" MAIN "{ o = vec4(texture(iChannel0, p).r, "
        "texture(iChannel1, p / iResolution.xy).g, iChannelResolution[1].y / 10.0, 1); }'",
        "'in': {'type': 'image', 'path': 'in.png'}, 'grey': {'type': 'ramp', 'input': 'in', "
        "'colors': ['#333', '#333']},"));
    struct picture out = load_picture("a.png");
    assert_near(pixel(out, 0, 0)[0], 0.2, 1e-3);
    assert_near(pixel(out, 0, 0)[1], 0.2, 1e-4);
    assert_near(pixel(out, 0, 3)[1], 0.8, 1e-4);
    assert_near(pixel(out, 0, 0)[2], 0.4, 1e-4);
}

TEST(uniforms_are_declared_by_us_or_by_the_user)
{
    write_text(
        "s.glsl",
        "// uniform float gone;\nuniform int count;\nuniform vec2 a = vec2(0.5, 0.25), u_b;\n" MAIN
        "{ o = vec4(tint.y * float(count), on ? a.y : 0.0, u_b.y, 1); }");
#define VALUES \
    "'path': 's.glsl', 'uniforms': {'count': 3, 'tint': [0, 0.25, 0], 'on': true, 'u_b': [0, 1]"
    assert_ok(bake_shader(VALUES ", 'a': [0, 0.5]}", ""));
    assert_near(load_picture("a.png").values[1], 0.5, 1e-4);
    assert_ok(bake_shader(VALUES ", 'typo': 1}", ""));
    assert_contains(said(), "never uses the uniform \"typo\"");
    const float *out = load_picture("a.png").values;
    assert_near(out[0], 0.75, 1e-4);
    assert_near(out[1], 0.25, 1e-4);
    assert_near(out[2], 1, 0);
    assert_refused(bake_shader(VALUES ", 'a': 1}", ""), "declared as vec2, but is given 1 number");
    assert_refused(bake_shader("'path': 's.glsl'", ""), "\"count\" has no value");
    assert_int_equal(err->line, 2);
}

TEST(compile_errors_point_at_the_users_file_and_line)
{
    write_text("s.glsl", "#version 300 es\r\n#include \"lib/noise.glsl\"\r\n" MAIN
                         "{\r\n  o = vec4(nothing);\r\n}");
    assert_refused(bake_shader("'path': 's.glsl'", ""), "nothing");
    assert_string_equal(err->file, "s.glsl");
    assert_int_equal(err->line, 4);
    assert_refused(bake_shader("'source': ['" MAIN "{',\n'o = vec4(1);',\n'o = ;', '}']", ""),
                   "line 3 of the source");
    assert_string_equal(err->file, "preset.json");
    assert_int_equal(err->line, 3);
    write_text("s.glsl", "\n#include \"common.glsl\"\n" MAIN "{}");
    assert_refused(bake_shader("'path': 's.glsl'", ""), "cannot read \"common.glsl\"");
    assert_int_equal(err->line, 2);
    assert_refused(bake_shader("'source': 'void main() {}'", ""), "must define void mainImage");
    assert_refused(bake_shader("'data': true", ""), "needs \"path\" or \"source\"");
    assert_false(file_exists("a.png"));
}

RUN_TESTS(CASE(it_shows_what_shadertoy_would), CASE(feedback_reads_back_the_very_floats),
          CASE(inputs_come_the_right_way_up_as_a_png_would_hold_them),
          CASE(uniforms_are_declared_by_us_or_by_the_user),
          CASE(compile_errors_point_at_the_users_file_and_line))
