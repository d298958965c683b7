/* Odd and damaged inputs of the kinds that fuzzing turns up. */
#include "support/bake.h"

#include "bake/journal.h"
#include "bake/path.h"
#include "base/glob.h"
#include "batch/record.h"
#include "formats/exif.h"
#include "formats/obj/parse.h"
#include "formats/ply/check.h"
#include "geometry/mesh_checks.h"
#include "gpu/source.h"

static struct pt_file file_of(const char *text)
{
    return (struct pt_file){"file", text, strlen(text)};
}

static struct pt_record record_with(const char *line)
{
    const char *body = format("proctex-record 1\ndevice software x\n%s\n", line);
    write_text("record", format("%send %s\n", body, pt_digest_bytes(body, strlen(body)).hex));
    return pt_record_read(arena, "record");
}

TEST(a_record_names_no_output_outside_its_folder)
{
    assert_int_equal(record_with("output unknown a/..b.png").outputs.count, 1);
    assert_int_equal(record_with("output unknown a/../../b.png").outputs.count, 0);
    assert_int_equal(record_with("output unknown /b.png").outputs.count, 0);
}

TEST(a_digest_in_a_record_is_hexadecimal_or_unknown)
{
    struct pt_record record = record_with(format("output \\n%063d a.png", 0));
    assert_int_equal(record.outputs.count, 1);
    assert_string_equal(record.outputs.items[0].digest.hex, "");
}

TEST(a_journal_removes_nothing_outside_its_folder)
{
    static const char journal[] = "../.proctex-0.tmp\0.proctex-0.tmp";
    assert_ok(pt_make_parents("out/.proctex/", err));
    write_bytes("out/.proctex/0.journal", journal, sizeof journal);
    write_text(".proctex-0.tmp", "");
    write_text("out/.proctex-0.tmp", "");
    pt_journal_sweep("out");
    assert_true(file_exists(".proctex-0.tmp"));
    assert_false(file_exists("out/.proctex-0.tmp"));
}

TEST(a_name_cannot_make_a_path_absolute_or_endless)
{
    assert_refused(pt_pattern_expand(arena, "{name}/a.png", (struct pt_tokens){.name = ""}, err),
                   "without a name");
    struct pt_tokens tokens = {.name = format("%0600d", 0)};
    assert_refused(pt_pattern_expand(arena, "{name}{name}.png", tokens, err), "too long");
}

TEST(a_final_backslash_adds_no_line_to_an_obj)
{
    struct pt_file text = file_of("v 1\\ ");
    struct pt_obj_content content;
    assert_refused(pt_obj_parse(arena, &text, NULL, &content, err), "has 1 number");
    assert_int_equal(err->line, 1);
}

TEST(faces_that_nearly_cancel_have_unit_normals)
{
    const char *text = "v 0 0 0\nv 0 1 -1e-45\nv .25 .5 0\nv 0 1 0\ns 1\nf 1 2 3 3 4\n";
    struct pt_mesh mesh;
    assert_ok(parse_obj(text, &mesh));
    for (uint32_t i = 0; i < mesh.vertex_count; i++)
        assert_near(pt_length(mesh.normals[i]), 1, 1e-6);
}

TEST(a_binary_ply_does_not_pass_as_text)
{
    struct pt_file file = file_of("ply\rformat binary_little_endian 1.0\relement vertex 1\r"
                                  "property double x\rend_header\r1\r");
    assert_refused(pt_ply_check(arena, &file, (double[3]){0}, err), "PLY header");
    assert_int_equal(err->line, 2);
    /* Nor does what follows the header make text pass as binary. */
    file = file_of("ply\nelement vertex 1\nproperty char x\nend_header\n\nformat binary");
    assert_refused(pt_ply_check(arena, &file, (double[3]){0}, err), "expected a number");
}

TEST(a_huge_line_number_in_a_log_is_no_place)
{
    struct pt_code code = {.text = "", .file = "user.glsl"};
    pt_source_blame(&(struct pt_source){.code = &code}, "0:320004294967296(1): error: x", err);
    assert_int_equal(err->line, 0);
}

TEST(an_exif_orientation_may_be_a_long_and_may_be_cut_off)
{
    static const uint8_t marker[] =
        "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x04\0\0\0\x01\0\0\0\x06";
    assert_int_equal(pt_exif_orientation(marker, sizeof marker - 1), 6);
    for (size_t size = 0; size < sizeof marker - 1; size++)
        assert_int_equal(pt_exif_orientation(pt_copy(arena, marker, size, 1, err), size), 0);
}

TEST(repeated_double_stars_find_each_file_once)
{
    assert_ok(pt_make_parents("a/b/c/d/e/f/g/h/", err));
    write_text("a/b/c/d/e/f/g/h/x", "");
    const char *pattern = "x";
    for (int i = 0; i < 100; i++)
        pattern = format("**/%s%s", i % 2 ? "./" : "", pattern);
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, pattern, &paths, err));
    assert_int_equal(paths.count, 1);
}

RUN_TESTS(CASE(a_record_names_no_output_outside_its_folder),
          CASE(a_digest_in_a_record_is_hexadecimal_or_unknown),
          CASE(a_journal_removes_nothing_outside_its_folder),
          CASE(a_name_cannot_make_a_path_absolute_or_endless),
          CASE(a_final_backslash_adds_no_line_to_an_obj),
          CASE(faces_that_nearly_cancel_have_unit_normals),
          CASE(a_binary_ply_does_not_pass_as_text), CASE(a_huge_line_number_in_a_log_is_no_place),
          CASE(an_exif_orientation_may_be_a_long_and_may_be_cut_off),
          CASE(repeated_double_stars_find_each_file_once))
