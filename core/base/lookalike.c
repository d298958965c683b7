#include "base/lookalike.h"

#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* A batch may miss thousands of files in one large folder. */
enum { MOST_ENTRIES_TRIED = 4096 };

/* Combining accents, the vowels and finals of Hangul, and the voicing marks of kana. */
static bool joins_previous(uint32_t code)
{
    return (code >= 0x300 && code <= 0x36f) || (code >= 0x1160 && code <= 0x11ff) ||
           code == 0x3099 || code == 0x309a;
}

/* A character with those that join it. */
struct letter {
    size_t bytes;
    int marks;
};

static struct letter letter_at(const char *at)
{
    int first = pt_utf8_length(at);
    struct letter letter = {.bytes = first ? first : 1};
    for (; joins_previous(pt_utf8_code(at + letter.bytes)); letter.marks++)
        letter.bytes += pt_utf8_length(at + letter.bytes);
    return letter;
}

enum pt_likeness pt_likeness(const char *a, const char *b)
{
    enum pt_likeness likeness = PT_ALIKE_BUT_FOR_CASE;
    while (*a && *b) {
        struct letter first = letter_at(a), second = letter_at(b);
        if (first.bytes != second.bytes || strncasecmp(a, b, first.bytes) != 0) {
            const char *composed = first.marks < second.marks ? a : b;
            if (first.marks == second.marks || pt_utf8_length(composed) < 2)
                return PT_UNLIKE;
            likeness = PT_ALIKE_BUT_FOR_FORM;
        }
        a += first.bytes;
        b += second.bytes;
    }
    return *a || *b ? PT_UNLIKE : likeness;
}

void pt_did_you_mean(char *advice, size_t size, const char *name, enum pt_likeness likeness)
{
    snprintf(advice, size, "; did you mean \"%s\"?%s", name,
             likeness == PT_ALIKE_BUT_FOR_FORM
                 ? " The two store their accents differently (Unicode NFC and NFD); copy this one"
                 : "");
}

/* Puts a lookalike in place of the last part of `path`, which starts at `name`. */
static enum pt_likeness mend_last_part(char path[PATH_MAX], char *name)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    DIR *listing = opendir(folder);
    if (!listing)
        return PT_UNLIKE;
    enum pt_likeness likeness = PT_UNLIKE;
    const struct dirent *entry;
    for (int i = 0; !likeness && i < MOST_ENTRIES_TRIED && (entry = readdir(listing)); i++)
        if ((likeness = pt_likeness(name, entry->d_name)))
            snprintf(name, PATH_MAX - (name - path), "%s", entry->d_name);
    closedir(listing);
    return likeness;
}

void pt_path_advice(char *advice, size_t size, const char *path)
{
    char found[PATH_MAX] = "";
    enum pt_likeness worst = PT_UNLIKE;
    advice[0] = '\0';
    while (*path) {
        size_t used = strlen(found), slashes = strspn(path, "/");
        size_t length = slashes + strcspn(path + slashes, "/");
        if (used + length >= sizeof found)
            return;
        snprintf(found + used, sizeof found - used, "%.*s", (int)length, path);
        path += length;
        if (!access(found, F_OK))
            continue;
        enum pt_likeness likeness = mend_last_part(found, found + used + slashes);
        if (!likeness || access(found, F_OK))
            return;
        worst = likeness > worst ? likeness : worst;
    }
    if (worst)
        pt_did_you_mean(advice, size, found, worst);
}
