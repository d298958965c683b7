/* Which of the files that are there already a job may replace. */
#include "bake/journal.h"
#include "batch/job_run.h"
#include "formats/authorship.h"
#include "formats/gltf/uri.h"
#include "formats/scene_file.h"

#include <string.h>
#include <sys/stat.h>

static int32_t *writer_of(struct pt_batch *batch, const struct pt_content *file,
                          struct pt_error *err)
{
    struct pt_sha256 hash = pt_sha256_begin();
    pt_sha256_add_text(&hash, file->path);
    pt_sha256_add_text(&hash, file->digest.hex);
    return pt_table_at(&batch->writers, pt_sha256_end(&hash).hex, 32, err);
}

static bool index_files(struct pt_batch *batch, const struct pt_contents *files, size_t record,
                        struct pt_error *err)
{
    for (size_t i = 0; i < files->count; i++) {
        int32_t *writer = writer_of(batch, &files->items[i], err);
        if (!writer)
            return false;
        *writer = (int32_t)record;
    }
    return true;
}

static bool index_records(struct pt_batch *batch, struct pt_error *err)
{
    batch->writers.arena = batch->arena;
    const char *folder = pt_batch_path(batch->arena, batch, PT_PRIVATE_FOLDER "/", err);
    bool ok = folder && pt_glob_in(batch->arena, folder, "*.record", &batch->records, err);
    for (size_t i = 0; ok && i < batch->records.count; i++) {
        struct pt_arena scratch = {0};
        const struct pt_record record = pt_record_read(&scratch, batch->records.items[i]);
        ok = index_files(batch, &record.earlier, i, err) &&
             index_files(batch, &record.outputs, i, err);
        pt_arena_clear(&scratch);
    }
    return ok;
}

/* A job's record is named after its first output, so after a change of that, it is another. */
static bool find_in_records(struct pt_job_run *run, const struct pt_content *file, bool *found,
                            struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    const struct pt_content *listed = pt_contents_find(&run->old.outputs, file->path);
    if ((*found = listed && pt_digest_same(&listed->digest, &file->digest)))
        return true;
    pthread_mutex_lock(&batch->lock);
    const int32_t *writer =
        batch->writers.arena || index_records(batch, err) ? writer_of(batch, file, err) : NULL;
    *found = writer && *writer >= 0;
    bool ok = writer && (!*found || pt_texts_add_once(&run->arena, &run->others,
                                                      batch->records.items[*writer], err));
    pthread_mutex_unlock(&batch->lock);
    return ok;
}

/* Empty if it cannot be read. */
static struct pt_file read_old(struct pt_arena *scratch, const struct pt_job_run *run,
                               const char *path)
{
    struct pt_error ignored;
    struct pt_file file;
    const char *whole = pt_batch_path(scratch, run->batch, path, &ignored);
    bool read =
        whole && pt_read_referenced(scratch, &(struct pt_read_options){0}, whole, &file, &ignored);
    return read ? file : (struct pt_file){path, "", 0};
}

/* Buffers and copies of textures have no marks of ours. They go with the .gltf that is being
 * replaced, or with our .mtl, if that names them. */
static bool goes_with(struct pt_arena *scratch, const struct pt_job_run *run, const char *path,
                      const char *owner)
{
    const bool gltf = pt_path_has_extension(owner, ".gltf");
    if ((!gltf && !pt_path_has_extension(owner, ".mtl")) ||
        strncmp(path, owner, pt_path_extension(owner) - owner) != 0)
        return false;
    struct pt_error ignored;
    const struct pt_file old = read_old(scratch, run, owner);
    const char *name =
        gltf ? pt_uri_of_path(scratch, pt_path_name(path), &ignored) : pt_path_name(path);
    return name && strstr(old.data, name) &&
           (gltf ? strstr(old.data, "\n  \"buffers\": [\n    {\n") != NULL : pt_is_our_work(&old));
}

static bool is_ours(const struct pt_job_run *run, const char *path, bool baked)
{
    struct pt_arena scratch = {0};
    const struct pt_file old = read_old(&scratch, run, path);
    bool ours = pt_is_our_work(&old);
    for (const struct pt_staged *file = baked ? pt_stage_files(run->stage) : NULL; !ours && file;
         file = file->next)
        ours = goes_with(&scratch, run, path, file->path);
    pt_arena_clear(&scratch);
    return ours;
}

struct referrer {
    struct pt_batch *batch;
    size_t item;
};

/* A clash is refused when the writer's turn comes. */
static bool note_reference(void *context, const char *path, bool found, struct pt_error *err)
{
    const struct referrer *referrer = context;
    return !found || pt_batch_note(referrer->batch, referrer->item, PT_READS, path, err) ||
           err->status == PT_BAD_INPUT;
}

/* A job that cannot be planned or read fails in its own turn. */
static bool note_references_of(struct pt_arena *scratch, struct referrer referrer,
                               struct pt_table *seen, struct pt_error *err)
{
    struct pt_item item;
    struct pt_survey survey;
    const struct pt_job *job =
        pt_items_get(scratch, &referrer.batch->items, referrer.item, &item, err)
            ? pt_job_plan(scratch, &item.job, err)
            : NULL;
    if (!job || !pt_survey_job(job, &item.job, &survey, err))
        return err->status == PT_BAD_INPUT;
    const struct pt_read_options options = {.file_read = note_reference, .context = &referrer};
    for (size_t i = 0; i < survey.files.count; i++) {
        const char *path = survey.files.items[i];
        int32_t *times = pt_table_at(seen, path, strlen(path), err);
        if (!times)
            return false;
        /* A pipe can be read only once. */
        struct stat status;
        if (++*times == 0 && !stat(path, &status) && S_ISREG(status.st_mode) &&
            !pt_scene_read(scratch, path, &options, &(struct pt_scene){0}, err) &&
            err->status != PT_BAD_INPUT)
            return false;
    }
    return true;
}

/* The file may be a texture of a job that has not been loaded yet, or of another shard's. Finding
 * that out reads every mesh, so it is put off until a file of the user's is at stake. */
static bool note_all_references(struct pt_batch *batch, struct pt_error *err)
{
    struct pt_arena arena = {0};
    struct pt_table seen = {.arena = &arena};
    bool ok = true;
    for (size_t i = 0; ok && !batch->has_references && i < batch->items.count; i++) {
        struct pt_arena scratch = {0};
        ok = batch->request->may_go_on(err) &&
             note_references_of(&scratch, (struct referrer){batch, i}, &seen, err);
        pt_arena_clear(&scratch);
    }
    batch->has_references = ok;
    pt_arena_clear(&arena);
    return ok;
}

bool pt_job_run_may_replace(struct pt_job_run *run, const char *path, bool implied,
                            const struct pt_staged *fresh, struct pt_error *err)
{
    const char *whole = pt_batch_path(&run->arena, run->batch, path, err);
    if (!whole)
        return false;
    const struct pt_content old = {.path = path, .digest = pt_digest_file(whole)};
    bool recorded = false;
    if (old.digest.hex[0] && !find_in_records(run, &old, &recorded, err))
        return false;
    if (!old.digest.hex[0] || recorded || (fresh && pt_digest_same(&old.digest, &fresh->digest)))
        return true;
    if (!implied)
        return run->batch->items.count == 1 || run->batch->has_references ||
               is_ours(run, path, false) || note_all_references(run->batch, err);
    /* Whether a buffer is ours shows only beside its .gltf. */
    return (!fresh && pt_path_has_extension(path, ".bin")) || is_ours(run, path, fresh) ||
           pt_fail(
               err, PT_BAD_INPUT,
               "an output brings \"%s\" with it, but a file of that name is there, and proctex did "
               "not write it; move that, rename the output, or give another folder with -o",
               whole);
}
