/* What an earlier bake wrote and this one does not. Frames, UDIM tiles and mips go; other files
 * stay, and the new record remembers them. */
#include "bake/journal.h"
#include "bake/path.h"
#include "batch/job_run.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct leftovers {
    struct pt_job_run *run;
    struct pt_table judged, remembered; /* paths under the output folder */
    const char *first_staying;
    size_t staying;
};

static bool is_mip_of_output(const struct pt_job_run *run, const char *path)
{
    const char *extension = pt_path_extension(path), *digits = extension;
    while (digits > path && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    if (digits == extension || digits - path < 4 || strncmp(digits - 4, "_mip", 4) != 0)
        return false;
    char top[PT_MAX_PATH_BYTES + 1];
    snprintf(top, sizeof top, "%.*s%s", (int)(digits - 4 - path), path, extension);
    return pt_contents_find(&run->result.record.outputs, top) != NULL;
}

static bool is_left_over(const struct pt_job_run *run, const char *path)
{
    return !pt_contents_find(&run->result.record.outputs, path) &&
           (pt_is_beyond_sequence(run->job, path) || is_mip_of_output(run, path));
}

/* It goes if it has the `written` digest, which is NULL for what this preset is not known to have
 * written. */
static bool judge(struct leftovers *leftovers, const char *path, const struct pt_digest *written,
                  struct pt_error *err)
{
    struct pt_job_run *run = leftovers->run;
    const char *whole = pt_batch_path(&run->arena, run->batch, path, err);
    int32_t *times = whole ? pt_table_at(&leftovers->judged, path, strlen(path), err) : NULL;
    if (!times || ++*times > 0 || access(whole, F_OK))
        return times != NULL;
    pthread_mutex_lock(&run->batch->lock);
    bool needed =
        pt_ledger_is_needed(run->batch->ledger, whole, (uint32_t)pt_job_run_item(run) + 1);
    pthread_mutex_unlock(&run->batch->lock);
    const struct pt_digest now =
        written && !needed ? pt_digest_file(whole) : (struct pt_digest){""};
    if (now.hex[0] && pt_digest_same(&now, written)) {
        pt_say(&run->monitor, PT_DETAIL, (struct pt_place){0}, "\"%s\" is left over, and goes",
               whole);
        return pt_stage_retire(run->stage, path, err);
    }
    if (!needed && !leftovers->staying++)
        leftovers->first_staying = whole;
    return true;
}

static bool judge_record(struct leftovers *leftovers, const struct pt_record *record, bool own,
                         struct pt_error *err)
{
    for (size_t i = 0; i < record->outputs.count; i++) {
        const struct pt_content *file = &record->outputs.items[i];
        if (is_left_over(leftovers->run, file->path) &&
            !judge(leftovers, file->path, own ? &file->digest : NULL, err))
            return false;
    }
    return true;
}

static bool remember_files(struct leftovers *leftovers, const struct pt_contents *files,
                           struct pt_error *err)
{
    struct pt_job_run *run = leftovers->run;
    struct pt_record *record = &run->result.record;
    for (const struct pt_content *file = files->items; file && file < files->items + files->count;
         file++) {
        if (pt_contents_find(&record->outputs, file->path) || is_left_over(run, file->path))
            continue;
        const char *whole = pt_batch_path(&run->arena, run->batch, file->path, err);
        int32_t *times =
            whole ? pt_table_at(&leftovers->remembered, file->path, strlen(file->path), err) : NULL;
        if (!times || (++*times == 0 && !access(whole, F_OK) &&
                       !pt_contents_add(
                           &run->arena, &record->earlier,
                           (struct pt_content){.path = file->path, .digest = file->digest}, err)))
            return false;
    }
    return true;
}

/* Of a record that the new one replaces. */
static bool remember(struct leftovers *leftovers, const struct pt_record *record,
                     struct pt_error *err)
{
    return remember_files(leftovers, &record->outputs, err) &&
           remember_files(leftovers, &record->earlier, err);
}

/* By any spelling. One that is no longer where it was, and has the same name, has moved. */
static bool is_same_preset(const char *was, const char *is)
{
    struct stat old, now;
    if (!was || !strcmp(was, is))
        return was != NULL;
    if (stat(was, &old))
        return !strcmp(pt_path_name(was), pt_path_name(is));
    return !stat(is, &now) && old.st_dev == now.st_dev && old.st_ino == now.st_ino;
}

/* One that this preset had under another first output gives way to the new one. */
static bool judge_other_record(struct leftovers *leftovers, const char *path, struct pt_error *err)
{
    struct pt_job_run *run = leftovers->run;
    const char *inside = path + strlen(path) - strlen(run->record_path);
    const struct pt_record record = pt_record_read(&run->arena, path);
    const bool own = is_same_preset(record.preset, run->item.preset);
    const bool superseded = own &&
                            !strncmp(inside, PT_PRIVATE_FOLDER "/", sizeof PT_PRIVATE_FOLDER) &&
                            strcmp(inside, run->record_path) != 0;
    return judge_record(leftovers, &record, own, err) &&
           (!superseded ||
            (remember(leftovers, &record, err) && pt_stage_retire(run->stage, inside, err)));
}

/* An importer takes whatever frames follow ours, with or without a record of them. */
static bool judge_next_frames(struct leftovers *leftovers, const struct pt_output *output,
                              struct pt_error *err)
{
    struct pt_job_run *run = leftovers->run;
    for (int frame = run->job->preset->settings.frames;
         output->every_frame && pt_pattern_has(output->path, "{frame}"); frame++) {
        const char *path = pt_job_path(&run->arena, run->job, output->path, frame, 0, err);
        const char *whole = path ? pt_batch_path(&run->arena, run->batch, path, err) : NULL;
        if (!whole || access(whole, F_OK) || !is_left_over(run, path))
            return whole != NULL;
        if (!judge(leftovers, path, NULL, err))
            return false;
    }
    return true;
}

bool pt_job_run_clear_leftovers(struct pt_job_run *run, struct pt_error *err)
{
    struct leftovers leftovers = {
        .run = run, .judged.arena = &run->arena, .remembered.arena = &run->arena};
    bool ok =
        judge_record(&leftovers, &run->old,
                     !run->old.preset || is_same_preset(run->old.preset, run->item.preset), err) &&
        remember(&leftovers, &run->old, err);
    for (size_t i = 0; ok && i < run->others.count; i++)
        ok = judge_other_record(&leftovers, run->others.items[i], err);
    for (int i = 0; ok && i < run->job->output_count; i++)
        ok = judge_next_frames(&leftovers, &run->job->outputs[i], err);
    if (ok && leftovers.staying)
        pt_say(&run->monitor, PT_WARNING, (struct pt_place){0},
               "%zu old file%s, from \"%s\" on, may be taken for part of this bake, but this "
               "preset is not known to have left them so; remove them if they are not wanted",
               leftovers.staying, leftovers.staying == 1 ? "" : "s", leftovers.first_staying);
    return ok;
}
