#include "nodes/volumes/own_names.h"

#include "base/embedded.h"
#include "glsl/token.h"

#include <string.h>

/* Moves to the next name that is declared outside all brackets: one that follows a word, its type,
 * or a comma. Start from an empty token at the start of the text. */
static bool next_global(struct pt_token *name)
{
    bool declares = false;
    int depth = 0;
    for (struct pt_token token = pt_token_next(*name); token.length; token = pt_token_next(token)) {
        if (pt_token_is(token, "#")) {
            token.length = strcspn(token.at, "\n");
            continue;
        }
        bool word = pt_token_is_word(token);
        if (word && declares && !depth && !pt_token_is_word(pt_token_next(token))) {
            *name = token;
            return true;
        }
        declares = word || pt_token_is(token, ",");
        depth += (strchr("({", *token.at) != NULL) - (strchr(")}", *token.at) != NULL);
    }
    return false;
}

/* The first global of that name, or NULL. */
static const char *find_global(const char *text, struct pt_token name)
{
    if (!pt_token_may_stand_in(name, text))
        return NULL;
    for (struct pt_token global = {.at = text}; next_global(&global);)
        if (pt_token_equals(global, name))
            return global.at;
    return NULL;
}

bool pt_own_names_free(struct pt_arena *arena, struct pt_user_code *code,
                       const char *const *libraries, const char **defines, struct pt_error *err)
{
    const char *prelude = code->source.prelude ? code->source.prelude : "";
    *defines = "";
    for (; *libraries; libraries++) {
        const char *library = pt_embedded("shaders/", *libraries)->data;
        for (struct pt_token name = {.at = library}; next_global(&name);) {
            bool shared = find_global(code->source.text, name) || find_global(prelude, name);
            if (!shared || find_global(library, name) != name.at)
                continue;
            *defines = pt_format(arena, err, "%s %.*s=proctex_%.*s", *defines, (int)name.length,
                                 name.at, (int)name.length, name.at);
            prelude = pt_format(arena, err, "#undef %.*s\n%s", (int)name.length, name.at, prelude);
            if (!*defines || !prelude)
                return false;
        }
    }
    code->source.prelude = prelude;
    return true;
}
