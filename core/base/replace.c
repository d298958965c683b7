#include "base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each further try takes another process that removes the file, or its folder, at just the wrong
 * moment. */
enum { MAX_TRIES = 100 };

bool pt_unwritable(const char *path, struct pt_error *err)
{
    return pt_fail(err, PT_FAILED, "cannot write \"%s\": %s", path, strerror(errno));
}

bool pt_write_all(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

int pt_open_locked(const char *path, struct pt_error *err)
{
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        int descriptor = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != ENOENT && errno != ENOTDIR)
            break;
        if (descriptor < 0) {
            if (!pt_make_parents(path, err))
                return -1;
            errno = ENOENT;
            continue;
        }
        /* On a file system without locks this fails, and so does everyone else's. */
        flock(descriptor, LOCK_EX);
        struct stat held, named;
        if (!fstat(descriptor, &held) && !stat(path, &named) && held.st_ino == named.st_ino)
            return descriptor;
        close(descriptor);
    }
    pt_unwritable(path, err);
    return -1;
}

static bool write_through(const char *path, const void *bytes, size_t size, struct pt_error *err)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return pt_unwritable(path, err);
    bool ok = pt_write_all(descriptor, bytes, size) || pt_unwritable(path, err);
    close(descriptor);
    return ok;
}

bool pt_file_replace(const char *path, const void *bytes, size_t size, struct pt_error *err)
{
    struct stat status;
    if (!lstat(path, &status) && !S_ISREG(status.st_mode))
        return write_through(path, bytes, size, err);
    struct pt_arena scratch = {0};
    const char *name = pt_path_name(path);
    char *temporary =
        pt_format(&scratch, err, "%.*s.proctex-%s.tmp", (int)(name - path), path, name);
    int descriptor = temporary ? pt_open_locked(temporary, err) : -1;
    bool ok = descriptor >= 0;
    if (ok) {
        /* A network file system tells of a full disk only when a descriptor is closed. */
        ok = (!ftruncate(descriptor, 0) && pt_write_all(descriptor, bytes, size) &&
              !close(dup(descriptor)) && !rename(temporary, path)) ||
             pt_unwritable(path, err);
        if (!ok)
            unlink(temporary);
        close(descriptor);
    }
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_print_to_memory(struct pt_arena *arena, pt_printer *print, const void *context,
                        struct pt_file *file, struct pt_error *err)
{
    char *text = NULL;
    *file = (struct pt_file){0};
    FILE *stream = open_memstream(&text, &file->size);
    if (!stream)
        return pt_fail(err, PT_FAILED, "out of memory");
    bool ok = print(stream, context, err), failed = ferror(stream);
    failed |= fclose(stream) != 0;
    ok = ok && (failed ? pt_fail(err, PT_FAILED, "out of memory")
                       : (file->data = pt_copy(arena, text, file->size + 1, 1, err)) != NULL);
    free(text);
    return ok;
}

bool pt_print_to_file(const char *path, pt_printer *print, const void *context,
                      struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file file;
    const bool ok = pt_print_to_memory(&scratch, print, context, &file, err) &&
                    pt_file_replace(path, file.data, file.size, err);
    pt_arena_clear(&scratch);
    return ok;
}
