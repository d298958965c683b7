#include "support/test.h"

#include "base/pool.h"
#include "base/suggest.h"
#include "base/text.h"

static char release_order[8];

static void note_release(void *memory)
{
    release_order[strlen(release_order)] = *(char *)memory;
}

TEST(an_arena_frees_newest_first_and_each_once)
{
    struct pt_arena *child = pt_arena_child(arena, err);
    char *letters[4];
    for (int i = 0; i < 4; i++) {
        letters[i] = pt_format(child, err, "%c", 'a' + i);
        pt_on_free(letters[i], note_release);
    }
    assert_ok(PT_RESERVE(child, letters[2], 1 << 20, err));
    pt_free(letters[1]);
    pt_arena_clear(arena);
    assert_string_equal(release_order, "bdca");
}

TEST(an_overflowing_size_is_an_error)
{
    assert_null(pt_alloc(arena, SIZE_MAX / 2, 4, err));
    assert_int_equal(err->status, PT_FAILED);
}

#define DECODED(bytes) decoded(bytes, sizeof(bytes) - 1)
static const char *decoded(const char *bytes, size_t size)
{
    struct pt_file file = {"a.txt", bytes, size};
    return pt_text_decode(arena, &file, err) ? file.data : NULL;
}

TEST(text_decodes_from_every_usual_form)
{
    const char *clean = "a\xc3\xa9\nb\n";
    assert_string_equal(DECODED("\xef\xbb\xbf"
                                "a\xc3\xa9\r\nb\r"),
                        clean);
    assert_string_equal(DECODED("a\xe9\rb\n"), clean);
    assert_string_equal(DECODED("\xff\xfe"
                                "a\0\xe9\0\r\0\n\0b\0\n\0"),
                        clean);
    assert_string_equal(DECODED("\0a\0\xe9\0\n\0b\0\n"), clean);
    assert_refused(DECODED("one\nt\xc3\xa9\0"), "not a text file");
    assert_int_equal(err->line, 2);
    assert_int_equal(err->column, 3);
}

TEST(unreadable_files_are_named)
{
    struct pt_file file;
    write_text("big", "12345");
    write_text("lfs", "version https://git-lfs.github.com/spec/v1\n");
    assert_ok(pt_file_read(arena, "big", 5, &file, err));
    assert_refused(pt_file_read(arena, "big", 4, &file, err), "larger than the limit");
    assert_refused(pt_file_read(arena, "none", 4, &file, err), "\"none\": No such file");
    assert_refused(pt_file_read(arena, ".", 1 << 20, &file, err), "Is a directory");
    assert_refused(pt_file_read(arena, "lfs", 99, &file, err), "git lfs pull");
}

static const char *advice_for(const char *wrong)
{
    struct pt_suggestion suggestion = {.wrong = wrong};
    pt_suggestion_offer(&suggestion, "rain");
    pt_suggestion_offer(&suggestion, "damping");
    return format("%s", pt_suggestion_advice(&suggestion));
}

TEST(near_names_are_suggested_and_far_ones_are_not)
{
    assert_string_equal(advice_for("dampng"), "; did you mean \"damping\"?");
    assert_string_equal(advice_for("rian"), "; did you mean \"rain\"?");
    assert_string_equal(advice_for("colour"), "; choose from rain, damping");
}

static bool count_visit(void *context, size_t index, struct pt_error *error)
{
    ((int *)context)[index]++;
    return index < 700 || pt_fail(error, PT_FAILED, "item %zu", index);
}

TEST(a_loop_visits_each_item_once_and_gives_the_first_error)
{
    struct pt_pool *pool = pt_pool_create(arena, 4, err);
    int visits[1000] = {0};
    assert_false(pt_pool_for(pool, PT_COUNT(visits), count_visit, visits, err));
    assert_string_equal(err->message, "item 700");
    for (int i = 0; i <= 700; i++)
        assert_int_equal(visits[i], 1);
}

static bool fail_if_odd(void *context, struct pt_error *error)
{
    return *(int *)context % 2 == 0 || pt_fail(error, PT_FAILED, "odd");
}

TEST(more_tasks_than_the_queue_holds_each_give_their_result)
{
    enum { TASKS = 200 };
    struct pt_pool *pool = pt_pool_create(arena, 3, err);
    struct pt_task *tasks = allocate(TASKS, sizeof *tasks);
    int numbers[TASKS];
    for (int i = 0; i < TASKS; i++) {
        numbers[i] = i;
        tasks[i] = (struct pt_task){.run = fail_if_odd, .context = &numbers[i]};
        pt_pool_submit(pool, &tasks[i]);
    }
    for (int i = 0; i < TASKS; i++)
        assert_int_equal(pt_pool_wait(pool, &tasks[i], err), i % 2 == 0);
}

RUN_TESTS(CASE(an_arena_frees_newest_first_and_each_once), CASE(an_overflowing_size_is_an_error),
          CASE(text_decodes_from_every_usual_form), CASE(unreadable_files_are_named),
          CASE(near_names_are_suggested_and_far_ones_are_not),
          CASE(a_loop_visits_each_item_once_and_gives_the_first_error),
          CASE(more_tasks_than_the_queue_holds_each_give_their_result))
