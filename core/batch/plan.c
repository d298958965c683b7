/* Setting a batch up, and keeping its jobs off each other's files. */
#include "batch/state.h"
#include "batch/survey.h"

#include <stdlib.h>
#include <string.h>

struct pt_batch *pt_batch_create(struct pt_arena *arena, const struct pt_batch_request *request,
                                 struct pt_error *err)
{
    struct pt_batch *batch = PT_NEW(arena, struct pt_batch, 1, err);
    if (!batch)
        return NULL;
    *batch = (struct pt_batch){request, .began = pt_seconds(),
                               .lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};
    clock_gettime(CLOCK_REALTIME, &batch->began_at);
    bool ok = (batch->arena = pt_arena_child(arena, err)) &&
              (batch->ledger = pt_ledger_create(batch->arena, err));
    return ok ? batch : NULL;
}

const char *pt_batch_path(struct pt_arena *arena, const struct pt_batch *batch, const char *path,
                          struct pt_error *err)
{
    /* No input lies under a file. */
    const char *folder = batch->request->folder ? batch->request->folder : "/dev/null";
    int length = (int)strlen(folder);
    while (length && folder[length - 1] == '/')
        length--;
    bool here = length == 1 && folder[0] == '.';
    return here ? path : pt_format(arena, err, "%.*s/%s", length, folder, path);
}

static const char *describe(struct pt_arena *arena, const struct pt_batch *batch, size_t item,
                            struct pt_error *err)
{
    static const char *const flags[] = {"--each", "--report", "--html", "--depfile"};
    struct pt_item found;
    if (item >= PT_FOR_LIST)
        return flags[item - PT_FOR_LIST];
    return pt_items_get(arena, &batch->items, item, &found, err)
               ? pt_format(arena, err, "\"%s\"", found.label)
               : NULL;
}

static const char *advice_for(struct pt_arena *arena, const struct pt_batch *batch, size_t one,
                              size_t other)
{
    struct pt_error no_memory;
    struct pt_item a, b;
    if (one >= PT_FOR_LIST || other >= PT_FOR_LIST ||
        !pt_items_get(arena, &batch->items, one, &a, &no_memory) ||
        !pt_items_get(arena, &batch->items, other, &b, &no_memory))
        return "rename one";
    if (strcmp(a.job.name, b.job.name) != 0)
        return "put {name} in the path";
    if (strcmp(a.folders, b.folders) != 0 && !batch->request->keep_folders)
        return "add --keep-folders, which gives each its own file's folder";
    if (strcmp(a.extensions, b.extensions) != 0)
        return "add --keep-extensions, which puts each file's extension into {name}";
    return "bake them into separate folders";
}

static bool refuse_clash(const struct pt_batch *batch, size_t item, enum pt_access access,
                         const char *path, struct pt_clash clash, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const char *own = describe(&scratch, batch, item, err);
    const char *other = own ? describe(&scratch, batch, clash.user - 1, err) : NULL;
    if (!batch->request->folder && access == PT_WRITES)
        path += strlen("/dev/null/");
    if (other && access == clash.access)
        pt_fail(err, PT_BAD_INPUT, "%s and %s would both write \"%s\"; %s", other, own, path,
                advice_for(&scratch, batch, item, clash.user - 1));
    else if (other)
        pt_fail(err, PT_BAD_INPUT,
                "%s would overwrite \"%s\", which is an input of %s; rename the output, or give "
                "another folder with -o",
                access == PT_WRITES ? own : other, path,
                item == clash.user - 1 ? "its own"
                : access == PT_WRITES  ? other
                                       : own);
    pt_arena_clear(&scratch);
    return false;
}

bool pt_batch_note(struct pt_batch *batch, size_t item, enum pt_access access, const char *path,
                   struct pt_error *err)
{
    struct pt_clash clash;
    pthread_mutex_lock(&batch->lock);
    bool ok = pt_ledger_note(batch->ledger, path, (uint32_t)item + 1, access, &clash, err);
    pthread_mutex_unlock(&batch->lock);
    return ok && (!clash.user || refuse_clash(batch, item, access, path, clash, err));
}

bool pt_batch_note_output(struct pt_batch *batch, size_t item, const char *path,
                          struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const char *whole = pt_batch_path(&scratch, batch, path, err);
    bool ok = whole && pt_batch_note(batch, item, PT_WRITES, whole, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_batch_note_claims(struct pt_batch *batch, size_t item, const struct pt_job *job,
                          struct pt_error *err)
{
    for (size_t i = 0; i < job->claim_count; i++) {
        const struct pt_claim *claim = &job->claims[i];
        if (!pt_batch_note_output(batch, item, claim->path, err))
            return pt_locate(err, pt_output_place(claim->output, &claim->output->path));
    }
    return true;
}

void pt_batch_blame(const struct pt_batch *batch, const char *name, struct pt_error *err)
{
    const struct pt_batch_request *request = batch->request;
    for (int i = 0; i < request->each_count; i++)
        if (!strncmp(err->file, "--set ", 6) && !strcmp(err->file + 6, request->each[i].key))
            snprintf(err->file, sizeof err->file, "--each %s", request->each[i].key);
    bool doubt = request->each_count || (request->preset_count > 1 && !err->line);
    if (name && doubt)
        pt_error_set(err, err->status,
                     pt_at(err->file[0] ? err->file : NULL, err->line, err->column), "%s: %s", name,
                     err->message);
}

/* With --keep-going, a job that cannot be planned fails when its turn comes. */
static bool plan_item(struct pt_arena *arena, struct pt_batch *batch, struct pt_weighed *weighed,
                      struct pt_error *err)
{
    struct pt_item item;
    struct pt_survey survey;
    if (!pt_items_get(arena, &batch->items, weighed->item, &item, err))
        return false;
    const struct pt_job *job = pt_job_plan(arena, &item.job, err);
    if (!job) {
        pt_batch_blame(batch, item.job.name, err);
        return batch->request->keep_going && err->status == PT_BAD_INPUT;
    }
    if (!pt_survey_job(job, &item.job, &survey, err))
        return false;
    weighed->cost = survey.cost;
    batch->marks[weighed->item] = survey.marks;
    batch->playbacks[weighed->item] = (struct pt_playback){.frames = job->preset->settings.frames,
                                                           .fps = job->preset->settings.fps};
    survey.marks.identity.hex[16] = '\0';
    weighed->rank = strtoull(survey.marks.identity.hex, NULL, 16);
    for (size_t i = 0; i < survey.files.count; i++)
        if (!pt_batch_note(batch, weighed->item, PT_READS, survey.files.items[i], err))
            return false;
    return pt_batch_note_claims(batch, weighed->item, job, err);
}

static bool note_command_line(struct pt_batch *batch, struct pt_error *err)
{
    const struct pt_items *items = &batch->items;
    bool ok = true;
    for (size_t i = 0; ok && i < items->sources.count; i++) {
        const char *preset = items->sources.items[i];
        if (pt_digest_file(preset).hex[0] && !strcmp(preset, batch->request->presets[i]))
            ok = pt_texts_add(batch->arena, &batch->presets, preset, err) &&
                 pt_batch_note(batch, i * (items->count / items->sources.count), PT_READS, preset,
                               err);
    }
    for (size_t i = 0; ok && i < items->lists.count; i++)
        ok = pt_batch_note(batch, PT_FOR_LIST, PT_READS, items->lists.items[i], err);
    return ok;
}

static bool note_side_files(struct pt_batch *batch, struct pt_error *err)
{
    const char *report = batch->request->report, *html = batch->request->html,
               *depfile = batch->request->depfile;
    return (!report || pt_batch_note(batch, PT_FOR_REPORT, PT_WRITES, report, err)) &&
           (!html || pt_batch_note(batch, PT_FOR_HTML, PT_WRITES, html, err)) &&
           (!depfile || pt_batch_note(batch, PT_FOR_DEPFILE, PT_WRITES, depfile, err));
}

static bool take_shard(struct pt_batch *batch, struct pt_error *err)
{
    const struct pt_batch_request *request = batch->request;
    size_t count = 0;
    if (request->shard_count &&
        !pt_shards_assign(batch->jobs, batch->items.count, request->shard_count, err))
        return false;
    for (size_t i = 0; i < batch->items.count; i++)
        if (batch->jobs[i].shard == request->shard)
            batch->jobs[count++] = batch->jobs[i];
    pthread_mutex_lock(&batch->lock);
    bool ok = !(request->report || request->html || request->depfile) ||
              (batch->results = PT_NEW(batch->arena, struct pt_result, count, err));
    batch->planned = true;
    batch->counts[PT_JOB_NOT_RUN] = batch->job_count = ok ? count : 0;
    pthread_mutex_unlock(&batch->lock);
    return ok;
}

bool pt_batch_plan(struct pt_batch *batch, struct pt_error *err)
{
    bool ok =
        pt_items_expand(batch->arena, batch->request, &batch->items, err) &&
        note_command_line(batch, err) &&
        (batch->marks = PT_NEW(batch->arena, struct pt_job_digests, batch->items.count, err)) &&
        (batch->playbacks = PT_NEW(batch->arena, struct pt_playback, batch->items.count, err)) &&
        (batch->jobs = PT_NEW(batch->arena, struct pt_weighed, batch->items.count, err));
    for (size_t i = 0; ok && i < batch->items.count; i++) {
        struct pt_arena scratch = {0};
        batch->jobs[i].item = i;
        ok = batch->request->may_go_on(err) && plan_item(&scratch, batch, &batch->jobs[i], err);
        pt_arena_clear(&scratch);
    }
    return ok && note_side_files(batch, err) && take_shard(batch, err) &&
           (batch->pool = pt_pool_create(batch->arena, batch->request->threads, err));
}
