#include "glsl/user_code.h"

#include "base/limits.h"
#include "base/text.h"
#include "glsl/includes.h"
#include "glsl/token.h"
#include "glsl/webgl.h"

#include <ctype.h>
#include <string.h>

static bool mentions(const char *text, struct pt_token word)
{
    if (!pt_token_may_stand_in(word, text))
        return false;
    for (struct pt_token token = pt_token_first(text); token.length; token = pt_token_next(token))
        if (pt_token_equals(token, word))
            return true;
    return false;
}

bool pt_user_code_mentions(const struct pt_user_code *code, const char *identifier)
{
    return mentions(code->source.text, pt_token_first(identifier));
}

static struct pt_place place_of(const struct pt_user_code *code, struct pt_token token)
{
    int line = pt_text_place(&(struct pt_file){.data = code->source.text}, token.at).line;
    return pt_code_place(&code->source, line);
}

struct pt_place pt_user_code_place(const struct pt_user_code *code, const char *identifier)
{
    struct pt_token token = pt_token_first(code->source.text);
    while (token.length && !pt_token_is(token, identifier))
        token = pt_token_next(token);
    return place_of(code, token);
}

/* What drivers report obscurely, or in the wrong place. */
static bool check_characters(const struct pt_user_code *code, struct pt_error *err)
{
    bool conditional = false; /* what #if leaves out may hold anything */
    for (struct pt_token token = pt_token_first(code->source.text); token.length;
         token = pt_token_next(token)) {
        if (pt_token_is_open_comment(token))
            return pt_refuse(err, place_of(code, token), "this comment is never closed with */");
        conditional |= pt_token_is(token, "#") && !strncmp(pt_token_next(token).at, "if", 2);
        if ((unsigned char)*token.at >= 0x80 && !conditional)
            return pt_refuse(
                err, place_of(code, token),
                "GLSL allows \"%.*s\" (U+%04X) only in comments; type it again in plain "
                "ASCII, as text from a web page often needs",
                PT_MAX(pt_utf8_length(token.at), 1), token.at, pt_utf8_code(token.at));
    }
    return true;
}

static const struct pt_uniform *find_uniform(const struct pt_user_code *code, struct pt_token name)
{
    const struct pt_uniform *uniforms = code->uniforms.items;
    for (int i = 0; i < code->uniforms.count; i++)
        if (pt_token_is(name, uniforms[i].name))
            return &uniforms[i];
    return NULL;
}

const struct pt_uniform *pt_user_code_uniform(const struct pt_user_code *code, const char *name)
{
    return find_uniform(code, pt_token_first(name));
}

/* Checks one name of a `uniform` declaration against the preset. */
static bool check_declared(const struct pt_user_code *code, struct pt_token type,
                           struct pt_token name, bool *declared, struct pt_error *err)
{
    const struct pt_uniform *uniform = find_uniform(code, name);
    if (!uniform && pt_token_is(pt_token_next(name), "="))
        return true;
    if (!uniform)
        return pt_refuse(err, place_of(code, name),
                         "the uniform \"%.*s\" has no value; give it one under \"uniforms\", or if "
                         "proctex provides it, remove this declaration",
                         (int)name.length, name.at);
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
    for (struct pt_token token = pt_token_first(code->source.text); token.length;
         token = pt_token_next(token)) {
        if (!pt_token_is(token, "uniform"))
            continue;
        struct pt_token type = pt_token_next(token);
        if (pt_token_is(type, "lowp") || pt_token_is(type, "mediump") || pt_token_is(type, "highp"))
            type = pt_token_next(type);
        int depth = 0;
        for (token = type; token.length && !pt_token_is(token, ";"); token = pt_token_next(token)) {
            depth += pt_token_is(token, "(") - pt_token_is(token, ")");
            bool before_name = token.at == type.at || (!depth && pt_token_is(token, ","));
            if (before_name && !check_declared(code, type, pt_token_next(token), declared, err))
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
        char *longer = pt_format(
            node->arena, err, "%s%suniform %s %s;\n", prelude ? prelude : "",
            declared[i] || (code->provided &&
                            pt_token_is_among(pt_token_first(uniform->name), code->provided))
                ? "// "
                : "",
            types[uniform->boolean ? 0 : uniform->count], uniform->name);
        pt_free(prelude);
        if (!(prelude = longer))
            return false;
    }
    code->source.prelude = prelude;
    return true;
}

static bool read_part(struct pt_node *node, const char *const *path, struct pt_code *part,
                      struct pt_error *err)
{
    struct pt_file file;
    if (!*path)
        return true;
    if (!pt_node_read(node, path, PT_MAX_PRESET_BYTES, &file, err) ||
        !pt_text_decode(node->arena, &file, err))
        return false;
    *part = (struct pt_code){.text = file.data, .file = file.path};
    return true;
}

bool pt_user_code_prepare(struct pt_node *node, struct pt_user_code *code, const char *signature,
                          struct pt_error *err)
{
    if (!code->path == !code->source.text)
        return pt_refuse(err, pt_node_place(node, &code->path), "%s needs \"path\" or \"source\"%s",
                         node->type->name, code->path ? ", not both" : "");
    struct pt_code parts[2] = {{0}, code->source};
    if (!read_part(node, &code->common, &parts[0], err) ||
        !read_part(node, &code->path, &parts[1], err))
        return false;
    code->source = parts[1];
    if (!pt_glsl_join(node, parts, 2, &code->source, err))
        return false;
    if (!check_characters(code, err))
        return false;
    if (!mentions(code->source.text, pt_token_next(pt_token_first(signature))))
        return pt_refuse(err, pt_code_place(&code->source, 1), "the GLSL must define %s",
                         signature);
    return declare_uniforms(node, code, err);
}

bool pt_user_code_look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_uniform *uniform = pt_user_code_uniform(context, name);
    if (!uniform && !strncmp(name, PT_OWN_PREFIX, strlen(PT_OWN_PREFIX)))
        uniform = pt_user_code_uniform(context, name + strlen(PT_OWN_PREFIX));
    for (int i = 0; uniform && i < 4; i++)
        found->numbers[i] = i || uniform->exact == 0 ? uniform->numbers[i] : uniform->exact;
    return uniform != NULL;
}
