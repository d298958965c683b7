/* What was written against version 2, or stored by it, still works. tests/long bakes its presets.
 */
#include "support/bake.h"
#include "support/release.h"

TEST(every_key_choice_port_and_format_is_kept)
{
    assert_names_kept(2);
}

TEST(every_command_and_option_is_kept)
{
    assert_words_kept(2);
}

TEST(saved_and_built_in_presets_keep_their_nodes_and_files)
{
    assert_files_kept(2);
}

TEST(a_record_opens_whole)
{
    const struct pt_record record = released_record(2);
    assert_string_equal(record.preset, "corner.json");
    assert_int_equal(record.warnings.count, 1);
    assert_contains(record.warnings.items[0], "no output depends on the node \"spare\"");
    assert_int_equal(record.inputs.count, 4);
    assert_int_equal(record.outputs.count, 4);
    assert_true(pt_contents_find(&record.outputs, "baked_red.png")->copy);
    assert_non_null(pt_contents_find(&record.earlier, "first.png"));
    assert_int_equal(record.object_count, 1);
    assert_string_equal(record.objects[0].node, "ao");
    assert_near(record.objects[0].texel_size, sqrt(2 / record.objects[0].texels), 1e-4);
    assert_int_equal(shell("$PROCTEX bake corner.json --set size=32").status, 0);
}

TEST(its_report_and_its_page_can_be_joined)
{
    released_record(2);
    assert_string_equal(
        shell("$PROCTEX report report.json --html a.html && grep -c data:image/[wp] a.html").output,
        "1\n");
    assert_string_equal(
        shell(
            "rm *.png && $PROCTEX report page.html --html b.html && grep -c data:image/webp b.html")
            .output,
        "1\n");
}

RUN_TESTS(CASE(every_key_choice_port_and_format_is_kept), CASE(every_command_and_option_is_kept),
          CASE(saved_and_built_in_presets_keep_their_nodes_and_files), CASE(a_record_opens_whole),
          CASE(its_report_and_its_page_can_be_joined))
