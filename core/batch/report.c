/* The report and the depfile. docs/pipelines.md describes both. */
#include "base/replace.h"
#include "batch/state.h"
#include "formats/depfile.h"
#include "formats/json/emit.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { REPORT_VERSION = 1 };

static void emit_seconds(struct pt_json_writer *json, const char *key, double seconds)
{
    pt_emit_number(json, key, round(seconds * 1e4) / 1e4);
}

static void emit_error(struct pt_json_writer *json, const struct pt_error *error)
{
    if (!error || !error->message[0])
        return;
    pt_emit_open(json, "error", '{');
    pt_emit_text(json, "message", error->message);
    if (error->file[0])
        pt_emit_text(json, "file", error->file);
    if (error->line)
        pt_emit_number(json, "line", error->line);
    if (error->column)
        pt_emit_number(json, "column", error->column);
    pt_emit_close(json, '}');
}

static void emit_contents(struct pt_json_writer *json, const char *key,
                          const struct pt_contents *list)
{
    pt_emit_open(json, key, '[');
    for (size_t i = 0; i < list->count; i++) {
        if (pt_content_is_missing(&list->items[i]))
            continue;
        const char *hex = list->items[i].digest.hex;
        pt_emit_open(json, NULL, '{');
        pt_emit_text(json, "path", list->items[i].path);
        pt_emit_text(json, "sha256", hex[0] ? hex : NULL);
        pt_emit_close(json, '}');
    }
    pt_emit_close(json, ']');
}

/* As a record has it, so that a job which is skipped reports the same. */
static void emit_rounded(struct pt_json_writer *json, const char *key, int digits, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    pt_emit_raw(json, key, text);
}

static void emit_objects(struct pt_json_writer *json, const struct pt_record *record)
{
    if (!record->object_count)
        return;
    pt_emit_open(json, "objects", '[');
    for (const struct pt_object_usage *at = record->objects;
         at < record->objects + record->object_count; at++) {
        pt_emit_open(json, NULL, '{');
        pt_emit_text(json, "node", at->node);
        pt_emit_text(json, "name", at->object);
        emit_rounded(json, "texel_size", 4, at->texel_size);
        emit_rounded(json, "texels", 6, at->texels);
        emit_rounded(json, "share", 4, at->share);
        pt_emit_close(json, '}');
    }
    pt_emit_close(json, ']');
}

static void emit_job(struct pt_json_writer *json, const struct pt_item *item,
                     const struct pt_result *result)
{
    static const char *const outcomes[] = {[PT_JOB_NOT_RUN] = "not_run",
                                           [PT_JOB_BAKED] = "baked",
                                           [PT_JOB_UP_TO_DATE] = "skipped",
                                           [PT_JOB_CHECKED] = "checked",
                                           [PT_JOB_FAILED] = "failed"};
    pt_emit_open(json, NULL, '{');
    pt_emit_text(json, "name", item->job.name);
    pt_emit_text(json, "preset", item->preset);
    pt_emit_open(json, "overrides", '[');
    for (int i = 0; i < item->job.override_count; i++) {
        pt_emit_open(json, NULL, '{');
        pt_emit_text(json, "key", item->job.overrides[i].key);
        pt_emit_text(json, "value", item->job.overrides[i].value);
        pt_emit_close(json, '}');
    }
    pt_emit_close(json, ']');
    pt_emit_text(json, "status", outcomes[result->outcome]);
    emit_error(json, result->error);
    pt_emit_text(json, "device", result->record.device);
    emit_seconds(json, "load_seconds", result->load_seconds);
    emit_seconds(json, "bake_seconds", result->bake_seconds);
    pt_emit_open(json, "warnings", '[');
    for (size_t i = 0; i < result->record.warnings.count; i++)
        pt_emit_text(json, NULL, result->record.warnings.items[i]);
    pt_emit_close(json, ']');
    emit_contents(json, "inputs", &result->record.inputs);
    emit_contents(json, "outputs", &result->record.outputs);
    emit_objects(json, &result->record);
    pt_emit_close(json, '}');
}

static void emit_device(struct pt_json_writer *json, const struct pt_device *device)
{
    if (!device->name[0]) {
        pt_emit_text(json, "device", NULL);
        return;
    }
    pt_emit_open(json, "device", '{');
    pt_emit_number(json, "index", device->index);
    pt_emit_text(json, "name", device->name);
    pt_emit_text(json, "version", device->version);
    pt_emit_raw(json, "software", device->software ? "true" : "false");
    pt_emit_close(json, '}');
}

static bool print_report(FILE *stream, const struct pt_batch *batch, const void *context,
                         struct pt_error *err)
{
    const struct pt_error *failure = context;
    struct pt_json_writer *json = &(struct pt_json_writer){.stream = stream};
    pt_emit_open(json, NULL, '{');
    pt_emit_number(json, "version", REPORT_VERSION);
    pt_emit_text(json, "program", "proctex " PT_VERSION);
    pt_emit_text(json, "status", failure ? "failed" : "done");
    emit_error(json, failure);
    emit_seconds(json, "seconds", pt_seconds() - batch->began);
    emit_device(json, &batch->device);
    pt_emit_text(json, "folder", batch->request->folder);
    pt_emit_number(json, "shard", PT_MAX(batch->request->shard, 1));
    pt_emit_number(json, "shards", PT_MAX(batch->request->shard_count, 1));
    pt_emit_open(json, "jobs", '[');
    bool ok = true;
    for (size_t i = 0; ok && i < batch->job_count; i++) {
        struct pt_arena scratch = {0};
        struct pt_item item;
        if ((ok = pt_items_get(&scratch, &batch->items, batch->jobs[i].item, &item, err)))
            emit_job(json, &item, &batch->results[i]);
        pt_arena_clear(&scratch);
    }
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
    return ok;
}

typedef bool printer(FILE *stream, const struct pt_batch *batch, const void *context,
                     struct pt_error *err);

/* The ledger is asked again, since jobs have pulled in further inputs after the plan. */
static bool write_side_file(struct pt_batch *batch, size_t user, const char *path, printer *print,
                            const void *context, struct pt_error *err)
{
    if (!pt_batch_note(batch, user, PT_WRITES, path, err))
        return false;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return pt_unwritable(path, err);
    bool ok = print(stream, batch, context, err), failed = ferror(stream);
    failed |= fclose(stream) != 0;
    ok = ok && (failed ? pt_unwritable(path, err) : pt_file_replace(path, text, size, err));
    free(text);
    return ok;
}

static bool holds_something_else(const char *path)
{
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size)
        return false;
    char start[64] = "";
    FILE *stream = fopen(path, "re");
    bool report = stream && fread(start, 1, sizeof start - 1, stream) &&
                  strstr(start, "\"program\": \"proctex ");
    if (stream)
        fclose(stream);
    return !report;
}

bool pt_batch_write_report(struct pt_batch *batch, const struct pt_error *failure,
                           struct pt_error *err)
{
    const char *path = batch->request->report;
    /* After a plan that broke off, the ledger cannot vouch that the file is no input. */
    if (!path || (!batch->planned && holds_something_else(path)))
        return true;
    return write_side_file(batch, PT_FOR_REPORT, path, print_report, failure, err);
}

struct rule {
    const char *target;
    struct pt_texts prerequisites;
};

static bool add_all(struct pt_arena *arena, struct pt_texts *list, const struct pt_texts *more,
                    struct pt_error *err)
{
    struct stat status;
    for (size_t i = 0; i < more->count; i++)
        if (!stat(more->items[i], &status) && S_ISREG(status.st_mode) &&
            !pt_texts_add(arena, list, more->items[i], err))
            return false;
    return true;
}

static bool make_rule(struct pt_arena *arena, const struct pt_batch *batch, struct rule *rule,
                      struct pt_error *err)
{
    *rule = (struct rule){.target = batch->request->depfile_target};
    if (!rule->target && batch->job_count) {
        /* A mesh may have nothing in the first UDIM tile. */
        const struct pt_contents *outputs = &batch->results[0].record.outputs;
        const struct pt_content *first = pt_contents_find(outputs, batch->first_output);
        if (!(rule->target =
                  pt_batch_path(arena, batch, (first ? first : outputs->items)->path, err)))
            return false;
    }
    bool ok = add_all(arena, &rule->prerequisites, &batch->presets, err) &&
              add_all(arena, &rule->prerequisites, &batch->items.lists, err);
    for (size_t i = 0; ok && i < batch->job_count; i++) {
        const struct pt_contents *inputs = &batch->results[i].record.inputs;
        for (size_t k = 0; ok && k < inputs->count; k++)
            ok = pt_content_is_missing(&inputs->items[k]) ||
                 pt_texts_add(arena, &rule->prerequisites, inputs->items[k].path, err);
    }
    pt_texts_sort(&rule->prerequisites);
    return ok;
}

static bool print_rule(FILE *stream, const struct pt_batch *batch, const void *context,
                       struct pt_error *err)
{
    (void)batch;
    const struct rule *rule = context;
    return !rule->target || pt_depfile_write(stream, rule->target, &rule->prerequisites, err);
}

static void catch_up(const struct rule *rule)
{
    struct stat target, input;
    if (!rule->target || stat(rule->target, &target))
        return;
    for (size_t i = 0; i < rule->prerequisites.count; i++)
        if (!stat(rule->prerequisites.items[i], &input) &&
            pt_time_before(target.st_mtim, input.st_mtim)) {
            utimensat(AT_FDCWD, rule->target, NULL, 0);
            return;
        }
}

static void warn_of_names(const struct pt_batch *batch, const struct rule *rule)
{
    for (size_t i = 0; rule->target && i <= rule->prerequisites.count; i++) {
        const char *path = i ? rule->prerequisites.items[i - 1] : rule->target;
        if (pt_depfile_suits_ninja(path))
            continue;
        pt_say(
            batch->request->monitor, PT_WARNING, (struct pt_place){.file = "--depfile"},
            "Ninja cannot read the name \"%s\" from a depfile, and would run this on every build; "
            "rename it, or list the inputs in the build file. Make is not affected",
            path);
        return;
    }
}

bool pt_batch_write_depfile(struct pt_batch *batch, struct pt_error *err)
{
    const char *path = batch->request->depfile;
    if (!path)
        return true;
    struct pt_arena scratch = {0};
    struct rule rule;
    bool ok = make_rule(&scratch, batch, &rule, err) &&
              write_side_file(batch, PT_FOR_DEPFILE, path, print_rule, &rule, err);
    if (ok) {
        catch_up(&rule);
        warn_of_names(batch, &rule);
    }
    pt_arena_clear(&scratch);
    return ok;
}
