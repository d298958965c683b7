/* Whether a job is up to date, and the hashes that will tell it next time. */
#include "bake/journal.h"
#include "base/limits.h"
#include "batch/job_run.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct pt_digest recipe_of(const struct pt_job_run *run)
{
    struct pt_sha256 hash = pt_sha256_begin();
    pt_sha256_add_text(&hash, run->batch->program.hex);
    pt_sha256_add_text(&hash, run->batch->renderer.hex);
    pt_sha256_add_text(&hash, run->survey.marks.settings.hex);
    return pt_sha256_end(&hash);
}

static bool is_unchanged(const char *path, const struct pt_digest *digest)
{
    struct pt_digest now = pt_digest_file(path);
    return pt_digest_same(&now, digest);
}

static bool is_up_to_date(struct pt_job_run *run)
{
    const struct pt_batch_request *request = run->batch->request;
    const struct pt_record *old = &run->old;
    bool same = !request->force && pt_digest_same(&old->recipe, &run->result.record.recipe) &&
                !(old->software && request->device.require_hardware);
    for (size_t i = 0; same && i < old->inputs.count; i++) {
        const struct pt_content *input = &old->inputs.items[i];
        same = pt_content_is_missing(input) ? access(input->path, F_OK) != 0
                                            : is_unchanged(input->path, &input->digest);
    }
    for (size_t i = 0; same && i < old->outputs.count; i++) {
        struct pt_error stop; /* the bake that follows will meet it too */
        const struct pt_content *output = &old->outputs.items[i];
        const char *path = pt_batch_path(&run->arena, run->batch, output->path, &stop);
        same = path && request->may_go_on(&stop) && is_unchanged(path, &output->digest);
    }
    return same;
}

static bool compare(struct pt_job_run *run, bool *up_to_date, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    double began = pt_seconds();
    run->record_path = pt_format(&run->arena, err, PT_PRIVATE_FOLDER "/%.32s.record",
                                 run->survey.marks.identity.hex);
    const char *path =
        run->record_path ? pt_batch_path(&run->arena, batch, run->record_path, err) : NULL;
    if (!path)
        return false;
    run->old = pt_record_read(&run->arena, path);
    run->result.record.recipe = recipe_of(run);
    *up_to_date = is_up_to_date(run);
    run->result.load_seconds = pt_seconds() - began;

    /* A job that is skipped still has its files, of which the plan may not have known all. */
    bool ok = true;
    for (size_t i = 0; ok && *up_to_date && i < run->old.inputs.count; i++)
        ok = pt_batch_note(batch, pt_job_run_item(run), PT_READS, run->old.inputs.items[i].path,
                           err);
    for (size_t i = 0; ok && *up_to_date && i < run->old.outputs.count; i++)
        ok = pt_batch_note_output(batch, pt_job_run_item(run), run->old.outputs.items[i].path, err);
    return ok;
}

/* Planning costs as much as comparing, so the marks from the batch's own plan are tried first. The
 * first job is always planned, since the depfile is named after it. */
bool pt_job_run_compare(struct pt_job_run *run, bool *up_to_date, struct pt_error *err)
{
    const struct pt_job_digests *known = &run->batch->marks[pt_job_run_item(run)];
    bool marked = run->position > 0 && known->identity.hex[0];
    run->survey.marks = *known;
    if (marked && !compare(run, up_to_date, err))
        return false;
    if (marked && *up_to_date)
        return true;
    if (!pt_job_run_plan(run, err))
        return false;
    /* The preset may have been edited meanwhile. */
    return (marked && pt_digest_same(&known->settings, &run->survey.marks.settings)) ||
           compare(run, up_to_date, err);
}

/* Files are stamped by a clock that ticks every few milliseconds. Once it has passed the batch's
 * start, all that was written before the batch has an earlier stamp than the time returned, and all
 * that is written from now on has not. */
static struct timespec file_time_now(const struct pt_batch *batch)
{
    struct timespec now;
    for (int waited = 0; waited < 40; waited++) {
        clock_gettime(CLOCK_REALTIME_COARSE, &now);
        if (pt_time_before(batch->began_at, now))
            break;
        nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
    }
    return now;
}

/* An input as it was before the job read it. */
struct snapshot {
    const char *path;
    struct stat status;
    struct pt_digest digest;
};

static const struct snapshot *find_snapshot(const struct snapshot *snapshots, const char *path)
{
    while (snapshots->path && strcmp(snapshots->path, path) != 0)
        snapshots++;
    return snapshots->path ? snapshots : NULL;
}

/* Of the files that the preset names, and those that they pulled in last time. */
static struct snapshot *take_snapshots(struct pt_job_run *run, struct pt_error *err)
{
    const struct pt_texts *named = &run->survey.files;
    size_t most = named->count + run->old.inputs.count, count = 0;
    struct snapshot *snapshots = PT_NEW(&run->arena, struct snapshot, most + 1, err);
    for (size_t i = 0; snapshots && i < most; i++) {
        const char *path =
            i < named->count ? named->items[i] : run->old.inputs.items[i - named->count].path;
        if (find_snapshot(snapshots, path) || stat(path, &snapshots[count].status))
            continue;
        /* It will be refused, and hashing it would only delay that. */
        if ((size_t)snapshots[count].status.st_size > PT_MAX_FILE_BYTES)
            continue;
        snapshots[count].digest = pt_digest_file(path);
        snapshots[count++].path = path;
    }
    return snapshots;
}

/* The digest of what the job has read, or unknown if the file may have changed meanwhile. A
 * snapshot needs no clock, so a file server whose clock is ahead costs at most one bake more. */
static struct pt_digest digest_as_read(const char *path, const struct snapshot *before,
                                       struct timespec began)
{
    struct pt_digest digest = before ? before->digest : pt_digest_file(path);
    struct stat now;
    if (stat(path, &now))
        return (struct pt_digest){""};
    bool untouched = before ? now.st_ino == before->status.st_ino &&
                                  !pt_time_before(before->status.st_ctim, now.st_ctim)
                            : pt_time_before(now.st_ctim, began);
    return untouched ? digest : (struct pt_digest){""};
}

bool pt_job_run_load_and_hash(struct pt_job_run *run, struct pt_error *err)
{
    double began = pt_seconds();
    const struct snapshot *snapshots = take_snapshots(run, err);
    struct timespec reading = file_time_now(run->batch);
    bool ok = snapshots && pt_job_run_load(run, err);
    for (const struct pt_dependency *file = run->job->preset->graph.dependencies; ok && file;
         file = file->next)
        ok = pt_contents_add(
            &run->arena, &run->result.record.inputs,
            (struct pt_content){.path = file->path,
                                .digest = file->missing
                                              ? (struct pt_digest){PT_MISSING_INPUT}
                                              : digest_as_read(file->path,
                                                               find_snapshot(snapshots, file->path),
                                                               reading)},
            err);
    for (size_t i = 0; ok && i < run->job->claim_count; i++) {
        const struct pt_claim *claim = &run->job->claims[i];
        ok = !claim->implied || pt_job_run_may_replace(run, claim->path, true, NULL, err) ||
             pt_locate(err, pt_output_place(claim->output, &claim->output->path));
    }
    run->result.load_seconds += pt_seconds() - began;
    return ok;
}
