#include "support/bake.h"

#define SMALL "--set size=32 --set frames=3 --set steps=40"

static void expect(struct outcome outcome, int status, const char *text)
{
    require(outcome.status == status, "status %d, not %d: %s", outcome.status, status,
            outcome.errors);
    assert_contains(status ? outcome.errors : outcome.output, text);
}

TEST(the_first_presets_bake_and_say_on_what)
{
    struct outcome outcome = shell("$PROCTEX bake fire life reaction_diffusion -o out " SMALL);
    expect(outcome, 0, "");
    assert_string_equal(outcome.output, "");
    assert_contains(outcome.errors, "using device");
    assert_null(strchr(outcome.errors, '\r'));
    assert_true(deviation_of(load_picture("out/fire_0002.png"), 3) > 0.1);
    assert_true(deviation_of(load_picture("out/life_0002.png"), 0) > 0.1);
    assert_true(deviation_of(load_picture("out/reaction_diffusion_0002.png"), 0) > 0.01);
}

TEST(bytes_depend_on_the_seed_and_not_on_the_threads)
{
    expect(shell("for j in 1 5; do $PROCTEX bake fire -q -j $j -o $j " SMALL "; done;"
                 "$PROCTEX bake fire -q -o other --set seed=1 " SMALL),
           0, "");
    assert_true(same_bytes("1/fire_0002.png", "5/fire_0002.png"));
    assert_false(same_bytes("1/fire_0002.png", "other/fire_0002.png"));
}

TEST(bad_input_is_status_2_with_its_place_and_writes_nothing)
{
    write_preset("bad.json", "{'nodes': {'a': {'type': 'water',\n  'damp\\u001bing': 1}}}");
    expect(shell("$PROCTEX bake life bad.json -o out"), 2,
           "bad.json:2:3: error: water has no parameter \"damp\\x1bing\"; did you mean "
           "\"damping\"?\n");
    assert_false(file_exists("out"));
    expect(shell("$PROCTEX check bad.json none.json life"), 2, "none.json");
}

TEST(bad_usage_is_status_2_with_a_hint)
{
    expect(shell("$PROCTEX"), 2, "--help");
    expect(shell("$PROCTEX bkae"), 2, "did you mean \"bake\"?");
    expect(shell("$PROCTEX bake"), 2, "PRESET...");
    expect(shell("$PROCTEX bake watre"), 2, "did you mean \"water\"?");
    expect(shell("$PROCTEX bake life --devise 0"), 2, "did you mean \"--device\"?");
    expect(shell("$PROCTEX bake life -j 2x"), 2, "from 1 to 256");
    expect(shell("$PROCTEX bake life --set seed"), 2, "KEY=VALUE");
    expect(shell("$PROCTEX bake life -o"), 2, "needs a value");
    expect(shell("$PROCTEX nodes fier"), 2, "did you mean \"fire\"?");
}

TEST(the_listing_commands_print)
{
    expect(shell("$PROCTEX --version"), 0, "proctex " PT_VERSION);
    expect(shell("$PROCTEX --help"), 0, "--require-gpu");
    expect(shell("$PROCTEX presets"), 0, "\nwater ");
    expect(shell("$PROCTEX presets water"), 0, "\"normal_map\"");
    expect(shell("$PROCTEX nodes"), 0, "\nnormal_map ");
    expect(shell("$PROCTEX nodes water"), 0, "wake.radius");
    expect(shell("$PROCTEX devices"), 0, "OpenGL 4.");
    expect(shell("$PROCTEX presets >/dev/full"), 1, "standard output");
}

TEST(no_suitable_device_is_status_3_and_check_needs_none)
{
#define NO_DRIVER "__EGL_VENDOR_LIBRARY_FILENAMES=/none $PROCTEX "
    expect(shell(NO_DRIVER "bake life"), 3, "libegl-mesa0");
    expect(shell(NO_DRIVER "devices"), 3, "libegl-mesa0");
    expect(shell(NO_DRIVER "check life"), 0, "");
    expect(shell("$PROCTEX bake life --device llvmpipe --require-gpu"), 3, "software renderer");
    expect(shell("$PROCTEX bake life --device 99"), 3, "proctex devices");
    expect(shell("MESA_GL_VERSION_OVERRIDE=3.3 $PROCTEX bake life --device llvmpipe"), 3, "");
    /* A library that cannot be loaded is as good as none. */
    write_text("a/libEGL.so.1", "");
    expect(shell("LD_LIBRARY_PATH=a $PROCTEX bake life"), 3, "libegl1");
    write_text("b/libOpenGL.so.0", "");
    write_text("b/libGL.so.1", "");
    expect(shell("LD_LIBRARY_PATH=b $PROCTEX bake life"), 3, "libopengl0");
}

TEST(long_work_shows_a_bar_on_a_terminal)
{
    /* The bake would take hours; it is ended once the bar has been seen. */
    expect(shell("TERM=xterm env -u CI script -qfc 'echo $$ >pid; exec $PROCTEX bake life --set "
                 "steps=100000000' screen >/dev/null &"
                 "for i in $(seq 600); do grep -qs left screen && break; sleep 0.1; done; kill "
                 "$(cat pid); wait; cat screen"),
           0, "\rbaking [");
}

RUN_TESTS(CASE(the_first_presets_bake_and_say_on_what),
          CASE(bytes_depend_on_the_seed_and_not_on_the_threads),
          CASE(bad_input_is_status_2_with_its_place_and_writes_nothing),
          CASE(bad_usage_is_status_2_with_a_hint), CASE(the_listing_commands_print),
          CASE(no_suitable_device_is_status_3_and_check_needs_none),
          CASE(long_work_shows_a_bar_on_a_terminal))
