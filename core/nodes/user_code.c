#include "nodes/user_code.h"

#include "base/limits.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

/* A word or one other character; empty at the end of the text. */
struct token {
    const char *at;
    size_t length;
};

static struct token next_token(struct token token)
{
    const char *at = token.at + token.length;
    for (;;) {
        at += strspn(at, " \t\r\n");
        const char *end = strncmp(at, "/*", 2) ? NULL : strstr(at + 2, "*/");
        if (!end && strncmp(at, "//", 2) != 0)
            break;
        at = end ? end + 2 : at + strcspn(at, "\n");
    }
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return (struct token){at, length ? length : *at != '\0'};
}

static struct token first_token(const char *text)
{
    return next_token((struct token){text, 0});
}

static bool is(struct token token, const char *word)
{
    return token.length == strlen(word) && !strncmp(token.at, word, token.length);
}

static bool mentions(const char *text, struct token word)
{
    for (struct token token = first_token(text); token.length; token = next_token(token))
        if (token.length == word.length && !strncmp(token.at, word.at, word.length))
            return true;
    return false;
}

bool pt_user_code_mentions(const struct pt_user_code *code, const char *identifier)
{
    return mentions(code->source.text, first_token(identifier));
}

static const struct pt_uniform *find_uniform(const struct pt_user_code *code, struct token name)
{
    const struct pt_uniform *uniforms = code->uniforms.items;
    for (int i = 0; i < code->uniforms.count; i++)
        if (is(name, uniforms[i].name))
            return &uniforms[i];
    return NULL;
}

/* Checks one name of a `uniform` declaration against the preset. */
static bool check_declared(const struct pt_user_code *code, struct token type, struct token name,
                           bool *declared, struct pt_error *err)
{
    const struct pt_uniform *uniform = find_uniform(code, name);
    if (!uniform && is(next_token(name), "="))
        return true;
    if (!uniform) {
        int line = pt_text_place(&(struct pt_file){.data = code->source.text}, name.at).line;
        return pt_refuse(err, pt_code_place(&code->source, line),
                         "the uniform \"%.*s\" has no value; give it one under \"uniforms\", or if "
                         "proctex provides it, remove this declaration",
                         (int)name.length, name.at);
    }
    declared[uniform - (const struct pt_uniform *)code->uniforms.items] = true;
    char last = type.at[type.length - 1];
    int components = isdigit((unsigned char)last) ? last - '0' : 1;
    return components == uniform->count ||
           pt_refuse(err, uniform->place, "\"%s\" is declared as %.*s, but is given %d number%s",
                     uniform->name, (int)type.length, type.at, uniform->count,
                     uniform->count == 1 ? "" : "s");
}

static bool find_declared(const struct pt_user_code *code, bool *declared, struct pt_error *err)
{
    for (struct token token = first_token(code->source.text); token.length;
         token = next_token(token)) {
        if (!is(token, "uniform"))
            continue;
        struct token type = next_token(token);
        if (is(type, "lowp") || is(type, "mediump") || is(type, "highp"))
            type = next_token(type);
        int depth = 0;
        for (token = type; token.length && !is(token, ";"); token = next_token(token)) {
            depth += is(token, "(") - is(token, ")");
            bool before_name = token.at == type.at || (!depth && is(token, ","));
            if (before_name && !check_declared(code, type, next_token(token), declared, err))
                return false;
        }
    }
    return true;
}

/* Programs are shared by their text and prelude, so even a uniform that needs no declaration is
 * named in the prelude: a node that leaves it at its initial value must get another program. */
static bool declare_uniforms(struct pt_node *node, struct pt_user_code *code, struct pt_error *err)
{
    static const char *const types[] = {"bool", "float", "vec2", "vec3", "vec4"};
    bool *declared = PT_NEW(node->arena, bool, code->uniforms.count, err);
    if (!declared || !find_declared(code, declared, err))
        return false;
    char *prelude = NULL;
    for (int i = 0; i < code->uniforms.count; i++) {
        const struct pt_uniform *uniform = (const struct pt_uniform *)code->uniforms.items + i;
        if (!pt_user_code_mentions(code, uniform->name))
            pt_say(node->graph->monitor, PT_WARNING, uniform->place,
                   "the GLSL never uses the uniform \"%s\"", uniform->name);
        char *longer = pt_format(node->arena, err, "%s%suniform %s %s;\n", prelude ? prelude : "",
                                 declared[i] ? "// " : "",
                                 types[uniform->boolean ? 0 : uniform->count], uniform->name);
        pt_free(prelude);
        if (!(prelude = longer))
            return false;
    }
    code->source.prelude = prelude;
    return true;
}

bool pt_user_code_prepare(struct pt_node *node, struct pt_user_code *code, const char *signature,
                          struct pt_error *err)
{
    if (!code->path == !code->source.text)
        return pt_refuse(err, pt_node_place(node, &code->path), "%s needs \"path\" or \"source\"%s",
                         node->type->name, code->path ? ", not both" : "");
    if (code->path) {
        struct pt_file file;
        if (!pt_node_read(node, &code->path, PT_MAX_PRESET_BYTES, &file, err) ||
            !pt_text_decode(node->arena, &file, err))
            return false;
        code->source = (struct pt_code){.text = file.data, .file = file.path};
    }
    if (!mentions(code->source.text, next_token(first_token(signature))))
        return pt_refuse(err, pt_code_place(&code->source, 1), "the GLSL must define %s",
                         signature);
    return declare_uniforms(node, code, err);
}

bool pt_user_code_look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_uniform *uniform = find_uniform(context, first_token(name));
    if (uniform)
        memcpy(found->numbers, uniform->numbers, sizeof found->numbers);
    return uniform != NULL;
}
