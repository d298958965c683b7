#include "nodes/volumes/own_names.h"

#include "base/embedded.h"
#include "base/vector.h"

#include <ctype.h>
#include <string.h>

struct cursor {
    const char *at;
    int length; /* of the name at `at` */
    int depth;  /* in brackets of any kind */
};

static bool in_word(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* Of the comment or directive that starts here, or 0. */
static size_t ignored_length(const char *at)
{
    if (*at == '#' || !strncmp(at, "//", 2))
        return strcspn(at, "\n");
    const char *end = strncmp(at, "/*", 2) ? NULL : strstr(at + 2, "*/");
    return end ? (size_t)(end + 2 - at) : 0;
}

/* Moves to the next name that is declared outside all brackets: one that follows a word, its type,
 * or a comma. */
static bool next_global(struct cursor *cursor)
{
    bool declares = false;
    for (const char *at = cursor->at + cursor->length; *at;) {
        int length = 0;
        while (in_word(at[length]))
            length++;
        bool is_type = in_word(at[length + strspn(at + length, " \t\r\n")]);
        if (length && declares && !is_type && !cursor->depth) {
            *cursor = (struct cursor){at, length, 0};
            return true;
        }
        size_t ignored = ignored_length(at);
        if (!ignored && !isspace((unsigned char)*at))
            declares = length || *at == ',';
        cursor->depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
        at += ignored ? ignored : (size_t)PT_MAX(length, 1);
    }
    return false;
}

/* The first global of that name, or NULL. */
static const char *find_global(const char *text, struct cursor name)
{
    for (struct cursor cursor = {.at = text}; text && next_global(&cursor);)
        if (cursor.length == name.length && !strncmp(cursor.at, name.at, name.length))
            return cursor.at;
    return NULL;
}

bool pt_own_names_free(struct pt_arena *arena, struct pt_user_code *code,
                       const char *const *libraries, const char **defines, struct pt_error *err)
{
    const char *prelude = code->source.prelude ? code->source.prelude : "";
    *defines = "";
    for (; *libraries; libraries++) {
        const char *library = pt_embedded("shaders/", *libraries)->data;
        for (struct cursor name = {.at = library}; next_global(&name);) {
            bool shared = find_global(code->source.text, name) || find_global(prelude, name);
            if (!shared || find_global(library, name) != name.at)
                continue;
            *defines = pt_format(arena, err, "%s %.*s=proctex_%.*s", *defines, name.length, name.at,
                                 name.length, name.at);
            prelude = pt_format(arena, err, "#undef %.*s\n%s", name.length, name.at, prelude);
            if (!*defines || !prelude)
                return false;
        }
    }
    code->source.prelude = prelude;
    return true;
}
