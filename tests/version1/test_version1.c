/* What was written against version 1, or stored by it, still works. tests/long bakes its presets.
 */
#include "batch/record.h"
#include "support/bake.h"
#include "version1/names.h"

struct listing {
    char *text;
    size_t size;
    FILE *stream;
};

static FILE *begin(struct listing *listing)
{
    listing->stream = open_memstream(&listing->text, &listing->size);
    require(listing->stream, "out of memory");
    return listing->stream;
}

static const char *end(struct listing *listing)
{
    assert_int_equal(fclose(listing->stream), 0);
    const char *text = format("\n%s", listing->text);
    free(listing->text);
    return text;
}

/* Each line of the file is in the text. A range may have grown. */
static void assert_kept(const char *name, const char *now)
{
    char *rest = format("%s", read_file(source_path(format("tests/version1/%s", name))).data);
    int count = 0;
    for (char *range; (range = strsep(&rest, "\n")) && range[0]; count++) {
        const char *line = strsep(&range, "\t");
        const char *found = strstr(now, format("\n%s%c", line, range ? '\t' : '\n'));
        require(found, "version 1 had: %s", line);
        if (!range)
            continue;
        char *high = NULL;
        assert_between(strtod(strchr(found, '\t'), &high), -INFINITY, strtod(range, &range));
        require(strtod(high, NULL) >= strtod(range, NULL), "the range has shrunk: %s", line);
    }
    assert_between(count, 20, INFINITY);
}

TEST(every_key_choice_port_and_format_is_kept)
{
    struct listing names;
    list_names(begin(&names));
    assert_kept("names.txt", end(&names));
}

TEST(every_command_and_option_is_kept)
{
    assert_kept(
        "words.txt",
        format(
            "\n%s",
            shell("{ $PROCTEX --help; $PROCTEX nodes --help; } | grep -oE -e '^  proctex [a-z]+' "
                  "-e ' --?[a-z][a-z-]*' | sed 's/^ *//'")
                .output));
}

TEST(saved_and_built_in_presets_keep_their_nodes_and_files)
{
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, source_path("tests/version1/presets/*.json"), &paths, err));
    for (int builtin = 0; builtin < 2; builtin++) {
        struct listing files;
        begin(&files);
        for (size_t i = 0; i < paths.count; i++) {
            const char *name = pt_path_stem(arena, paths.items[i], err);
            list_files(files.stream, builtin ? name : paths.items[i], name);
        }
        assert_kept("files.txt", end(&files));
    }
}

static void assert_digests_fit(const struct pt_contents *list)
{
    for (size_t i = 0; i < list->count; i++) {
        struct pt_digest digest = pt_digest_file(list->items[i].path);
        assert_true(pt_digest_same(&digest, &list->items[i].digest));
    }
}

TEST(a_record_opens_whole_and_still_clears_leftover_frames)
{
    assert_int_equal(shell("cp -r '%s/.' .", source_path("tests/version1/folder")).status, 0);
    struct pt_texts paths = {0};
    assert_ok(pt_glob(arena, ".proctex/*.record", &paths, err));
    assert_int_equal(paths.count, 1);
    struct pt_record record = pt_record_read(arena, paths.items[0]);
    assert_int_equal(strlen(record.recipe.hex), 64);
    assert_true(record.software);
    assert_contains(record.device, "llvmpipe");
    assert_int_equal(record.warnings.count, 1);
    assert_contains(record.warnings.items[0], "no output depends on the node \"spare\"");
    assert_int_equal(record.inputs.count, 1);
    assert_int_equal(record.outputs.count, 3);
    assert_digests_fit(&record.inputs);
    assert_digests_fit(&record.outputs);
    assert_int_equal(shell("$PROCTEX bake blinker.json --set frames=2").status, 0);
    assert_string_equal(shell("ls *.png").output, "blinker_0000.png\nblinker_0001.png\n");
}

RUN_TESTS(CASE(every_key_choice_port_and_format_is_kept), CASE(every_command_and_option_is_kept),
          CASE(saved_and_built_in_presets_keep_their_nodes_and_files),
          CASE(a_record_opens_whole_and_still_clears_leftover_frames))
