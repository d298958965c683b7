/* What was written against version 1, or stored by it, still works. tests/long bakes its presets.
 */
#include "support/bake.h"
#include "support/release.h"

TEST(every_key_choice_port_and_format_is_kept)
{
    assert_names_kept(1);
}

TEST(every_command_and_option_is_kept)
{
    assert_words_kept(1);
}

TEST(saved_and_built_in_presets_keep_their_nodes_and_files)
{
    assert_files_kept(1);
}

TEST(a_record_opens_whole_and_still_clears_leftover_frames)
{
    const struct pt_record record = released_record(1);
    assert_int_equal(record.warnings.count, 1);
    assert_contains(record.warnings.items[0], "no output depends on the node \"spare\"");
    assert_int_equal(record.inputs.count, 1);
    assert_int_equal(record.outputs.count, 3);
    assert_int_equal(shell("$PROCTEX bake blinker.json --set frames=2").status, 0);
    assert_string_equal(shell("ls *.png").output, "blinker_0000.png\nblinker_0001.png\n");
}

RUN_TESTS(CASE(every_key_choice_port_and_format_is_kept), CASE(every_command_and_option_is_kept),
          CASE(saved_and_built_in_presets_keep_their_nodes_and_files),
          CASE(a_record_opens_whole_and_still_clears_leftover_frames))
