/* Users' GLSL: its tokens, uniforms, globals and #include lines. What follows a NUL is the
 * compiler's log. */
#include "base/embedded.h"
#include "base/text.h"
#include "fuzz/fuzz.h"
#include "glsl/shadertoy.h"
#include "glsl/token.h"
#include "glsl/webgl.h"
#include "gpu/source.h"
#include "nodes/volumes/own_names.h"

static void check_tokens(const struct pt_file *text)
{
    const char *end = text->data;
    struct pt_token token = pt_token_first(text->data);
    for (; token.length; token = pt_token_next(token)) {
        require(token.at >= end &&
                (token.length == 1 || pt_token_is_word(token) || pt_token_is_open_comment(token)));
        require(!strchr(" \t\n", *token.at));
        end = token.at + token.length;
    }
    require(token.at == text->data + text->size);
}

static bool prepare(struct pt_user_code *code, const char **defines)
{
    static const struct pt_node_type type = {.name = "density"};
    static const char *const libraries[] = {"lib/hash.glsl", NULL};
    struct pt_graph graph = {.arena = arena, .monitor = &monitor};
    struct pt_node node = {.type = &type, .graph = &graph, .arena = arena, .state = code};
    return pt_user_code_prepare(&node, code, "float density(vec3 p)", err) &&
           pt_own_names_free(arena, code, libraries, defines, err);
}

/* The driver sees one #version, and no #include that names a file. */
static void check_source(const struct pt_source *source)
{
    require(strlen(source->text) == source->length && !strncmp(source->text, "#version ", 9));
    for (struct pt_token token = pt_token_next(pt_token_first(source->text)); token.length;
         token = pt_token_next(token))
        require(token.at[-1] != '\n' || (strncmp(token.at, "#version", 8) != 0 &&
                                         strncmp(token.at, "#include \"", 10) != 0));
    for (int i = 0; i < source->file_count; i++)
        for (int k = 0; k < i; k++)
            require(source->files[i] != source->files[k]);
}

static int lines_in(const char *text)
{
    return pt_text_place(&(struct pt_file){.data = text}, text + strlen(text)).line;
}

/* Only main() is added below, so errors keep their lines. */
static void check_translation(const struct pt_file *text)
{
    const struct pt_user_code code = {.source.text = text->data};
    struct pt_code out;
    require(pt_shadertoy_translate(arena, &code, pt_glsl_asks_for_mips(text->data) ? 15 : 2, &out,
                                   err));
    require(lines_in(out.text) == lines_in(text->data) + 2);
}

void fuzz(struct pt_file input)
{
    const char *glsl = take_text(&input), *defines;
    struct pt_file text = {"user.glsl", glsl, strlen(glsl)};
    if (!decode(&text))
        return;
    check_tokens(&text);
    check_translation(&text);
    struct pt_uniform uniforms[] = {{"a", .count = 1},
                                    {"tint", .count = 3},
                                    {"on", .count = 1, .boolean = true},
                                    {"hash", .count = 2}};
    struct pt_user_code code = {.source = {text.data, .file = text.path},
                                .uniforms = {uniforms, PT_COUNT(uniforms)}};
    struct pt_source source;
    if (!prepare(&code, &defines) ||
        !pt_source_assemble(arena, "lib/hash.glsl", defines, &code.source, &source, err)) {
        check_refusal(&text);
        return;
    }
    require(strstr(code.source.prelude, "uniform vec3 tint;"));
    check_source(&source);
    pt_source_blame(&source, input.data, err);
    require(err->status == PT_BAD_INPUT && !strcmp(err->file, text.path) && err->line >= 0);
    source.code = NULL;
    pt_source_blame(&source, input.data, err);
    require(err->status == PT_FAILED && pt_embedded("", err->file) && err->line >= 0);
}
