#include "bake/journal.h"

#include "base/file.h"
#include "base/replace.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Where there are no locks, a journal that has not grown for this long is taken for dead. */
enum { SECONDS_OF_SILENCE = 24 * 60 * 60 };

struct pt_journal {
    int descriptor;
    const char *folder, *path;
    uint64_t token; /* random, since process numbers repeat across machines and containers */
    size_t count;
};

void pt_journal_remove(const struct pt_journal *journal)
{
    unlink(journal->path);
    rmdir(journal->folder); /* only if it holds nothing else */
}

static void release_journal(void *memory)
{
    struct pt_journal *journal = memory;
    close(journal->descriptor);
    pt_journal_remove(journal);
}

struct pt_journal *pt_journal_open(struct pt_arena *arena, const char *folder, struct pt_error *err)
{
    struct pt_journal made = {.folder = pt_format(arena, err, "%s/" PT_PRIVATE_FOLDER, folder)};
    if (getentropy(&made.token, sizeof made.token))
        made.token = (uint64_t)getpid() << 32 ^ (uint64_t)time(NULL) ^ (uintptr_t)made.folder;
    if (made.folder)
        made.path = pt_format(arena, err, "%s/%016" PRIx64 ".journal", made.folder, made.token);
    struct pt_journal *journal = made.path ? pt_copy(arena, &made, 1, sizeof made, err) : NULL;
    if (!journal || (journal->descriptor = pt_open_locked(made.path, err)) < 0)
        return NULL;
    pt_on_free(journal, release_journal);
    return journal;
}

const char *pt_journal_add(struct pt_arena *arena, struct pt_journal *journal, const char *path,
                           struct pt_error *err)
{
    const char *temporary =
        pt_format(arena, err, "%.*s.proctex-%016" PRIx64 "-%zu.tmp",
                  (int)(pt_path_name(path) - path), path, journal->token, journal->count++);
    bool ok = temporary && (pt_write_all(journal->descriptor, temporary, strlen(temporary) + 1) ||
                            pt_unwritable(journal->path, err));
    return ok ? temporary : NULL;
}

static bool is_abandoned(int descriptor)
{
    struct stat status;
    if (!flock(descriptor, LOCK_EX | LOCK_NB))
        return true;
    return errno != EWOULDBLOCK && !fstat(descriptor, &status) &&
           time(NULL) - status.st_mtime > SECONDS_OF_SILENCE;
}

static void sweep_journal(int output_folder, int private_folder, const char *name)
{
    int descriptor = openat(private_folder, name, O_RDWR | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return;
    FILE *stream = is_abandoned(descriptor) ? fdopen(descriptor, "r") : NULL;
    if (!stream) {
        close(descriptor);
        return;
    }
    char *path = NULL;
    /* Whatever a damaged journal says, only temporary files in the output folder go. */
    for (size_t room = 0; getdelim(&path, &room, '\0', stream) > 0;)
        if (pt_path_stays_inside(path) && !fnmatch(".proctex-*.tmp", pt_path_name(path), 0))
            unlinkat(output_folder, path, 0);
    free(path);
    unlinkat(private_folder, name, 0);
    fclose(stream);
}

void pt_journal_sweep(const char *folder)
{
    int output_folder = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (output_folder < 0)
        return;
    int private_folder = openat(output_folder, PT_PRIVATE_FOLDER, O_DIRECTORY | O_CLOEXEC);
    DIR *listing = private_folder < 0 ? NULL : fdopendir(private_folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (pt_path_has_extension(entry->d_name, ".journal"))
            sweep_journal(output_folder, private_folder, entry->d_name);
    if (listing)
        closedir(listing);
    else if (private_folder >= 0)
        close(private_folder);
    close(output_folder);
}
