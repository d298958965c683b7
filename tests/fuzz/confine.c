/* The linker's --wrap sends here each call by which the parsers reach the file system. */
#include "fuzz/confine.h"

#include "fuzz/fuzz.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

static _Thread_local bool confined;
static char scratch[PATH_MAX], home[PATH_MAX];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void confine_begin(void)
{
    if (!scratch[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(scratch, sizeof scratch, "%s/proctex-fuzz-XXXXXX", parent ? parent : "/tmp");
        require(getcwd(home, sizeof home) && mkdtemp(scratch) && !atexit(remove_scratch));
    }
    require(!chdir(scratch));
    confined = true;
}

void confine_end(void)
{
    confined = false;
    require(!chdir(home));
}

/* The scratch folder holds no links, so only these can lead out. */
static bool is_barred(const char *path)
{
    bool barred = confined && (path[0] == '/' || !strcmp(path, "..") || !strncmp(path, "../", 3) ||
                               strstr(path, "/../") || !strcmp(pt_path_name(path), ".."));
    if (barred)
        errno = ENOENT;
    return barred;
}

#define WRAP(type, name, ...)        \
    type __real_##name(__VA_ARGS__); \
    type __wrap_##name(__VA_ARGS__); \
    type __wrap_##name(__VA_ARGS__)

WRAP(int, access, const char *path, int mode)
{
    return is_barred(path) ? -1 : __real_access(path, mode);
}

WRAP(int, lstat, const char *path, struct stat *status)
{
    return is_barred(path) ? -1 : __real_lstat(path, status);
}

WRAP(int, stat, const char *path, struct stat *status)
{
    return is_barred(path) ? -1 : __real_stat(path, status);
}

WRAP(DIR *, opendir, const char *path)
{
    return is_barred(path) ? NULL : __real_opendir(path);
}

WRAP(int, open, const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return is_barred(path) ? -1 : __real_open(path, flags, mode);
}

WRAP(int, unlinkat, int folder, const char *path, int flags)
{
    require(!is_barred(path));
    return __real_unlinkat(folder, path, flags);
}
