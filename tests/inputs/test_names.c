/* Names and paths as other systems spell them, and users' text in what we write. */
#include "support/bake.h"

#include "base/lookalike.h"
#include "formats/depfile.h"
#include "formats/obj/write.h"

#include <cJSON.h>

#define PRESET(node, outputs) "{'size': 4, 'nodes': {'a': {" node "}}, 'outputs': [" outputs "]}"
#define TO(path) "{'from': 'a', 'path': '" path "'}"
#define MESH(path) "'type': 'mesh', 'path': '" path "'"
#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
#define ACUTE "\xcc\x81"

static void write_triangle(const char *path)
{
    assert_ok(pt_make_parents(path, err));
    write_text(path, TRIANGLE);
}

TEST(lookalikes_differ_in_case_or_in_form)
{
    static const struct {
        const char *a, *b;
        enum pt_likeness likeness;
    } pairs[] = {
        {"Rock.PNG", "rock.png", PT_ALIKE_BUT_FOR_CASE},
        {"caf\u00e9", "Cafe" ACUTE, PT_ALIKE_BUT_FOR_FORM},
        {"\u1ec7", "e\u0323\u0302", PT_ALIKE_BUT_FOR_FORM},
        {"\ud55c", "\u1112\u1161\u11ab", PT_ALIKE_BUT_FOR_FORM},
        {"\u30ac", "\u30ab\u3099", PT_ALIKE_BUT_FOR_FORM},
        {"cafe", "cafe" ACUTE, PT_UNLIKE},
        {"caf\u00e9", "caf\u00e8", PT_UNLIKE},
        {"rock", "rocks", PT_UNLIKE},
    };
    for (size_t i = 0; i < PT_COUNT(pairs); i++) {
        assert_int_equal(pt_likeness(pairs[i].a, pairs[i].b), pairs[i].likeness);
        assert_int_equal(pt_likeness(pairs[i].b, pairs[i].a), pairs[i].likeness);
    }
}

TEST(a_name_in_another_form_or_case_is_pointed_out)
{
    assert_refused(check_preset("{'nodes': {'\u00e9': {'type': 'life'}}, 'outputs': "
                                "[{'from': 'e" ACUTE "', 'path': 'a.png'}]}"),
                   "NFC and NFD");
    write_triangle("Meshes/cafe" ACUTE ".obj");
    write_triangle("Meshes/Rock.OBJ");
    assert_refused(check_preset(PRESET(MESH("meshes/rock.obj"), TO("a.obj"))),
                   "did you mean \"Meshes/Rock.OBJ\"?");
    assert_refused(check_preset(PRESET(MESH("Meshes/caf\u00e9.obj"), TO("a.obj"))),
                   "cafe" ACUTE ".obj\"? The two store their accents differently");
    assert_refused(check_preset(PRESET(MESH("meshes/none.obj"), TO("a.obj"))), "No such file");
    assert_null(strstr(err->message, "did you mean"));
}

TEST(backslashes_part_folders_in_lists_and_patterns)
{
    write_triangle("in/a.obj");
    write_triangle("in/b.OBJ");
    write_preset("p.json", PRESET(MESH("none"), TO("x\\\\{name}.obj")));
    write_text("list", "in\\b.OBJ\r\n");
    assert_int_equal(shell("$PROCTEX bake p.json --each a.path=@list").status, 0);
    assert_true(file_exists("x/b.obj"));
    assert_contains(shell("$PROCTEX check p.json -o in/.. --set 'outputs.0.path=in/{name}.obj' "
                          "--each 'a.path=in\\*.obj'")
                        .errors,
                    "in/a.obj");
}

TEST(an_upper_case_extension_picks_the_same_format)
{
    write_triangle("m.OBJ");
    assert_ok(bake_preset(PRESET(MESH("m.OBJ"), TO("a.ply") "," TO("a.PLY") "," TO("a.obj") "," TO(
                                                    "a.OBJ") "," TO("a.glb") "," TO("a.GLB"))));
    assert_ok(bake_preset(
        PRESET("'type': 'life'", TO("a.png") "," TO("a.PNG") "," TO("a.dds") "," TO("a.DDS"))));
    assert_true(same_bytes("a.ply", "a.PLY") && same_bytes("a.obj", "a.OBJ"));
    assert_true(same_bytes("a.glb", "a.GLB") && same_bytes("a.png", "a.PNG"));
    assert_true(same_bytes("a.dds", "a.DDS"));
}

TEST(a_git_lfs_pointer_is_named_in_place_of_any_input)
{
    static const char *const presets[] = {
        PRESET(MESH("x.obj"), TO("a.obj")),
        PRESET(MESH("x.glb"), TO("a.obj")),
        PRESET("'type': 'image', 'path': 'x.obj'", TO("a.png")),
        PRESET("'type': 'life', 'pattern': 'x.obj'", TO("a.png")),
        PRESET("'type': 'shader', 'path': 'x.obj'", TO("a.png")),
    };
    const char *pointer =
        "version https://git-lfs.github.com/spec/v1\r\noid sha256:0\r\nsize 9\r\n";
    write_text("x.obj", pointer);
    write_text("x.glb", pointer);
    for (size_t i = 0; i < PT_COUNT(presets); i++)
        assert_refused(check_preset(presets[i]), "git lfs pull");
    assert_refused(bake_named("x.obj", NULL), "git lfs pull");
    assert_contains(shell("$PROCTEX check life --each seed=@x.obj").errors, "git lfs pull");
}

/* The program takes no locale from its environment, so none can change how it reads numbers. */
TEST(the_program_never_sets_a_locale)
{
    const char *symbols = shell("nm -Du \"$PROCTEX\"").output;
    assert_contains(symbols, "iconv_open");
    assert_null(strstr(symbols, "setlocale"));
    assert_null(strstr(symbols, "uselocale"));
}

static const char *text_in(const char *json, const char *object, const char *key)
{
    cJSON *root = cJSON_ParseWithOpts(json, NULL, false);
    const cJSON *member = cJSON_GetObjectItem(root, object);
    member = cJSON_IsArray(member) ? member->child : member;
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(member, key));
    text = format("%s", text ? text : "(none)");
    cJSON_Delete(root);
    return text;
}

TEST(users_text_stays_text_in_json_glb_and_mtl)
{
    write_preset("-\"\n\xe9.json",
                 PRESET("'type': 'life'", "{'from': 'a', 'path': '{name}.png', 'flipbook': true}"));
    assert_int_equal(shell("$PROCTEX bake ./-*.json -o out").status, 0);
    assert_string_equal(text_in(read_file("out/-\"\n\xe9.json").data, "meta", "image"),
                        "-\"\n\ufffd.png");
    write_text("m.obj", "usemtl \"}\\ \x1b é\n" TRIANGLE);
    assert_ok(bake_preset(PRESET(MESH("m.obj"), TO("a.glb"))));
    assert_string_equal(text_in(read_file("a.glb").data + 20, "materials", "name"), "\"}\\ \x1b é");
    FILE *stream = fopen("a.mtl", "w");
    const struct pt_material plain = pt_material_plain(NULL);
    assert_ok(pt_mtl_write(stream, &(struct pt_mtl){"m", &plain, .color_map = "-\nKd 0.png"}, err));
    assert_int_equal(fclose(stream), 0);
    assert_contains(read_file("a.mtl").data, "\nmap_Kd ./-_Kd 0.png\n");
}

TEST(users_text_cannot_steer_the_terminal)
{
    write_preset("p.json", "{'\\u001b[2J\\r\\n\\u009b\\u202e\u00e9': 1}");
    assert_contains(shell("$PROCTEX check p.json").errors,
                    "\"\\x1b[2J\\x0d\\x0a\\xc2\\x9b\\xe2\\x80\\xae\u00e9\"");
}

TEST(make_reads_any_name_in_a_depfile_as_a_name)
{
    static const char *names[] = {"a=b", "a;touch ran", "a|b",   "a b#c$d:e",
                                  "a%b", "a\\;b",       "é (1)x"};
    write_text("Makefile", "out:\n\t@echo stale\n-include d\n");
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        FILE *stream = fopen("d", "w");
        assert_ok(pt_depfile_write(stream, "out", &(struct pt_texts){&names[i], 1}, err));
        assert_int_equal(fclose(stream), 0);
        struct outcome made = shell("unset MAKEFLAGS MAKELEVEL; touch -d tomorrow out; touch '%s'; "
                                    "make -s; touch -d '2 days' '%s'; make -s",
                                    names[i], names[i]);
        require(!strcmp(made.output, "stale\n") && !file_exists("ran"), "%s: %s%s", names[i],
                made.output, made.errors);
    }
}

RUN_TESTS(CASE(lookalikes_differ_in_case_or_in_form),
          CASE(a_name_in_another_form_or_case_is_pointed_out),
          CASE(backslashes_part_folders_in_lists_and_patterns),
          CASE(an_upper_case_extension_picks_the_same_format),
          CASE(a_git_lfs_pointer_is_named_in_place_of_any_input),
          CASE(the_program_never_sets_a_locale), CASE(users_text_stays_text_in_json_glb_and_mtl),
          CASE(users_text_cannot_steer_the_terminal),
          CASE(make_reads_any_name_in_a_depfile_as_a_name))
