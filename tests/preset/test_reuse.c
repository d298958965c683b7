/* extends and parameters. */
#include "support/bake.h"

#include <sys/stat.h>

static const char BASE[] =
    "{'size': 4, 'parameters': {'low': {'value': 0.25, 'help': 'the grey'}},\n"
    " 'nodes': {'in': {'type': 'image', 'path': 'black.png', 'data': true},\n"
    "           'grey': {'type': 'levels', 'input': 'in', 'low': {'parameter': 'low'}}},\n"
    " 'outputs': [{'from': 'grey', 'path': '{name}.png', 'bits': 16}, {'from': 'in', 'path': "
    "'{name}_in.png'}]}";

static void make_base(void)
{
    assert_int_equal(mkdir("lib", 0777), 0);
    save_picture("lib/black.png", new_picture(4, 4, 1), 8);
    write_preset("lib/base.json", BASE);
}

static double grey_of(const char *path)
{
    return mean_of(load_picture(path), 0);
}

TEST(objects_merge_and_paths_stay_with_their_file)
{
    make_base();
    write_preset("middle.json", "{'extends': 'lib/base.json', 'parameters': {'low': 0.5}}");
    assert_ok(bake_preset("{'extends': 'middle.json', 'nodes': {'GREY': {'high': 0.75}}}"));
    assert_near(grey_of("preset.png"), 0.5, 1e-4);
    assert_true(file_exists("preset_in.png"));
    assert_ok(
        bake_preset("{'extends': 'middle.json', 'nodes': {'grey': {'low': null}}, 'outputs': {'0': "
                    "{'path': 'a.png'}, '1': null, '2': {'from': 'in', 'path': 'b.png'}}}"));
    assert_true(grey_of("a.png") == 0 && file_exists("b.png"));
}

TEST(a_dropped_node_takes_its_inherited_outputs_along)
{
    assert_ok(check_preset("{'extends': 'smoke', 'nodes': {'lighting': null}}"));
    const struct outcome printed = shell("$PROCTEX check --print preset.json");
    assert_true(!strstr(printed.output, "six_way") && strstr(printed.output, "_sheet.png"));
    assert_refused(check_preset("{'extends': 'smoke', 'nodes': {'lighting': null}, 'outputs': "
                                "[{'from': 'lighting', 'path': 'a.png'}]}"),
                   "no node \"lighting\"");
    assert_refused(check_preset("{'extends': 'smoke', 'nodes': {'lightning': null}}"),
                   "no node \"lightning\" to drop");
    assert_refused(check_preset("{'extends': 'smoke', 'outputs': {'9': null}}"), "has 6 items");
}

TEST(errors_point_to_where_the_value_was_written)
{
    make_base();
    assert_refused(check_preset("{'extends': 'lib/base.json',\n'parameters': {'low': 'dark'}}"),
                   "\"low\" must be a number");
    assert_true(!strcmp(err->file, "preset.json") && err->line == 2);
    assert_refused(check_preset("{'extends': 'lib/base.json', 'nodes': {'in': null}}"),
                   "no node \"in\"");
    assert_true(!strcmp(err->file, "lib/base.json") && err->line == 3);
    assert_refused(check_preset("{'extends': 'lib/base.json', 'seed': {'parameter': 'lwo'}}"),
                   "did you mean \"low\"");
    assert_refused(check_preset("{'extends': 'campfier'}"), "did you mean \"campfire\"");
    assert_string_equal(err->file, "preset.json");
    assert_ok(check_preset("{'extends': 'campfire', 'parameters': {'colour': '#00f'}}"));
    assert_contains(said(), "nothing uses the parameter \"colour\"; did you mean \"color\"");
}

TEST(cycles_are_refused)
{
    write_preset("other.json", "{'extends': './preset.json'}");
    assert_refused(check_preset("{'extends': 'other.json'}"), "in a cycle");
    assert_refused(check_preset("{'extends': 'water', 'parameters': {'rain': [{'parameter': 'b'}], "
                                "'b': {'parameter': 'rain'}}}"),
                   "in a cycle");
}

TEST(set_and_each_reach_parameters_and_what_they_stand_for)
{
    make_base();
    assert_int_equal(shell("$PROCTEX bake lib/base.json --each parameters.low=0,1 && $PROCTEX bake "
                           "lib/base.json --set grey.low=0.5 --set parameters.low=1")
                         .status,
                     0);
    assert_true(grey_of("0.png") == 0 && grey_of("1.png") == 1);
    assert_near(grey_of("base.png"), 0.5, 1e-4);
    const struct outcome wrong = shell("$PROCTEX bake lib/base.json --set parameters.lo=1");
    assert_int_equal(wrong.status, 2);
    assert_contains(wrong.errors, "did you mean \"low\"");
    assert_ok(
        bake_preset("{'extends': 'lib/base.json', 'parameters': {'k': '3'}, 'nodes': {'grey': "
                    "{'low': {'parameter': 'low', 'power': 2, 'times': {'parameter': 'k'}}}}}"));
    assert_near(grey_of("preset.png"), 3.0 / 16, 1e-4);
}

TEST(an_extended_file_counts_as_an_input)
{
    make_base();
    write_preset("own.json", "{'extends': 'lib/base.json'}");
    assert_int_equal(shell("$PROCTEX bake own.json --depfile own.d && sed -i s/0.25/0.75/ "
                           "lib/base.json && $PROCTEX bake own.json")
                         .status,
                     0);
    assert_contains(read_file("own.d").data, "lib/base.json");
    assert_near(grey_of("own.png"), 0.75, 1e-4);
    const struct outcome clash = shell(
        "$PROCTEX bake own.json --set outputs.0.path=lib/base.png --set outputs.0.flipbook=true");
    assert_int_equal(clash.status, 2);
    assert_contains(clash.errors, "lib/base.json");
}

TEST(the_printed_preset_stands_alone)
{
    make_base();
    write_preset("own.json", "{'extends': 'lib/base.json'}");
    assert_int_equal(shell("$PROCTEX check own.json --print --set parameters.low=0.5 >flat.json && "
                           "rm lib/base.json && $PROCTEX bake flat.json")
                         .status,
                     0);
    assert_near(grey_of("flat.png"), 0.5, 1e-4);
}

TEST(the_new_words_still_serve_as_names)
{
    assert_ok(bake_preset("{'size': 2, 'nodes': {'parameters': {'type': 'shader', 'uniforms': "
                          "{'parameter': '0.2', 'keys': [0.2, 0.2]},"
                          "'source': 'void mainImage(out vec4 c, vec2 p) { c = vec4(parameter + "
                          "keys.y); }'}}, 'outputs': [{'from': 'parameters', 'path': 'a.png'}]}"));
    assert_int_equal(
        shell("$PROCTEX bake preset.json --set parameters.uniforms.parameter=0.6").status, 0);
    assert_near(grey_of("a.png"), 0.8, 0.003);
}

TEST(bash_completes_keys)
{
    const struct outcome outcome =
        shell("bash -c '. %s; COMP_WORDS=(x bake -o out campfire --set par); COMP_CWORD=6; "
              "_proctex \"$PROCTEX\" par --set; echo \"${COMPREPLY[@]}\";"
              "_proctex \"$PROCTEX\" flames.emitters.fu --set; echo \"${COMPREPLY[@]}\"'",
              source_path("packaging/proctex.bash"));
    assert_string_equal(outcome.output, "parameters.color= parameters.height= parameters.speed= "
                                        "parameters.quality=\nflames.emitters.fuel=\n");
}

RUN_TESTS(CASE(objects_merge_and_paths_stay_with_their_file),
          CASE(a_dropped_node_takes_its_inherited_outputs_along),
          CASE(errors_point_to_where_the_value_was_written), CASE(cycles_are_refused),
          CASE(set_and_each_reach_parameters_and_what_they_stand_for),
          CASE(an_extended_file_counts_as_an_input), CASE(the_printed_preset_stands_alone),
          CASE(the_new_words_still_serve_as_names), CASE(bash_completes_keys))
