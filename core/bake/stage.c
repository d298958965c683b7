#include "bake/stage.h"

#include "bake/journal.h"
#include "base/file.h"
#include "base/glob.h"
#include "base/replace.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct stage_entry {
    struct pt_staged file; /* first, so that each can be cast to the other */
    const char *temporary, *final;
    struct stage_entry *next;
};

struct pt_stage {
    pthread_mutex_t lock;
    struct pt_arena arena;
    const char *folder;
    struct pt_journal *journal;
    struct stage_entry *first, *last, *uncommitted;
    struct pt_texts retired;
};

static void remove_temporaries(const struct pt_stage *stage)
{
    for (const struct stage_entry *entry = stage->uncommitted; entry; entry = entry->next)
        unlink(entry->temporary);
}

static void release_stage(void *memory)
{
    struct pt_stage *stage = memory;
    for (struct stage_entry *entry = stage->first; entry; entry = entry->next)
        if (entry->file.stream)
            fclose(entry->file.stream);
    remove_temporaries(stage);
    pt_arena_clear(&stage->arena);
    pthread_mutex_destroy(&stage->lock);
}

struct pt_stage *pt_stage_create(struct pt_arena *arena, const char *folder, struct pt_error *err)
{
    struct pt_stage *stage = PT_NEW(arena, struct pt_stage, 1, err);
    if (!stage)
        return NULL;
    stage->folder = folder;
    pthread_mutex_init(&stage->lock, NULL);
    pt_on_free(stage, release_stage);
    stage->journal = pt_journal_open(&stage->arena, folder, err);
    return stage->journal ? stage : NULL;
}

static const char *in_folder(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    return path ? pt_format(&stage->arena, err, "%s/%s", stage->folder, path) : NULL;
}

static struct stage_entry *add_entry(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    struct pt_arena *arena = &stage->arena;
    struct stage_entry *entry = PT_NEW(arena, struct stage_entry, 1, err);
    if (!entry || !(entry->final = in_folder(stage, path, err)))
        return NULL;
    entry->temporary = in_folder(stage, pt_journal_add(arena, stage->journal, path, err), err);
    if (!entry->temporary)
        return NULL;
    entry->file.path = entry->final + strlen(stage->folder) + 1;
    if (stage->last) {
        stage->last->next = entry;
        stage->last->file.next = &entry->file;
    } else {
        stage->first = entry;
    }
    if (!stage->uncommitted)
        stage->uncommitted = entry;
    return stage->last = entry;
}

static bool open_entry(struct stage_entry *entry, struct pt_error *err)
{
    entry->file.stream = fopen(entry->temporary, "w+bxe");
    if (!entry->file.stream && (errno == ENOENT || errno == ENOTDIR)) {
        if (!pt_make_parents(entry->final, err))
            return false;
        entry->file.stream = fopen(entry->temporary, "w+bxe");
    }
    return entry->file.stream || pt_unwritable(entry->final, err);
}

struct pt_staged *pt_stage_open(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    pthread_mutex_lock(&stage->lock);
    struct stage_entry *entry = add_entry(stage, path, err);
    bool ok = entry && open_entry(entry, err);
    pthread_mutex_unlock(&stage->lock);
    return ok ? &entry->file : NULL;
}

bool pt_stage_close(struct pt_staged *file, bool written, struct pt_error *err)
{
    const struct stage_entry *entry = (struct stage_entry *)file;
    bool failed = ferror(file->stream);
    failed |= fclose(file->stream) != 0;
    file->stream = NULL;
    if (failed)
        return pt_unwritable(entry->final, err);
    if (!written)
        return false;
    file->digest = pt_digest_file(entry->temporary);
    return file->digest.hex[0] || pt_unwritable(entry->final, err);
}

bool pt_stage_retire(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    const char *whole = in_folder(stage, path, err);
    return whole && pt_texts_add(&stage->arena, &stage->retired, whole, err);
}

/* What would stop the renaming halfway. */
static bool check_name(const char *path, struct pt_error *err)
{
    struct stat status;
    if (lstat(path, &status))
        return errno == ENOENT || pt_unwritable(path, err);
    return !S_ISDIR(status.st_mode) ||
           pt_fail(err, PT_FAILED, "cannot write \"%s\": a folder has that name", path);
}

bool pt_stage_commit(struct pt_stage *stage, struct pt_error *err)
{
    for (const struct stage_entry *entry = stage->uncommitted; entry; entry = entry->next)
        if (!check_name(entry->final, err))
            return false;
    for (size_t i = 0; i < stage->retired.count; i++)
        unlink(stage->retired.items[i]);
    for (; stage->uncommitted; stage->uncommitted = stage->uncommitted->next)
        if (rename(stage->uncommitted->temporary, stage->uncommitted->final))
            return pt_unwritable(stage->uncommitted->final, err);
    return true;
}

const struct pt_staged *pt_stage_files(const struct pt_stage *stage)
{
    return stage->first ? &stage->first->file : NULL;
}

void pt_stage_abandon(struct pt_stage *stage)
{
    pthread_mutex_lock(&stage->lock);
    remove_temporaries(stage);
    pt_journal_remove(stage->journal);
}
