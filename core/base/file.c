#include "base/file.h"

#include "base/lookalike.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* For the writer of a named pipe to turn up. Once it has, it may take as long as it likes. */
enum { MILLISECONDS_FOR_WRITER = 500 };

static bool unreadable(const char *path, struct pt_error *err)
{
    int cause = errno;
    char advice[sizeof err->message] = "";
    if (cause == ENOENT)
        pt_path_advice(advice, sizeof advice, path);
    return pt_fail(err, PT_BAD_INPUT, "cannot read \"%s\": %s%s", path, strerror(cause), advice);
}

/* Reads to the end and not to the `expected` size, which a pipe does not have. */
static bool read_all(struct pt_arena *arena, int descriptor, size_t expected, size_t limit,
                     struct pt_file *file, struct pt_error *err)
{
    char *data = NULL;
    size_t size = 0;
    while (expected <= limit && size <= limit) {
        size_t room = size <= expected ? expected - size + 1 : 65536;
        if (!PT_RESERVE(arena, data, size + room + 1, err))
            return false;
        ssize_t got = read(descriptor, data + size, room);
        if (got < 0 && errno != EINTR)
            return unreadable(file->path, err);
        if (got == 0) {
            data[size] = '\0';
            file->data = data;
            file->size = size;
            return true;
        }
        size += got > 0 ? (size_t)got : 0;
    }
    return pt_fail(err, PT_BAD_INPUT, "\"%s\" is larger than the limit of %zu MiB%s", file->path,
                   limit >> 20, expected ? "" : " for a pipe");
}

/* `descriptor` does not block yet. */
static bool read_opened(struct pt_arena *arena, int descriptor, size_t limit, struct pt_file *file,
                        struct pt_error *err)
{
    struct stat status;
    if (fstat(descriptor, &status) || fcntl(descriptor, F_SETFL, 0))
        return unreadable(file->path, err);
    if (S_ISDIR(status.st_mode))
        return pt_fail(err, PT_BAD_INPUT, "cannot read \"%s\": %s", file->path, strerror(EISDIR));
    if (S_ISREG(status.st_mode))
        return read_all(arena, descriptor, (size_t)status.st_size, limit, file, err);
    if (!S_ISFIFO(status.st_mode) && !isatty(descriptor))
        return pt_fail(err, PT_BAD_INPUT, "\"%s\" is a device; name a file", file->path);
    poll(&(struct pollfd){descriptor, .events = POLLIN}, 1, MILLISECONDS_FOR_WRITER);
    return read_all(arena, descriptor, 0, limit < PT_MAX_PIPE_BYTES ? limit : PT_MAX_PIPE_BYTES,
                    file, err) &&
           (file->size ||
            pt_fail(err, PT_BAD_INPUT, "\"%s\" is a pipe that nothing writes to", file->path));
}

bool pt_file_read(struct pt_arena *arena, const char *path, size_t limit, struct pt_file *file,
                  struct pt_error *err)
{
    *file = (struct pt_file){.path = path};
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return unreadable(path, err);
    bool ok = read_opened(arena, descriptor, limit, file, err);
    close(descriptor);
    static const char pointer[] = "version https://git-lfs.";
    if (ok && !strncmp(file->data, pointer, sizeof pointer - 1))
        return pt_fail(err, PT_BAD_INPUT,
                       "\"%s\" is a Git LFS pointer, not the file itself; run \"git lfs pull\"",
                       path);
    return ok;
}

uint32_t pt_file_number(const struct pt_file *file, size_t offset, size_t bytes)
{
    uint32_t number = 0;
    for (size_t i = 0; i < bytes && offset + bytes <= file->size; i++)
        number |= (uint32_t)(uint8_t)file->data[offset + i] << 8 * i;
    return number;
}

bool pt_file_has(const struct pt_file *file, size_t offset, const char *text)
{
    return file->size >= offset + strlen(text) && !memcmp(file->data + offset, text, strlen(text));
}

bool pt_make_parents(const char *path, struct pt_error *err)
{
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s", path) >= (int)sizeof folder)
        return pt_fail(err, PT_FAILED, "the path \"%.60s...\" is too long", path);
    for (char *slash = strchr(folder, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (folder[0] && mkdir(folder, 0777) && errno != EEXIST)
            return pt_fail(err, PT_FAILED, "cannot make the folder \"%s\": %s", folder,
                           strerror(errno));
        struct stat status;
        if (!stat(folder, &status) && !S_ISDIR(status.st_mode))
            return pt_fail(err, PT_FAILED, "cannot make the folder \"%s\": a file has that name",
                           folder);
        *slash = '/';
    }
    return true;
}

const char *pt_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *pt_path_extension(const char *path)
{
    const char *dot = strrchr(pt_path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

bool pt_path_has_extension(const char *path, const char *extension)
{
    return !strcasecmp(pt_path_extension(path), extension);
}

char *pt_path_stem(struct pt_arena *arena, const char *path, struct pt_error *err)
{
    return pt_path_with_suffix(arena, pt_path_name(path), "", err);
}

char *pt_path_with_suffix(struct pt_arena *arena, const char *path, const char *suffix,
                          struct pt_error *err)
{
    return pt_format(arena, err, "%.*s%s", (int)(pt_path_extension(path) - path), path, suffix);
}

bool pt_path_stays_inside(const char *path)
{
    return path[0] != '/' && strncmp(path, "../", 3) != 0 && !strstr(path, "/../") &&
           strcmp(pt_path_name(path), "..") != 0;
}

void pt_path_mend_slashes(char *path)
{
    if (strchr(path, '\\') && access(path, F_OK))
        while ((path = strchr(path, '\\')))
            *path = '/';
}

char *pt_path_beside(struct pt_arena *arena, const char *neighbour, const char *path,
                     struct pt_error *err)
{
    int folder = path[0] == '/' ? 0 : (int)(pt_path_name(neighbour) - neighbour);
    return pt_format(arena, err, "%.*s%s", folder, neighbour, path);
}

const char *pt_path_from_home(struct pt_arena *arena, const char *path, struct pt_error *err)
{
    const char *home = getenv("HOME");
    bool meant = home && *home && !strncmp(path, "~/", 2) && access("~", F_OK) != 0;
    return meant ? pt_format(arena, err, "%s%s", home, path + 1) : path;
}

char *pt_plain_name(struct pt_arena *arena, const char *text, size_t length, struct pt_error *err)
{
    char *name =
        pt_format(arena, err, "%.*s",
                  length < PT_LONGEST_PLAIN_NAME ? (int)length : PT_LONGEST_PLAIN_NAME, text);
    for (char *at = name; at && *at; at++)
        if (!isalnum((unsigned char)*at) && *at != '-')
            *at = '_';
    return name;
}
