#include "batch/ledger.h"

#include "base/file.h"
#include "base/sha256.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A file has two keys: its place, and if it exists, its inode. */
enum { PLACE, INODE, KEYS };

struct key {
    uint32_t words[4];
};

struct ledger_entry {
    struct key key;
    uint32_t users[2]; /* the first to read, and the first to write */
};

struct folder {
    char spelled[PATH_MAX], resolved[PATH_MAX];
};

struct pt_ledger {
    struct pt_arena *arena;
    struct ledger_entry *entries; /* open addressing; a power of two of them */
    size_t capacity, count;
    struct folder latest[2]; /* read from, and written to, since files come in runs */
};

static bool is_taken(const struct ledger_entry *entry)
{
    return entry->users[PT_READS] || entry->users[PT_WRITES];
}

static struct ledger_entry *find(const struct pt_ledger *ledger, struct key key)
{
    for (size_t at = key.words[0];; at++) {
        struct ledger_entry *entry = &ledger->entries[at & (ledger->capacity - 1)];
        if (!is_taken(entry) || !memcmp(&entry->key, &key, sizeof key))
            return entry;
    }
}

static bool grow(struct pt_ledger *ledger, struct pt_error *err)
{
    struct ledger_entry *old = ledger->entries;
    size_t old_capacity = ledger->capacity, capacity = old ? 2 * old_capacity : 256;
    struct ledger_entry *entries = PT_NEW(ledger->arena, struct ledger_entry, capacity, err);
    if (!entries)
        return false;
    ledger->entries = entries;
    ledger->capacity = capacity;
    for (size_t i = 0; old && i < old_capacity; i++)
        if (is_taken(&old[i]))
            *find(ledger, old[i].key) = old[i];
    pt_free(old);
    return true;
}

struct pt_ledger *pt_ledger_create(struct pt_arena *arena, struct pt_error *err)
{
    struct pt_ledger *ledger = PT_NEW(arena, struct pt_ledger, 1, err);
    return ledger && (ledger->arena = pt_arena_child(arena, err)) && grow(ledger, err) ? ledger
                                                                                       : NULL;
}

/* realpath, for a folder whose last parts may not exist yet. */
static void resolve(const char *folder, char resolved[PATH_MAX])
{
    char existing[PATH_MAX];
    size_t length = strlen(folder);
    for (;;) {
        snprintf(existing, sizeof existing, "%.*s.", (int)length, folder);
        if (realpath(existing, resolved))
            break;
        resolved[0] = '\0';
        if (!length)
            break;
        length--;
        while (length && folder[length - 1] != '/')
            length--;
    }
    for (const char *part = folder + length; *part; part += length + 1) {
        length = strcspn(part, "/");
        size_t used = strcmp(resolved, "/") ? strlen(resolved) : 0;
        char *slash = strrchr(resolved, '/');
        if (!strncmp(part, "../", 3) && slash)
            slash[slash == resolved] = '\0';
        else if (length && strncmp(part, "./", 2) != 0)
            snprintf(resolved + used, PATH_MAX - used, "/%.*s", (int)length, part);
    }
}

static struct key key_of(struct pt_sha256 *hash)
{
    struct key key;
    pt_sha256_end(hash);
    memcpy(key.words, hash->state, sizeof key.words);
    return key;
}

/* Returns how many keys the file has. */
static int make_keys(struct folder *latest, const char *path, struct key keys[KEYS])
{
    const char *name = pt_path_name(path);
    size_t length = (size_t)(name - path);
    struct pt_sha256 place = pt_sha256_begin(), inode = place;
    if (length + 2 > PATH_MAX) {
        name = path;
        length = 0;
    }
    if (!latest->resolved[0] || strncmp(latest->spelled, path, length) != 0 ||
        latest->spelled[length]) {
        snprintf(latest->spelled, sizeof latest->spelled, "%.*s", (int)length, path);
        resolve(latest->spelled, latest->resolved);
    }
    pt_sha256_add_text(&place, latest->resolved);
    pt_sha256_add_text(&place, name);
    keys[PLACE] = key_of(&place);
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode))
        return 1;
    /* With its time, since the inode of a replaced output is soon given to another file. */
    const uint64_t numbers[] = {status.st_dev, status.st_ino, status.st_mtim.tv_sec,
                                status.st_mtim.tv_nsec};
    pt_sha256_add(&inode, numbers, sizeof numbers);
    keys[INODE] = key_of(&inode);
    return KEYS;
}

/* Two outputs may be links to one file, since each is replaced and not written through. */
static struct pt_clash find_clash(const struct ledger_entry *entry, int kind, uint32_t user,
                                  enum pt_access access)
{
    uint32_t reader = entry->users[PT_READS], writer = entry->users[PT_WRITES];
    if (access == PT_WRITES && reader)
        return (struct pt_clash){reader, PT_READS};
    bool clashes = access == PT_READS || (kind == PLACE && writer != user);
    return (struct pt_clash){clashes ? writer : PT_NOBODY, PT_WRITES};
}

bool pt_ledger_note(struct pt_ledger *ledger, const char *path, uint32_t user,
                    enum pt_access access, struct pt_clash *clash, struct pt_error *err)
{
    *clash = (struct pt_clash){.user = PT_NOBODY};
    if (4 * (ledger->count + KEYS) > 3 * ledger->capacity && !grow(ledger, err))
        return false;
    struct key keys[KEYS];
    int count = make_keys(&ledger->latest[access], path, keys);
    for (int kind = 0; kind < count; kind++) {
        struct ledger_entry *entry = find(ledger, keys[kind]);
        ledger->count += !is_taken(entry);
        if (!clash->user)
            *clash = find_clash(entry, kind, user, access);
        entry->key = keys[kind];
        if (!entry->users[access])
            entry->users[access] = user;
    }
    return true;
}

bool pt_ledger_is_needed(struct pt_ledger *ledger, const char *path, uint32_t user)
{
    struct key keys[KEYS];
    int count = make_keys(&ledger->latest[PT_WRITES], path, keys);
    bool needed = false;
    for (int kind = 0; kind < count; kind++)
        needed |= find_clash(find(ledger, keys[kind]), kind, user, PT_WRITES).user != PT_NOBODY;
    return needed;
}
