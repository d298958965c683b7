/* The report, and its page. docs/pipelines.md describes both. */
#include "base/replace.h"
#include "batch/state.h"
#include "formats/json/emit.h"
#include "report/page.h"
#include "report/previews.h"

#include <math.h>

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
        if (list->items[i].copy)
            pt_emit_bool(json, "copy", true);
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
                     struct pt_playback playback, const struct pt_result *result)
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
    pt_emit_number(json, "frames", playback.frames);
    emit_rounded(json, "fps", 6, playback.fps);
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

struct ending {
    const struct pt_batch *batch;
    const struct pt_error *failure;
};

static bool print_report(FILE *stream, const void *context, struct pt_error *err)
{
    const struct pt_batch *batch = ((const struct ending *)context)->batch;
    const struct pt_error *failure = ((const struct ending *)context)->failure;
    struct pt_json_writer *json = &(struct pt_json_writer){.stream = stream};
    pt_emit_open(json, NULL, '{');
    pt_emit_number(json, "version", PT_REPORT_VERSION);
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
            emit_job(json, &item, batch->playbacks[batch->jobs[i].item], &batch->results[i]);
        pt_arena_clear(&scratch);
    }
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
    return ok;
}

/* After a plan that broke off, the ledger cannot vouch that the file is no input. */
static bool is_wanted(struct pt_batch *batch, const char *path)
{
    return path && (batch->planned || !pt_holds_other_than_report(path));
}

static bool write_page(struct pt_arena *arena, struct pt_batch *batch, const struct pt_file *text,
                       struct pt_error *err)
{
    const struct pt_batch_request *request = batch->request;
    const struct pt_preview_request previews = {.pool = batch->pool,
                                                .device = &request->device,
                                                .monitor = request->monitor,
                                                .may_go_on = request->may_go_on};
    struct pt_json *report = pt_json_parse_document(arena, text, err);
    return report && pt_batch_note(batch, PT_FOR_HTML, PT_WRITES, request->html, err) &&
           pt_report_add_previews(arena, report, &previews, err) &&
           pt_print_to_file(request->html, pt_page_print, report, err);
}

/* The ledger is asked again, since jobs have pulled in further inputs after the plan. */
bool pt_batch_write_report(struct pt_batch *batch, const struct pt_error *failure,
                           struct pt_error *err)
{
    const char *path = batch->request->report;
    const bool json = is_wanted(batch, path), page = is_wanted(batch, batch->request->html);
    if (!json && !page)
        return true;
    struct pt_arena scratch = {0};
    struct pt_file text;
    const bool ok =
        pt_print_to_memory(&scratch, print_report,
                           &(struct ending){.batch = batch, .failure = failure}, &text, err) &&
        (!json || (pt_batch_note(batch, PT_FOR_REPORT, PT_WRITES, path, err) &&
                   pt_file_replace(path, text.data, text.size, err))) &&
        (!page || write_page(&scratch, batch, &text, err));
    pt_arena_clear(&scratch);
    return ok;
}
