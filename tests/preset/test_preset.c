#include "support/bake.h"

#include "bake/writers/list.h"
#include "nodes/list.h"
#include "preset/builtin.h"
#include "preset/read.h"

#define OUTPUT "'outputs': [{'from': 'a', 'path': 'a.png'}]"
#define NODE(members) "{'nodes': {'a': {" members "}}, " OUTPUT "}"
#define WRITING(outputs) "{'frames': 2, 'nodes': {'a': {'type': 'life'}}, 'outputs': [" outputs "]}"

/* In each text, ^ marks where the error must point. */
static const struct {
    const char *text, *message;
} bad[] = {
    {"^", "the text ends"},
    {"^[1]", "a preset is an object"},
    {"{'size': 4\n ^'steps': 2}", "expected a comma or }"},
    {"{'size' ^4}", "a colon"},
    {"{'size': [4,\n  4^", "cut off"},
    {"{^size: 4}", "a key in double quotes"},
    {"{'size': 4} ^x", "nothing more"},
    {"{'fps': 29,^97}", "decimal comma"},
    {"{'fps': ^'29,97'}", "decimal comma"},
    {"{^\xe2\x80\x9csize\xe2\x80\x9d: 4}", "curly quote"},
    {"{'fps': ^1e999}", "too large"},
    {"{'fps': ^0x10}", "not a number"},
    {"{'description': 'C:^\\x'}", "backslash"},
    {"{'description': 'a^\\u0000b'}", "zero character"},
    {"{'description': ^'open\n}", "not closed"},
    {"{^/* open }", "never closed"},
    {"{'a':[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[^[[[", "nested deeper"},
    {"{'size': 4,\n^'size': 8}", "duplicate key \"size\": it also stands on line 1"},
    {"{'size': 4, ^'Size': 8}", "duplicate key"},
    {"{'description': '\xc3\xa9\xc3\xa9', ^'frams': 4}", "did you mean \"frames\"?"},
    {"{'future': 1, 'version': ^2}", "newer proctex"},
    {"{'size': ^0}", "from 1 to 16384"},
    {"{'size': [4, ^99999]}", "from 1 to 16384"},
    {"{'size': ^[4, 4, 4]}", "a list of 2"},
    {"{'steps': ^1.5}", "whole number"},
    {"{'loop': ^1}", "true or false"},
    {"{'steps': ^'many'}", "must be a number"},
    {"^{}", "needs \"nodes\""},
    {"^{'nodes': {'a': {'type': 'life'}}}", "needs \"outputs\""},
    {"{'nodes': {^'a.b': {}}}", "dot"},
    {"{'nodes': {'a': ^{}}}", "needs a \"type\""},
    {NODE("'type': ^'watr'"), "did you mean \"water\"?"},
    {NODE("'type': 'water', ^'dampng': 1"),
     "water has no parameter \"dampng\"; did you mean \"damping\"?"},
    {NODE("'type': 'water', 'edges': ^'wrapp'"), "did you mean \"wrap\"?"},
    {NODE("'type': 'water', 'wake': {^'radus': 2}"), "did you mean \"radius\"?"},
    {NODE("'type': 'water', 'barrier': ^'b'"), "no node \"b\""},
    {NODE("'type': 'water', 'barrier': ^'a'"), "cycle (a -> a)"},
    {NODE("'type': 'fire', 'smoke_color': ^'#12'"), "a colour"},
    {NODE("'type': 'fire', 'colors': [[0.5, '#fff'], ^[0.2, '#000']]"), "in order"},
    {NODE("'type': 'image', 'path': ^'none.png'"), "none.png\": No such file"},
    {"{'nodes': {'a': ^{'type': 'normal_map'}}}", "needs \"input\""},
    {"{'nodes': {'a': {'type': 'ramp', 'input': 'b'}, 'b': {'type': 'ramp', 'input': ^'a'}}}",
     "cycle (a -> b -> a)"},
    {"{'nodes': {'a': {'type': 'ramp', 'input': ^'b.hieght'}, 'b': {'type': 'water'}}}",
     "did you mean \"height\"?"},
    {"{'nodes': {'a': {'type': 'ramp', 'input': ^'b'}, 'b': {'type': 'mesh', 'path': 'b.obj'}}}",
     "is of kind mesh"},
    {WRITING("^{'from': 'a'}"), "needs \"path\""},
    {WRITING("{'from': 'a', 'path': ^'a.png'}"), "put {frame} in the path"},
    {WRITING("{'from': 'a', 'path': ^'a.obj'}"), "cannot be written as \".obj\""},
    {WRITING("{'from': 'a', 'path': ^'{frme}.png'}"), "did you mean \"{frame}\"?"},
    {WRITING("{'from': 'a', 'path': ^'x/../../a.png'}"), "leaves the output folder"},
    {WRITING("{'from': 'a', 'path': ^'/tmp/a.png'}"), "leaves the output folder"},
    {WRITING("{'from': 'a', 'path': 'a.png', 'frame': ^2}"), "no frame 2"},
    {WRITING("{'from': 'a', 'path': '{frame}.png', 'bits': ^12}"), "8 or 16"},
    {WRITING("{'from': 'a', 'path': ^'{frame}.png', 'flipbook': true}"), "leave out {frame}"},
    {WRITING("{'from': 'a', 'path': 'a{frame}.png'}, {'from': 'a', 'path': ^'./a0001.png', "
             "'frame': 0}"),
     "two outputs write \"a0001.png\""},
};

TEST(each_mistake_is_named_at_its_place)
{
    for (size_t i = 0; i < PT_COUNT(bad); i++) {
        const char *text = bad[i].text, *mark = strchr(text, '^');
        int line = 1, column = 1;
        for (const char *c = text; c < mark; c++) {
            line += *c == '\n';
            column = *c == '\n' ? 1 : column + ((*c & 0xc0) != 0x80);
        }
        assert_refused(check_preset(format("%.*s%s", (int)(mark - text), text, mark + 1)),
                       bad[i].message);
        require(!strcmp(err->file, "preset.json") && err->line == line && err->column == column,
                "%s\nis refused at %s:%d:%d", text, err->file, err->line, err->column);
    }
}

TEST(every_truncation_is_refused)
{
    const char *text =
        "{'size': [4, 4], /* c */ 'nodes': {'a': {'type': 'life', 'density': 1e-1}}, " OUTPUT "}";
    assert_ok(check_preset(text));
    for (int length = 0; text[length]; length++) {
        assert_false(check_preset(format("%.*s", length, text)));
        assert_int_equal(err->status, PT_BAD_INPUT);
        assert_int_equal(err->line, 1);
    }
}

TEST(a_loosely_written_preset_bakes_the_same)
{
    assert_ok(bake_preset(
        "{'size': 16, 'steps': 2, 'nodes': {'a': {'type': 'life', 'edges': 'dead'}}, " OUTPUT "}"));
    assert_ok(bake_preset(
        "\xef\xbb\xbf// soup\r\n{'Size': '16', 'steps': 2.0, 'seed': null, 'loop': False,\r\n"
        "\t'NODES': {'A': {'Type': 'Life', /* no wrap */ 'edges': 'DEAD',},},\r\n"
        "'outputs': [{'From': 'a.Cells', 'path': 'x\\\\B.PNG', 'flipbook': false},]}"));
    assert_true(same_bytes("a.png", "x/B.PNG"));
}

TEST(overrides_reach_keys_parameters_groups_and_lists)
{
    write_preset("p.json", NODE("'type': 'water'"));
    assert_ok(bake_named("p.json", "size=[12, 5]", "a.integrator=verlet", "a.wake.radius=2",
                         "outputs.0.path=b.png", NULL));
    assert_int_equal(load_picture("b.png").width, 12);
    assert_refused(bake_named("p.json", "a.wake.radius=0", NULL), "from 1 to 1024");
    assert_string_equal(err->file, "--set a.wake.radius");
    assert_refused(bake_named("p.json", "b.rain=1", NULL), "has no node \"b\"");
    assert_refused(bake_named("p.json", "sead=1", NULL), "did you mean \"seed\"?");
    assert_refused(bake_named("p.json", "outputs.1.bits=16", NULL), "no item");
}

TEST(inputs_are_beside_the_preset_or_for_overrides_in_the_working_folder)
{
    write_preset("sub/p.json", NODE("'type': 'image', 'path': 'in\\\\i.png'"));
    write_text("sub/in/keep", "");
    save_picture("sub/in/i.png", new_picture(3, 1, 1), 8);
    save_picture("7", new_picture(5, 1, 1), 8);
    assert_ok(bake_named("sub/p.json", NULL));
    assert_int_equal(load_picture("a.png").width, 3);
    assert_ok(bake_named("sub/p.json", "a.path=7", NULL));
    assert_int_equal(load_picture("a.png").width, 5);
}

TEST(an_unused_node_is_warned_of)
{
    assert_ok(
        check_preset("{'nodes': {'a': {'type': 'life'}, 'b': {'type': 'fire'}}, " OUTPUT "}"));
    assert_contains(said(), "warning: no output depends on the node \"b\"");
}

static void check_table(const char *owner, const struct pt_param *table)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        require(param->help && param->help[0], "%s.%s has no help", owner, param->name);
        require(!!param->def + !!param->absent + param->required == 1,
                "%s.%s needs exactly one of def, absent and required", owner, param->name);
        require(pt_param_find(table, param->name) == param, "%s.%s stands twice", owner,
                param->name);
        check_table(param->name, param->item ? param->item->fields : param->fields);
    }
}

static void check_defaults(const char *owner, const struct pt_param *table, size_t size)
{
    check_table(owner, table);
    struct pt_given *given = NULL;
    struct pt_input *inputs = NULL;
    const struct pt_fields tables[] = {{table, allocate(1, size)}, {0}};
    assert_ok(pt_read_object(&(struct pt_reader){arena, err, &given, .inputs = &inputs},
                             &(struct pt_json){.type = PT_JSON_NULL}, owner, tables, NULL));
}

TEST(every_table_is_whole_and_its_defaults_are_valid)
{
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++) {
        check_defaults((*type)->name, (*type)->params, (*type)->state_size);
        assert_ptr_equal(pt_node_type_find((*type)->name, err), *type);
    }
    for (const struct pt_writer *const *writer = pt_writers; *writer; writer++)
        check_defaults((*writer)->name, (*writer)->params, (*writer)->state_size);
}

TEST(every_built_in_preset_is_valid_also_as_a_printed_copy)
{
    int count = 0;
    for (struct pt_builtin builtin = {0}; pt_builtin_next(&builtin); count++) {
        write_text("copy.json", builtin.file->data);
        struct pt_job *job =
            pt_job_plan(arena, &(struct pt_job_request){.preset = "copy.json"}, err);
        require(job && pt_job_prepare(job, NULL, err), "%s: %s", builtin.name, err->message);
        assert_non_null(job->preset->settings.description);
    }
    assert_true(count >= 4);
}

RUN_TESTS(CASE(each_mistake_is_named_at_its_place), CASE(every_truncation_is_refused),
          CASE(a_loosely_written_preset_bakes_the_same),
          CASE(overrides_reach_keys_parameters_groups_and_lists),
          CASE(inputs_are_beside_the_preset_or_for_overrides_in_the_working_folder),
          CASE(an_unused_node_is_warned_of), CASE(every_table_is_whole_and_its_defaults_are_valid),
          CASE(every_built_in_preset_is_valid_also_as_a_printed_copy))
