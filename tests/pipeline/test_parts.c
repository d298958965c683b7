/* The pieces of a batch that need no GPU. */
#include "base/hash.h"
#include "batch/ledger.h"
#include "batch/record.h"
#include "batch/shard.h"
#include "batch/survey.h"
#include "formats/depfile.h"
#include "support/bake.h"

TEST(sha256_agrees_with_sha256sum_with_and_without_acceleration)
{
    static const size_t sizes[] = {0, 1, 55, 56, 63, 64, 65, 119, 120, 1000, 200001};
    unsigned char *bytes = allocate(200001, 1);
    for (uint32_t i = 0; i < 200001; i++)
        bytes[i] = (unsigned char)pt_hash(i);
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        write_bytes("file", bytes, sizes[i]);
        const char *expected = format("%.64s", shell("sha256sum file").output);
        assert_string_equal(pt_digest_file("file").hex, expected);
        struct pt_sha256 plain = pt_sha256_begin();
        plain.accelerated = false;
        for (size_t at = 0, piece = 1; at < sizes[i]; at += piece, piece = piece * 3 % 1009)
            pt_sha256_add(&plain, bytes + at, PT_MIN(piece, sizes[i] - at));
        assert_string_equal(pt_sha256_end(&plain).hex, expected);
    }
    struct pt_digest unknown = pt_digest_file("missing");
    assert_false(pt_digest_same(&unknown, &unknown));
}

TEST(patterns_match_as_they_do_in_bash)
{
    static const char *const patterns[] = {"*.obj",      "**/*.obj", "a/**",   "**/b/**/?.obj",
                                           "a/[bc]/*.*", "*/.*.obj", "./a//*", "none/**/*"};
    assert_int_equal(
        shell("mkdir -p a/b/b/d.obj a/c a/.git && touch x.obj a/y.obj a/.z.obj "
              "a/b/1.obj a/b/b/2.obj a/b/b/d.obj/3.obj a/c/B.txt a/c/a.obj a/.git/4.obj")
            .status,
        0);
    for (size_t i = 0; i < PT_COUNT(patterns); i++) {
        struct pt_texts paths = {0};
        assert_ok(pt_glob(arena, patterns[i], &paths, err));
        const char *found = "";
        for (size_t k = 0; k < paths.count; k++)
            found = format("%s%s\n", found, paths.items[k]);
        assert_string_equal(found,
                            shell("bash -O globstar -c 'for f in %s; do [ -f $f ] && echo $f; "
                                  "done' | LC_ALL=C sort -u",
                                  patterns[i])
                                .output);
    }
    struct pt_texts paths = {0};
    assert_int_equal(shell("ln -s .. a/c/loop").status, 0);
    assert_ok(pt_glob(arena, "a/**/y.obj", &paths, err));
    assert_int_equal(paths.count, 1);
}

TEST(no_shard_is_heavier_than_another_by_more_than_its_lightest_job)
{
    enum { JOBS = 500, SHARDS = 7 };
    struct pt_weighed jobs[JOBS];
    for (uint32_t i = 0; i < JOBS; i++)
        jobs[i] = (struct pt_weighed){pow(1000, pt_hash_unit(pt_hash(i))), i, .item = i};
    assert_ok(pt_shards_assign(jobs, JOBS, SHARDS, err));
    double loads[SHARDS + 1] = {0};
    for (size_t i = 0; i < JOBS; i++) {
        assert_int_equal(jobs[i].item, i);
        assert_in_range(jobs[i].shard, 1, SHARDS);
        loads[jobs[i].shard] += jobs[i].cost;
    }
    for (size_t i = 0; i < JOBS; i++)
        for (int other = 1; other <= SHARDS; other++)
            assert_true(loads[jobs[i].shard] - jobs[i].cost <= loads[other] + 1e-6);
}

TEST(the_ledger_remembers_every_file_as_it_grows)
{
    struct pt_ledger *ledger = pt_ledger_create(arena, err);
    struct pt_clash clash;
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t i = 1; i <= 3000; i++) {
            const char *path = format(pass ? "./out/x/..//%u/f" : "out/%u/f", i);
            assert_ok(pt_ledger_note(ledger, path, i + pass * 3000, PT_WRITES, &clash, err));
            assert_int_equal(clash.user, pass ? i : PT_NOBODY);
        }
    }
}

TEST(a_record_keeps_any_path_and_notices_any_changed_byte)
{
    const char *path = " a\\n\nb\\\xff ";
    struct pt_record record = {pt_digest_bytes("", 0), .device = "a card"};
    assert_ok(pt_contents_add(arena, &record.outputs,
                              (struct pt_content){.path = path, .digest = record.recipe}, err));
    FILE *stream = fopen("record", "w");
    pt_record_write(stream, &record);
    assert_int_equal(fclose(stream), 0);
    struct pt_record again = pt_record_read(arena, "record");
    assert_non_null(pt_contents_find(&again.outputs, path));
    char *text = format("%s", read_file("record").data);
    size_t size = strlen(text);
    for (size_t i = 0; i < size; i++) {
        text[i] ^= 1;
        write_bytes("record", text, size);
        assert_int_equal(pt_record_read(arena, "record").outputs.count, 0);
        text[i] ^= 1;
    }
}

TEST(leftovers_are_later_frames_with_their_companions_and_tiles)
{
    write_preset("fire.json", "{'frames': 10, 'nodes': {'n': {'type': 'life'}}, 'outputs': ["
                              "{'from': 'n', 'path': 'f/{name}_{frame}.png'},"
                              "{'from': 'n', 'path': 'ao.{udim}.png', 'frame': 0}]}");
    struct pt_job *job = pt_job_plan(arena, &(struct pt_job_request){.preset = "fire.json"}, err);
    assert_ok(job);
    const char *const late[] = {"f/fire_0010.png", "f/fire_12345_mip1.png", "ao.1002.png"};
    const char *const others[] = {"f/fire_0009.png", "f/fire_10.png",    "f/fir",
                                  "fire_0010.png",   "f/fire_0010/../x", "ao.1002.exr",
                                  "ao.last.png"};
    for (size_t i = 0; i < PT_COUNT(late); i++)
        require(pt_is_beyond_sequence(job, late[i]), "%s", late[i]);
    for (size_t i = 0; i < PT_COUNT(others); i++)
        require(!pt_is_beyond_sequence(job, others[i]), "%s", others[i]);
}

TEST(a_depfile_escapes_as_gcc_does)
{
    const char *name = "a b#c$d\\ e\\f.h";
    write_text(name, "");
    write_text("none.c", "");
    struct pt_texts inputs = {(const char *[]){"none.c", name}, 2};
    FILE *stream = fopen("ours", "w");
    assert_ok(pt_depfile_write(stream, "none.o", &inputs, err));
    assert_refused(pt_depfile_write(stream, "a\nb", &inputs, err), "line end");
    assert_int_equal(fclose(stream), 0);
    const char *theirs = shell("cc -MM -include '%s' none.c", name).output;
    assert_contains(theirs, "none.o: none.c a");
    assert_contains(read_file("ours").data, theirs + strlen("none.o: none.c"));
}

RUN_TESTS(CASE(sha256_agrees_with_sha256sum_with_and_without_acceleration),
          CASE(patterns_match_as_they_do_in_bash),
          CASE(no_shard_is_heavier_than_another_by_more_than_its_lightest_job),
          CASE(the_ledger_remembers_every_file_as_it_grows),
          CASE(a_record_keeps_any_path_and_notices_any_changed_byte),
          CASE(leftovers_are_later_frames_with_their_companions_and_tiles),
          CASE(a_depfile_escapes_as_gcc_does))
