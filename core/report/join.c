#include "report/join.h"

#include "base/limits.h"
#include "base/texts.h"
#include "base/vector.h"
#include "formats/json/emit.h"
#include "formats/json/tree.h"
#include "report/page.h"

#include <string.h>

enum { MOST_NAMED = 8 };

static bool is_text(const struct pt_json *object, const char *key, const char *text)
{
    const char *own = pt_json_text(object, key);
    return own && text && !strcmp(own, text);
}

static void copy_member(struct pt_json_editor *editor, struct pt_json *to,
                        const struct pt_json *from, const char *key)
{
    const struct pt_json *member = pt_json_get(from, key);
    if (member)
        pt_json_assign(editor, pt_json_set(editor, to, key, PT_JSON_NULL), member);
}

/* A run's time has a tenth of a millisecond in it, and so tells it from any other of that shard. */
static bool has_run(const struct pt_json *runs, const struct pt_json *run)
{
    PT_EACH_ITEM (other, runs)
        if (pt_json_number(other, "seconds") == pt_json_number(run, "seconds") &&
            pt_json_number(other, "shard") == pt_json_number(run, "shard") &&
            is_text(other, "folder", pt_json_text(run, "folder")) &&
            is_text(other, "first_job", pt_json_text(run, "first_job")))
            return true;
    return false;
}

/* A report that was not joined is its own one run. */
static const struct pt_json *runs_of(struct pt_json_editor *editor, struct pt_json *report)
{
    static const char *const keys[] = {"status", "error", "seconds", "device",
                                       "folder", "shard", "shards"};
    if (pt_json_first(pt_json_get(report, "runs"), PT_JSON_ARRAY))
        return pt_json_get(report, "runs");
    struct pt_json *runs = pt_json_set(editor, report, "runs", PT_JSON_ARRAY),
                   *run = pt_json_set(editor, runs, NULL, PT_JSON_OBJECT);
    for (size_t i = 0; i < PT_COUNT(keys); i++)
        copy_member(editor, run, report, keys[i]);
    const char *first = pt_json_text(pt_json_get(report, "jobs")->first, "name");
    pt_json_set_text(editor, run, "first_job", first ? first : "");
    return runs;
}

static void take_in(struct pt_json_editor *editor, struct pt_json *joined, struct pt_json *report,
                    const struct pt_monitor *monitor, const char *path)
{
    struct pt_json *runs = pt_json_get(joined, "runs"), *jobs = pt_json_get(joined, "jobs");
    const struct pt_json *own = runs_of(editor, report);
    PT_EACH_ITEM (run, own) {
        if (has_run(runs, run)) {
            pt_say(monitor, PT_WARNING, pt_at(path, 0, 0),
                   "this tells of a run that an earlier file told of, so it is left out");
            return;
        }
    }
    PT_EACH_ITEM (run, own) {
        pt_json_assign(editor, pt_json_set(editor, runs, NULL, PT_JSON_NULL), run);
        pt_json_set_number(editor, joined, "seconds",
                           fmax(pt_json_number(joined, "seconds"), pt_json_number(run, "seconds")));
        if (!is_text(run, "status", "done"))
            pt_json_set_text(editor, joined, "status", "failed");
    }
    PT_EACH_ITEM (job, pt_json_get(report, "jobs")) {
        struct pt_json *copy =
            pt_json_assign(editor, pt_json_set(editor, jobs, NULL, PT_JSON_NULL), job);
        if (!pt_json_get(copy, "folder"))
            copy_member(editor, copy, report, "folder");
    }
}

static bool check_shards(struct pt_json_editor *editor, struct pt_json *joined,
                         const struct pt_monitor *monitor)
{
    const struct pt_json *runs = pt_json_get(joined, "runs");
    double shards = 0;
    PT_EACH_ITEM (run, runs)
        shards = fmin(fmax(shards, pt_json_number(run, "shards")), PT_MAX_SHARDS);
    bool *present = PT_NEW(editor->arena, bool, (size_t)shards + 1, editor->err);
    if (!present)
        return false;
    PT_EACH_ITEM (run, runs)
        present[(int)PT_CLAMP(pt_json_number(run, "shard"), 0, shards)] |=
            pt_json_number(run, "shards") == shards;
    struct pt_texts missing = {0};
    for (int shard = 1; shard <= (int)shards; shard++) {
        char number[16];
        snprintf(number, sizeof number, "%d", shard);
        if (!present[shard] && !pt_texts_add(editor->arena, &missing, number, editor->err))
            return false;
    }
    if (!missing.count)
        return true;
    const char *list = pt_texts_join(editor->arena, &missing, MOST_NAMED, editor->err),
               *message =
                   list ? pt_format(editor->arena, editor->err,
                                    "of %g shards, there is no report of %s, so jobs are missing",
                                    shards, list)
                        : NULL;
    if (message)
        pt_say(monitor, PT_WARNING, (struct pt_place){0}, "%s", message);
    pt_json_set_text(editor, joined, "status", "failed");
    pt_json_set_text(editor, pt_json_set(editor, joined, "error", PT_JSON_OBJECT), "message",
                     message);
    return message;
}

struct pt_json *pt_reports_join(struct pt_arena *arena, char *const *paths, int count,
                                const struct pt_monitor *monitor, struct pt_error *err)
{
    struct pt_json_editor *editor = &(struct pt_json_editor){.arena = arena, .err = err};
    struct pt_json *joined = PT_NEW(arena, struct pt_json, 1, err);
    if (!joined)
        return NULL;
    joined->type = PT_JSON_OBJECT;
    pt_json_set_number(editor, joined, "version", PT_REPORT_VERSION);
    pt_json_set_text(editor, joined, "program", "proctex " PT_VERSION);
    pt_json_set_text(editor, joined, "status", "done");
    pt_json_set_number(editor, joined, "seconds", 0);
    pt_json_set(editor, joined, "runs", PT_JSON_ARRAY);
    pt_json_set(editor, joined, "jobs", PT_JSON_ARRAY);
    for (int i = 0; i < count && !editor->failed; i++) {
        struct pt_file file;
        struct pt_json *report = pt_file_read(arena, paths[i], PT_MAX_FILE_BYTES, &file, err)
                                     ? pt_report_parse(arena, &file, err)
                                     : NULL;
        if (!report)
            return NULL;
        take_in(editor, joined, report, monitor, paths[i]);
    }
    return !editor->failed && check_shards(editor, joined, monitor) && !editor->failed ? joined
                                                                                       : NULL;
}

bool pt_report_print(FILE *stream, const void *report, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_json_editor editor = {.arena = &scratch, .err = err};
    struct pt_json bare = {0};
    pt_json_assign(&editor, &bare, report);
    PT_EACH_ITEM (job, pt_json_get(&bare, "jobs"))
        pt_json_remove(job, "previews");
    pt_emit_tree(&(struct pt_json_writer){.stream = stream}, &bare);
    pt_arena_clear(&scratch);
    return !editor.failed;
}
