#include "base/glob.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

struct glob_search {
    struct pt_arena *arena, scratch;
    struct pt_texts *paths;
    struct pt_error *err;
};

static bool match(struct glob_search *search, const char *folder, const char *pattern);

static bool is_file(const char *path)
{
    struct stat status;
    return !lstat(path, &status) && (stat(path, &status) || !S_ISDIR(status.st_mode));
}

/* `rest` is what the pattern asks below this entry, or NULL if it ends here. */
static bool enter(struct glob_search *search, const char *folder, const char *name,
                  const char *rest)
{
    char *path = pt_format(&search->scratch, search->err, "%s%s%s", folder, name, rest ? "/" : "");
    bool ok = path && (rest ? match(search, path, rest)
                            : !is_file(path) ||
                                  pt_texts_add(search->arena, search->paths, path, search->err));
    pt_free(path);
    return ok;
}

static bool is_real_folder(DIR *listing, const struct dirent *entry)
{
    struct stat status;
    if (entry->d_type != DT_UNKNOWN)
        return entry->d_type == DT_DIR;
    return !fstatat(dirfd(listing), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) &&
           S_ISDIR(status.st_mode);
}

static bool matches(const char *part, const char *name, bool last)
{
    if (!fnmatch(part, name, FNM_PERIOD))
        return true;
    const char *wanted = pt_path_extension(part), *extension = pt_path_extension(name);
    char part_stem[PATH_MAX], stem[NAME_MAX + 1];
    snprintf(part_stem, sizeof part_stem, "%.*s", (int)(wanted - part), part);
    snprintf(stem, sizeof stem, "%.*s", (int)(extension - name), name);
    return last && *wanted && !fnmatch(wanted, extension, FNM_CASEFOLD) &&
           !fnmatch(part_stem, stem, FNM_PERIOD);
}

/* Enters the entries that match `part`, or with none, the folders that ** covers. A folder that
 * cannot be read is an error, since its files would silently go missing from the batch. */
static bool scan(struct glob_search *search, const char *folder, const char *part, const char *rest)
{
    DIR *listing = opendir(folder[0] ? folder : ".");
    if (!listing)
        return errno == ENOENT || errno == ENOTDIR ||
               pt_fail(search->err, PT_BAD_INPUT, "cannot search the folder \"%s\": %s", folder,
                       strerror(errno));
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        bool wanted =
            part ? matches(part, name, !rest) : name[0] != '.' && is_real_folder(listing, entry);
        if (wanted && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            ok = enter(search, folder, name, rest);
    }
    closedir(listing);
    return ok;
}

/* What a ** leaves to match. Another just after it would only find each file again. */
static const char *after_any_folders(const char *rest)
{
    while (rest && (rest[0] == '/' || !strncmp(rest, "./", 2) || !strncmp(rest, "**/", 3)))
        rest = strchr(rest, '/') + 1;
    return rest && strcmp(rest, "**") != 0 ? rest : "*";
}

/* `folder` is empty or ends in a slash. */
static bool match(struct glob_search *search, const char *folder, const char *pattern)
{
    int length = (int)strcspn(pattern, "/");
    const char *rest = pattern[length] ? pattern + length + 1 : NULL;
    char *part = pt_format(&search->scratch, search->err, "%.*s", length, pattern);
    if (!part)
        return false;
    bool ok;
    if (!strcmp(part, "**"))
        ok = match(search, folder, after_any_folders(rest)) && scan(search, folder, NULL, pattern);
    else if (strpbrk(part, "*?[\\"))
        ok = scan(search, folder, part, rest);
    else
        ok = enter(search, folder, part, rest);
    pt_free(part);
    return ok;
}

bool pt_glob_in(struct pt_arena *arena, const char *folder, const char *pattern,
                struct pt_texts *paths, struct pt_error *err)
{
    if (strlen(pattern) >= PATH_MAX)
        return pt_fail(err, PT_BAD_INPUT, "the pattern \"%.60s...\" is too long", pattern);
    struct glob_search search = {arena, .paths = paths, .err = err};
    bool ok = match(&search, folder, pattern);
    pt_texts_sort(paths);
    return ok;
}

bool pt_glob(struct pt_arena *arena, const char *pattern, struct pt_texts *paths,
             struct pt_error *err)
{
    return is_file(pattern) ? pt_texts_add(arena, paths, pattern, err)
                            : pt_glob_in(arena, "", pattern, paths, err);
}
