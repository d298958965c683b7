/* Whether a job is up to date, and the hashes that will tell it next time. */
#include "bake/batch/turn.h"
#include "bake/journal.h"
#include "base/limits.h"

#include <string.h>
#include <sys/stat.h>

static struct pt_digest recipe_of(const struct pt_turn *turn)
{
    struct pt_sha256 hash = pt_sha256_begin();
    pt_sha256_add_text(&hash, turn->batch->program.hex);
    pt_sha256_add_text(&hash, turn->batch->renderer.hex);
    pt_sha256_add_text(&hash, turn->survey.marks.settings.hex);
    return pt_sha256_end(&hash);
}

static bool is_unchanged(const char *path, const struct pt_digest *digest)
{
    struct pt_digest now = pt_digest_file(path);
    return pt_digest_same(&now, digest);
}

static bool is_up_to_date(struct pt_turn *turn)
{
    const struct pt_batch_request *request = turn->batch->request;
    const struct pt_record *old = &turn->old;
    bool same = !request->force && pt_digest_same(&old->recipe, &turn->result.record.recipe) &&
                !(old->software && request->device.require_hardware);
    for (size_t i = 0; same && i < old->inputs.count; i++)
        same = is_unchanged(old->inputs.items[i].path, &old->inputs.items[i].digest);
    for (size_t i = 0; same && i < old->outputs.count; i++) {
        struct pt_error stop; /* the bake that follows will meet it too */
        const struct pt_content *output = &old->outputs.items[i];
        const char *path = pt_batch_path(&turn->arena, turn->batch, output->path, &stop);
        same = path && request->may_go_on(&stop) && is_unchanged(path, &output->digest);
    }
    return same;
}

static bool compare(struct pt_turn *turn, bool *up_to_date, struct pt_error *err)
{
    struct pt_batch *batch = turn->batch;
    double began = pt_seconds();
    turn->record_path = pt_format(&turn->arena, err, PT_PRIVATE_FOLDER "/%.32s.record",
                                  turn->survey.marks.identity.hex);
    const char *path =
        turn->record_path ? pt_batch_path(&turn->arena, batch, turn->record_path, err) : NULL;
    if (!path)
        return false;
    turn->old = pt_record_read(&turn->arena, path);
    turn->result.record.recipe = recipe_of(turn);
    *up_to_date = is_up_to_date(turn);
    turn->result.load_seconds = pt_seconds() - began;

    /* A job that is skipped still has its files, of which the plan may not have known all. */
    bool ok = true;
    for (size_t i = 0; ok && *up_to_date && i < turn->old.inputs.count; i++)
        ok =
            pt_batch_note(batch, pt_turn_item(turn), PT_READS, turn->old.inputs.items[i].path, err);
    for (size_t i = 0; ok && *up_to_date && i < turn->old.outputs.count; i++)
        ok = pt_batch_note_output(batch, pt_turn_item(turn), turn->old.outputs.items[i].path, err);
    return ok;
}

/* Planning costs as much as comparing, so the marks from the batch's own plan are tried first. The
 * first job is always planned, since the depfile is named after it. */
bool pt_turn_compare(struct pt_turn *turn, bool *up_to_date, struct pt_error *err)
{
    const struct pt_marks *known = &turn->batch->marks[pt_turn_item(turn)];
    bool marked = turn->position > 0 && known->identity.hex[0];
    turn->survey.marks = *known;
    if (marked && !compare(turn, up_to_date, err))
        return false;
    if (marked && *up_to_date)
        return true;
    if (!pt_turn_plan(turn, err))
        return false;
    /* The preset may have been edited meanwhile. */
    return (marked && pt_digest_same(&known->settings, &turn->survey.marks.settings)) ||
           compare(turn, up_to_date, err);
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
static struct snapshot *take_snapshots(struct pt_turn *turn, struct pt_error *err)
{
    const struct pt_texts *named = &turn->survey.files;
    size_t most = named->count + turn->old.inputs.count, count = 0;
    struct snapshot *snapshots = PT_NEW(&turn->arena, struct snapshot, most + 1, err);
    for (size_t i = 0; snapshots && i < most; i++) {
        const char *path =
            i < named->count ? named->items[i] : turn->old.inputs.items[i - named->count].path;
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

bool pt_turn_load_and_hash(struct pt_turn *turn, struct pt_error *err)
{
    double began = pt_seconds();
    const struct snapshot *snapshots = take_snapshots(turn, err);
    struct timespec reading = file_time_now(turn->batch);
    bool ok = snapshots && pt_turn_load(turn, err);
    for (const struct pt_dependency *file = turn->job->preset->graph.dependencies; ok && file;
         file = file->next)
        ok = pt_contents_add(
            &turn->arena, &turn->result.record.inputs, file->path,
            digest_as_read(file->path, find_snapshot(snapshots, file->path), reading), err);
    turn->result.load_seconds += pt_seconds() - began;
    return ok;
}
