#include "bake/stage.h"

#include "base/file.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

struct entry {
    struct pt_staged file; /* first, so that each can be cast to the other */
    const char *temporary, *final;
    struct entry *next;
};

struct pt_stage {
    pthread_mutex_t lock;
    struct pt_arena arena;
    const char *folder;
    struct entry *entries;
    size_t count;
};

static void release_stage(void *memory)
{
    struct pt_stage *stage = memory;
    for (struct entry *entry = stage->entries; entry; entry = entry->next) {
        if (entry->file.stream)
            fclose(entry->file.stream);
        unlink(entry->temporary);
    }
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
    return stage;
}

static struct entry *add_entry(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    struct pt_arena *arena = &stage->arena;
    struct entry *entry = PT_NEW(arena, struct entry, 1, err);
    if (!entry || !(entry->final = pt_format(arena, err, "%s/%s", stage->folder, path)))
        return NULL;
    int folder = (int)(pt_path_name(entry->final) - entry->final);
    entry->temporary = pt_format(arena, err, "%.*s.proctex-%ld-%zu.tmp", folder, entry->final,
                                 (long)getpid(), stage->count);
    if (!entry->temporary)
        return NULL;
    entry->file.path = entry->final + strlen(stage->folder) + 1;
    entry->next = stage->entries;
    stage->entries = entry;
    stage->count++;
    return entry;
}

static bool unwritable(const struct entry *entry, struct pt_error *err)
{
    return pt_fail(err, PT_FAILED, "cannot write \"%s\": %s", entry->final, strerror(errno));
}

struct pt_staged *pt_stage_open(struct pt_stage *stage, const char *path, struct pt_error *err)
{
    pthread_mutex_lock(&stage->lock);
    struct entry *entry = add_entry(stage, path, err);
    pthread_mutex_unlock(&stage->lock);
    if (!entry || !pt_make_parents(entry->final, err))
        return NULL;
    entry->file.stream = fopen(entry->temporary, "w+be");
    return entry->file.stream || unwritable(entry, err) ? &entry->file : NULL;
}

bool pt_stage_close(struct pt_staged *file, bool written, struct pt_error *err)
{
    bool failed = ferror(file->stream);
    failed |= fclose(file->stream) != 0;
    file->stream = NULL;
    return failed ? unwritable((struct entry *)file, err) : written;
}

bool pt_stage_commit(struct pt_stage *stage, struct pt_error *err)
{
    for (; stage->entries; stage->entries = stage->entries->next)
        if (rename(stage->entries->temporary, stage->entries->final))
            return unwritable(stage->entries, err);
    return true;
}

size_t pt_stage_count(const struct pt_stage *stage)
{
    return stage->count;
}
