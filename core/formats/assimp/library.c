#include "formats/assimp/library.h"

#ifdef PT_HAVE_ASSIMP

#include "base/limits.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Assimp keeps its last error and its logger in globals, so one lock covers all of this. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool loaded;
    __typeof__(aiImportFileEx) *import;
    __typeof__(aiReleaseImport) *release;
    __typeof__(aiGetErrorString) *last_error;
} assimp;

/* One import. Assimp opens each file several times, and is served from memory. */
struct import {
    struct pt_arena arena;
    struct pt_file *files;
    size_t file_count;
    struct pt_error failure; /* the first */
};

struct stream {
    struct aiFile handle;
    struct pt_file file;
    size_t at;
};

static bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static bool load(struct pt_error *err)
{
    if (assimp.loaded)
        return true;
    char name[32];
    snprintf(name, sizeof name, "libassimp.so.%d", PT_ASSIMP_MAJOR);
    void *library = dlopen(name, RTLD_LAZY);
    if (!library)
        library = dlopen("libassimp.so", RTLD_LAZY);
    if (!library || !find_function(library, "aiImportFileEx", &assimp.import) ||
        !find_function(library, "aiReleaseImport", &assimp.release) ||
        !find_function(library, "aiGetErrorString", &assimp.last_error))
        return pt_fail(err, PT_FAILED,
                       "this format needs Assimp (%s); install libassimp%d, or export the mesh as "
                       "OBJ",
                       dlerror(), PT_ASSIMP_MAJOR);
    assimp.loaded = true;
    return true;
}

void pt_assimp_warm_up(void)
{
    struct pt_error told_later;
    pthread_mutex_lock(&lock);
    load(&told_later);
    pthread_mutex_unlock(&lock);
}

static size_t stream_read(struct aiFile *handle, char *out, size_t size, size_t count)
{
    struct stream *stream = (struct stream *)handle;
    count = size ? PT_MIN(count, (stream->file.size - stream->at) / size) : 0;
    if (count)
        memcpy(out, stream->file.data + stream->at, size * count);
    stream->at += size * count;
    return count;
}

static size_t stream_tell(struct aiFile *handle)
{
    return ((struct stream *)handle)->at;
}

static size_t stream_size(struct aiFile *handle)
{
    return ((struct stream *)handle)->file.size;
}

static enum aiReturn stream_seek(struct aiFile *handle, size_t offset, enum aiOrigin origin)
{
    struct stream *stream = (struct stream *)handle;
    if (origin != aiOrigin_SET)
        offset += origin == aiOrigin_CUR ? stream->at : stream->file.size;
    if (offset > stream->file.size)
        return aiReturn_FAILURE;
    stream->at = offset;
    return aiReturn_SUCCESS;
}

static const struct pt_file *find_file(struct import *import, const char *path,
                                       struct pt_error *err)
{
    for (size_t i = 0; i < import->file_count; i++)
        if (strcmp(import->files[i].path, path) == 0)
            return &import->files[i];
    path = pt_format(&import->arena, err, "%s", path);
    if (!path || !PT_RESERVE(&import->arena, import->files, import->file_count + 1, err) ||
        !pt_file_read(&import->arena, path, PT_MAX_FILE_BYTES, &import->files[import->file_count],
                      err))
        return NULL;
    return &import->files[import->file_count++];
}

static struct aiFile *stream_open(struct aiFileIO *system, const char *path, const char *mode)
{
    (void)mode;
    struct import *import = (struct import *)system->UserData;
    struct pt_error error;
    const struct pt_file *file = find_file(import, path, &error);
    struct stream *stream = file ? PT_NEW(&import->arena, struct stream, 1, &error) : NULL;
    if (!stream) {
        if (!import->failure.status)
            import->failure = error;
        return NULL;
    }
    stream->handle = (struct aiFile){.ReadProc = stream_read,
                                     .TellProc = stream_tell,
                                     .FileSizeProc = stream_size,
                                     .SeekProc = stream_seek};
    stream->file = *file;
    return &stream->handle;
}

static void stream_close(struct aiFileIO *system, struct aiFile *handle)
{
    (void)system;
    pt_free(handle);
}

struct owner {
    const struct aiScene *scene;
};

static void release_scene(void *owner)
{
    pthread_mutex_lock(&lock);
    assimp.release(((struct owner *)owner)->scene);
    pthread_mutex_unlock(&lock);
}

/* Assimp quotes the file's own bytes in some messages. */
static bool explain_failure(const struct import *import, struct pt_error *err)
{
    char reason[400];
    snprintf(reason, sizeof reason, "%s", assimp.last_error());
    for (char *at = reason; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    if (strstr(reason, "bad_alloc"))
        return pt_fail(err, PT_FAILED, "out of memory in Assimp; simplify the mesh, or allow more");
    if (import->failure.status && strstr(reason, "referenced file"))
        return pt_fail(err, import->failure.status, "the mesh needs another file: %s",
                       import->failure.message);
    return pt_fail(err, PT_BAD_INPUT,
                   "cannot read the mesh (Assimp says: %s); see that the file is whole and that "
                   "its extension is right, or export it again",
                   reason);
}

static bool import_locked(struct import *import, struct owner *owner, struct pt_error *err)
{
    if (!load(err))
        return false;
    struct aiFileIO system = {stream_open, stream_close, (char *)import};
    owner->scene = assimp.import(import->files[0].path, 0, &system);
    if (owner->scene)
        pt_on_free(owner, release_scene);
    return owner->scene || explain_failure(import, err);
}

const struct aiScene *pt_assimp_import(struct pt_arena *arena, const struct pt_file *file,
                                       const struct pt_read_options *options, struct pt_error *err)
{
    struct owner *owner = PT_NEW(arena, struct owner, 1, err);
    struct import import = {.file_count = 1};
    import.files = owner ? pt_copy(&import.arena, file, 1, sizeof *file, err) : NULL;
    if (!import.files)
        return NULL;
    pthread_mutex_lock(&lock);
    bool ok = import_locked(&import, owner, err);
    pthread_mutex_unlock(&lock);
    for (size_t i = 1; ok && options->file_read && i < import.file_count; i++)
        ok = options->file_read(options->context, import.files[i].path, true, err);
    pt_arena_clear(&import.arena);
    return ok ? owner->scene : NULL;
}

#else

void pt_assimp_warm_up(void)
{
}

#endif
