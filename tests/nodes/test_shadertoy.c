/* Code in the styles that are found on Shadertoy. */
#include "filters/fixtures.h"

#include <sys/stat.h>

static struct picture run_with(const char *nodes, const char *members, const char *code)
{
    write_text("s.glsl", code);
    return picture_of(
        start_graph(format(
            "'size': 8, 'nodes': {%s 's': {'type': 'shader', 'data': true, 'path': 's.glsl'%s}}",
            nodes, members)),
        "s");
}

static void assert_gives(const char *code, double expected)
{
    const double found = run_with("", "", code).values[0];
    require(fabs(found - expected) < 1e-4, "%g and not %g from: %s", found, expected, code);
}

static bool bake_code(const char *nodes, const char *members, const char *code)
{
    write_text("s.glsl", code);
    return bake_preset(format("{'size': 4, 'nodes': {%s 's': {'type': 'shader', 'path': "
                              "'s.glsl'%s}}, 'outputs': [{'from': 's', 'path': 'a.png'}]}",
                              nodes, members));
}

#define MAIN(body) "void mainImage(out vec4 O, vec2 U) { " body " }\n"

TEST(code_golf_finds_its_variables_at_zero)
{
    assert_gives(MAIN("float t, i; for (O *= i; i++ < 4.;) O += .1 + t;"), 0.4);
    assert_gives(MAIN("for (float i, z = 2., d; i++ < 3.; O += d += z);"), 12);
    assert_gives("#define V vec3\n#define L(n) for (int j; j++ < n;)\nhighp V g; mat2 m;" MAIN(
                     "V a = V(1, 2, 3), b; L(3) { float k; O += ++k + g.x + b.y + m[0].x; }"),
                 3);
    assert_gives("#define Main void mainImage(out vec4 O, vec2 U)\nMain { O += .5; }", 0.5);
    assert_gives(
        "struct H { float t[2];\n#if 0\nint no;\n#endif\n} first, all[2]; float sums[3];\nvoid "
        "f(in float a, out H h, out float b[2]) { h.t[1] += a; b[1] += a; }" MAIN(
            "H h, some[2]; float[2] b; for (int i; i < 2; i++) f(1., h, b); O += h.t[1] + b[1] + "
            "++sums[2] + ++first.t[0] + ++all[1].t[0] + ++some[1].t[1];"),
        6);
    assert_gives("#define ARGS float a, float b\n#define MEMBERS float x, y;\nstruct S { MEMBERS "
                 "}; float f(ARGS); float f(ARGS) { return a + b; }\n"
                 "float g() {\n#ifdef A\nif (true) {\n#else\nif (false) {\n#endif\n} return 1.; } "
                 "float late[2];" MAIN("S s; O += f(++s.y, ++late[1]);"),
                 2);
}

TEST(words_of_desktop_glsl_can_be_names)
{
    assert_gives(
        "float noise2(float input) { return input; } struct buffer { float half; };\n" MAIN(
            "float sample = 1., filter = 2., active; buffer patch = buffer(4.); O += sample + "
            "filter + active + patch.half + noise2(8.);"),
        15);
    assert_gives(MAIN("precise double x = 2.0; O = vec4(fma(float(x), 2., 1.));"), 5);
    assert_near(run_with("", ", 'uniforms': {'sample': 3}", MAIN("O += sample;")).values[0], 3, 0);
}

/* A ball of radius 1, from 3 away. The mouse turns the camera. */
TEST(a_ray_marcher_finds_its_distance)
{
    const char *code = "float map(vec3 p) { return length(p - vec3(0, 0, 3)) - 1.; }\n" MAIN(
        "vec3 d = normalize(vec3((U - .5 - iMouse.xy) / iResolution.y, 1)); float t; for (int i; i "
        "< 64 && t < 9.; i++) t += map(d * t); O += t;");
    const struct picture depth = run_with("", ", 'uniforms': {'iMouse': [2, 5]}", code);
    assert_near(pixel(depth, 2, 2)[0], 2, 1e-4);
    assert_between(pixel(depth, 7, 7)[0], 9, 99);
}

TEST(all_uniforms_exist_and_can_be_set)
{
    assert_gives("const vec2 m = iMouse.xy;" MAIN(
                     "O += m.x + iDate.w + iChannelTime[3] + iSampleRate / 44100.;"),
                 1);
    assert_gives("const float iSampleRate = 2.;" MAIN("O += iSampleRate;"), 2);
    assert_near(
        run_with("",
                 ", 'uniforms': {'iTime': 1, 'iFrame': 2, 'iDate': [0, 0, 0, 4], 'iChannelTime': "
                 "[0, 8, 0, 0], 'iSampleRate': 16}",
                 MAIN("O += iTime + float(iFrame) + iDate.w + iChannelTime[1] + iSampleRate;"))
            .values[0],
        31, 0);
    assert_refused(bake_code("", ", 'uniforms': {'iMouse': 1}", MAIN("O = iMouse;")),
                   "takes 4 numbers");
}

/* Of a chequer of 0 and 1, any further level is a half. */
TEST(mips_are_there_for_the_calls_that_ask)
{
    const char *board = "'b': {'type': 'shader', 'size': 16, 'source': 'void mainImage(out vec4 c, "
                        "vec2 p) { c = vec4(int(p.x) + int(p.y) & 1); }'},";
    const char *code = "vec4 plain(sampler2D s, vec2 u) { return texture(s, u); }" MAIN(
        "vec2 u = (4. * floor(U) + .5) / 16.; O = vec4(texture(iChannel1, u).r, "
        "textureLod(iChannel1, u, 2.).r, texelFetch(iChannel1, ivec2(0), 1).r, plain(iChannel1, "
        "u));");
    const struct picture usual = run_with(board, ", 'inputs': [null, 'b']", code);
    assert_memory_equal(usual.values, ((float[]){0, 0.5F, 0.5F, 0}), 4 * sizeof(float));
    assert_near(
        run_with(board, ", 'inputs': [null, 'b'], 'filter': [null, 'mipmap']", code).values[0], 0.5,
        1e-3);
    const struct picture mixed =
        run_with(board,
                 ", 'inputs': ['b', 'b', 'b'], 'filter': ['mipmap', null, 'nearest'], 'edges': "
                 "['wrap', 'wrap', 'clamp']",
                 MAIN("vec2 u = (4. * floor(U) + .5) / 16.; O = vec4(texture(iChannel1, u).r, "
                      "textureGrad(iChannel1, u, vec2(1, 0), vec2(0, 1)).r, texture(iChannel2, "
                      "vec2(1.01, .01)).r, texture(iChannel0, u));"));
    assert_memory_equal(mixed.values, ((float[]){0, 0.5F, 1, 0.5F}), 4 * sizeof(float));
}

TEST(six_faces_are_a_cube_or_a_picture_as_the_code_has_it)
{
    const char *faces =
        format("%s,", data_node("c", listed(6, 1, 1, (float[]){0, 0.2F, 0.4F, 0.6F, 0.8F, 1})));
    const char *members = ", 'inputs': 'c', 'filter': 'nearest'";
    const struct picture cube =
        run_with(faces, members,
                 MAIN("O = vec4(texture(iChannel0, vec3(-1, 0, 0)).r, texture(iChannel0, vec3(0, "
                      "1, 0)).r, texture(iChannel0, vec3(0, 0, -1)).r, 0);"));
    for (int c = 0; c < 3; c++)
        assert_near(cube.values[c], ((double[]){0.2, 0.4, 1})[c], 1e-4);
    assert_near(run_with(faces, members, MAIN("O = texture(iChannel0, vec2(.6));")).values[0], 0.6,
                1e-4);
}

/* With a = b + 1 of the last step and b = a + b of this one and the last, both double as they go.
 */
TEST(buffers_run_in_the_order_in_which_they_are_written)
{
    struct pt_graph *graph = start_graph(
        "'size': 1, 'nodes': {'show': {'type': 'shader', 'data': true, 'inputs': ['b', 'a'], "
        "'source': 'void mainImage(out vec4 c, vec2 p) { c = vec4(texture(iChannel0, p).a, "
        "texture(iChannel1, p)); }'},"
        "'a': {'type': 'shader', 'data': true, 'inputs': 'b', 'source': 'void mainImage(out vec4 "
        "c, vec2 p) { c = texture(iChannel0, p) + 1.; }'},"
        "'b': {'type': 'shader', 'data': true, 'inputs': ['a', 'b'], 'source': 'void mainImage(out "
        "vec4 c, vec2 p) { c = texture(iChannel0, p) + texture(iChannel1, p); }'}}");
    step_graph(graph, 4);
    assert_true(picture_of(graph, "show").values[0] == 31 &&
                picture_of(graph, "show").values[1] == 16);
}

/* Velocity, and Jacobi's sweeps on the pressure, in a buffer each. A source with nowhere to go is
 * stilled. */
TEST(a_fluid_of_several_buffers_loses_its_divergence)
{
    write_text("common.glsl",
               "#define A(x, y) texture(iChannel0, (U + vec2(x, y)) / iResolution.xy)\n#define "
               "B(x, y) texture(iChannel1, (U + vec2(x, y)) / iResolution.xy)\n");
    struct pt_graph *graph = start_graph(
        "'size': 8, 'nodes': {'v': {'type': 'shader', 'data': true, 'common': 'common.glsl', "
        "'inputs': ['v', 'p'], 'source': 'void mainImage(out vec4 O, vec2 U) {"
        " O.xy = iFrame == 0 ? sin(U.xx * .7853982) : A(0, 0).xy - vec2(B(0, 0).x - B(-1, 0).x, "
        "B(0, 0).x - B(0, -1).x); }'},"
        "'p': {'type': 'shader', 'data': true, 'common': 'common.glsl', 'inputs': 'v', 'source': "
        "'void mainImage(out vec4 O, vec2 U) { O.x -= .2 * (A(1, 0).x + A(0, 1).y - A(0, 0).x - "
        "A(0, 0).y); }'}}");
    step_graph(graph, 100);
    assert_between(deviation_of(picture_of(graph, "v"), 0), 0, 1e-4);
    assert_near(deviation_of(picture_of(graph, "v"), 1), sqrt(0.5), 0.02); /* the shear stays */
}

TEST(included_files_are_inputs_and_have_their_own_lines)
{
    assert_int_equal(mkdir("own", 0777), 0);
    write_text("own/a.glsl",
               "#include \"b.glsl\" // beside it\n#include \"a.glsl\"\nfloat a() { return b; }");
    write_text("own/b.glsl", "const float b = 0.2;");
    const char *code =
        "/*\n#include \"none.glsl\"\n*/\n#include \"own/a.glsl\"\n#include \"own/b.glsl\"\n" MAIN(
            "O += a();");
    assert_ok(bake_code("", "", code));
    assert_int_equal(shell("$PROCTEX bake preset.json && sed -i s/0.2/0.6/ own/b.glsl && $PROCTEX "
                           "bake preset.json")
                         .status,
                     0);
    assert_near(mean_of(load_picture("a.png"), 0), 0.6, 0.003);
    write_text("own/b.glsl", "\n\nconst float b = wrong;");
    assert_refused(bake_code("", "", code), "wrong");
    assert_true(!strcmp(err->file, "own/b.glsl") && err->line == 3);
    assert_refused(bake_code("", "", "\n#include \"none.glsl\"\n" MAIN("")), "none.glsl");
    assert_int_equal(err->line, 2);
}

TEST(the_usual_slips_are_warned_of)
{
    assert_ok(bake_code("", "", MAIN("O = 1. + texture(iChannel2, U);")));
    assert_contains(said(), "iChannel2 is used but not wired");
    for (int alpha = 0; alpha < 2; alpha++) {
        assert_ok(bake_code(format("'b': {'type': 'shader', 'source': 'void mainImage(out vec4 c, "
                                   "vec2 p) { c = vec4(1, 1, 1, %d); }'},",
                                   alpha),
                            ", 'inputs': 'b'", MAIN("O = texture(iChannel0, U);")));
        assert_int_equal(strstr(said(), "gets an alpha of 1") != NULL, !alpha);
    }
}

RUN_TESTS(CASE(code_golf_finds_its_variables_at_zero), CASE(words_of_desktop_glsl_can_be_names),
          CASE(a_ray_marcher_finds_its_distance), CASE(all_uniforms_exist_and_can_be_set),
          CASE(mips_are_there_for_the_calls_that_ask),
          CASE(six_faces_are_a_cube_or_a_picture_as_the_code_has_it),
          CASE(buffers_run_in_the_order_in_which_they_are_written),
          CASE(a_fluid_of_several_buffers_loses_its_divergence),
          CASE(included_files_are_inputs_and_have_their_own_lines),
          CASE(the_usual_slips_are_warned_of))
