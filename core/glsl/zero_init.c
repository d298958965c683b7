#include "glsl/zero_init.h"

#include "glsl/rewrite.h"
#include "glsl/token.h"
#include "gpu/code.h"

#include <string.h>

enum { MOST_TYPES = 256, MOST_NAMES = 64, MOST_CONDITIONS = 64 };

#define PRECISIONS " lowp mediump highp "
#define TEXT_OF(token) (int)(token).length, (token).at

struct scanner {
    struct pt_rewrite out;
    struct own_type {
        struct pt_token name;
        bool structure; /* or else a macro for a basic type */
    } types[MOST_TYPES];
    int type_count, arrays;
    int depth;             /* of braces */
    const char *macro_end; /* within a #define; else NULL */
};

struct variable {
    struct pt_token type, name;
    bool array;
};

static struct pt_token next(const struct scanner *scanner, struct pt_token token)
{
    token = pt_token_next(token);
    token.length = scanner->macro_end && token.at >= scanner->macro_end ? 0 : token.length;
    return token;
}

static const char *end_of(struct pt_token token)
{
    return token.at + token.length;
}

static const struct own_type *find_type(const struct scanner *scanner, struct pt_token name)
{
    for (int i = 0; i < scanner->type_count; i++)
        if (pt_token_equals(scanner->types[i].name, name))
            return &scanner->types[i];
    return NULL;
}

static bool is_type(const struct scanner *scanner, struct pt_token token)
{
    return pt_token_is_word(token) && (pt_token_is_basic_type(token) || find_type(scanner, token));
}

static void add_type(struct scanner *scanner, struct pt_token name, bool structure)
{
    if (scanner->type_count < MOST_TYPES)
        scanner->types[scanner->type_count++] =
            (struct own_type){.name = name, .structure = structure};
}

/* Up to the next of these characters outside all brackets, or to a bracket that closes. */
static struct pt_token skip_to(const struct scanner *scanner, struct pt_token token,
                               const char *stops)
{
    for (int depth = 0; token.length && (depth || !strchr(stops, *token.at));
         token = next(scanner, token))
        if ((depth += (strchr("([{", *token.at) != NULL) - (strchr(")]}", *token.at) != NULL)) < 0)
            break;
    return token;
}

static struct pt_token skip_sizes(const struct scanner *scanner, struct pt_token token, bool *array)
{
    for (; pt_token_is(token, "["); *array = true)
        token = next(scanner, skip_to(scanner, next(scanner, token), "]"));
    return token;
}

/* A struct's zero is a uniform that is never set, which holds whatever members #if leaves it. */
static void put_zero(struct scanner *scanner, const char *at, struct pt_token type)
{
    const struct own_type *own = find_type(scanner, type);
    if (own && own->structure)
        pt_rewrite_insert(&scanner->out, at, " = " PT_ZERO_UNIFORM "%.*s", TEXT_OF(type));
    else
        pt_rewrite_insert(&scanner->out, at, " = %.*s(0)", TEXT_OF(type));
}

static void put_statement(struct scanner *scanner, const char *at, const struct variable *variable)
{
    if (variable->array)
        pt_rewrite_insert(&scanner->out, at,
                          " for (int proctex_i = 0; proctex_i < %.*s.length(); proctex_i++)",
                          TEXT_OF(variable->name));
    pt_rewrite_insert(&scanner->out, at, " %.*s%s", TEXT_OF(variable->name),
                      variable->array ? "[proctex_i]" : "");
    put_zero(scanner, at, variable->type);
    pt_rewrite_insert(&scanner->out, at, ";");
}

/* By a statement after its declaration; outside a function, through a global's initialiser. */
static void fill_later(struct scanner *scanner, const char *at, const struct variable *array)
{
    const int number = scanner->arrays++;
    if (!scanner->depth)
        pt_rewrite_insert(&scanner->out, at, " bool proctex_fill_%d() {", number);
    put_statement(scanner, at, array);
    if (!scanner->depth)
        pt_rewrite_insert(&scanner->out, at,
                          " return true; } bool proctex_filled_%d = proctex_fill_%d();", number,
                          number);
}

/* What begins at a type may also be a function, a constructor or a parameter. Arrays of arrays are
 * not in WebGL. */
static void scan_declaration(struct scanner *scanner, struct pt_token type, bool in_for)
{
    struct variable arrays[MOST_NAMES];
    int count = 0;
    bool all_arrays = false;
    struct pt_token token = skip_sizes(scanner, next(scanner, type), &all_arrays);
    const struct pt_token last = pt_token_is_word(token) && !pt_token_is(next(scanner, token), "(")
                                     ? skip_to(scanner, token, ";#")
                                     : token;
    if (!pt_token_is(last, ";"))
        return;
    while (token.length && pt_token_is_word(token) && !is_type(scanner, token)) {
        struct variable variable = {.type = type, .name = token, .array = all_arrays};
        const struct pt_token after = next(scanner, token);
        const bool nested =
            pt_token_is(after, "[") &&
            (all_arrays ||
             pt_token_is(next(scanner, skip_to(scanner, next(scanner, after), "]")), "[") ||
             pt_token_is(next(scanner, after), "]"));
        token = skip_sizes(scanner, after, &variable.array);
        const bool bare = token.length && strchr(",;", *token.at);
        if (bare && !variable.array)
            put_zero(scanner, end_of(variable.name), type);
        else if (bare && !in_for && !nested && count < MOST_NAMES)
            arrays[count++] = variable;
        token = skip_to(scanner, token, ",;");
        token = pt_token_is(token, ",") ? next(scanner, token) : token;
    }
    for (int i = 0; i < count; i++)
        fill_later(scanner, end_of(last), &arrays[i]);
}

/* `token` is an `out` among a function's parameters. A macro that stands for mainImage's head has
 * no body to set it in, so there it gets the caller's zeros. */
static void scan_out_parameters(struct scanner *scanner, struct pt_token before,
                                struct pt_token token)
{
    const struct pt_token close = skip_to(scanner, token, ")"), body = next(scanner, close);
    if (scanner->macro_end && !body.length && pt_token_is(before, "mainImage"))
        pt_rewrite_insert(&scanner->out, token.at, "in");
    for (; pt_token_is(body, "{") && token.at < close.at; token = next(scanner, token)) {
        if (!pt_token_is(token, "out"))
            continue;
        struct variable variable = {.type = next(scanner, token)};
        if (pt_token_is_among(variable.type, PRECISIONS))
            variable.type = next(scanner, variable.type);
        variable.name = skip_sizes(scanner, next(scanner, variable.type), &variable.array);
        skip_sizes(scanner, next(scanner, variable.name), &variable.array);
        if (is_type(scanner, variable.type) && pt_token_is_word(variable.name))
            put_statement(scanner, end_of(body), &variable);
    }
}

/* Returns its last token. Members take no initialisers. */
static struct pt_token scan_struct(struct scanner *scanner, struct pt_token token, bool plain)
{
    const struct pt_token name = next(scanner, token),
                          close =
                              skip_to(scanner, next(scanner, skip_to(scanner, token, "{;")), "}");
    const struct pt_token last = skip_to(scanner, next(scanner, close), ";");
    if (!scanner->depth && !scanner->macro_end && pt_token_is_word(name) && last.length) {
        add_type(scanner, name, true);
        pt_rewrite_insert(&scanner->out, end_of(last), " uniform %.*s " PT_ZERO_UNIFORM "%.*s;",
                          TEXT_OF(name), TEXT_OF(name));
        for (token = next(scanner, close); plain && token.at < last.at && pt_token_is_word(token);
             token = next(scanner, skip_to(scanner, token, ",;"))) {
            struct variable variable = {.type = name, .name = token};
            if (!pt_token_is(skip_sizes(scanner, next(scanner, token), &variable.array), "="))
                fill_later(scanner, end_of(last), &variable);
        }
    }
    return close;
}

static const char *end_of_directive(const char *at)
{
    for (at = strchrnul(at, '\n'); *at && (at[-1] == '\\' || (at[-1] == '\r' && at[-2] == '\\'));)
        at = strchrnul(at + 1, '\n');
    return at;
}

static void scan(struct scanner *scanner, struct pt_token token);

/* A macro's body is scanned by itself. What it declares outside braces may end up in a struct, and
 * is left. */
static void scan_macro(struct scanner *scanner, struct pt_token name, const char *end)
{
    const int depth = scanner->depth;
    scanner->macro_end = end;
    scanner->depth = 0;
    const struct pt_token body = next(scanner, name);
    const struct own_type *own = find_type(scanner, body);
    if (is_type(scanner, body) && !(own && own->structure) && !next(scanner, body).length)
        add_type(scanner, name, false);
    scan(scanner, body);
    scanner->macro_end = NULL;
    scanner->depth = depth;
}

static void scan(struct scanner *scanner, struct pt_token token)
{
    int depths[MOST_CONDITIONS] = {
        0}; /* at each open #if, since both of its branches may open a brace */
    unsigned conditions = 0;
    bool starts = true, has_out = false;
    struct pt_token last = {.at = ""}, second_last = last;
    for (; token.length; second_last = last, last = token, token = next(scanner, token)) {
        if (pt_token_is(token, "#") && !scanner->macro_end) {
            const struct pt_token word = pt_token_next(token);
            const char *end = end_of_directive(token.at);
            if (pt_token_is_among(word, " if ifdef ifndef "))
                depths[conditions++ % MOST_CONDITIONS] = scanner->depth;
            else if (pt_token_is_among(word, " else elif "))
                scanner->depth = depths[(conditions - 1) % MOST_CONDITIONS];
            else if (pt_token_is(word, "define"))
                scan_macro(scanner, pt_token_next(word), end);
            conditions -= pt_token_is(word, "endif");
            while (pt_token_next(token).length && pt_token_next(token).at < end)
                token = pt_token_next(token);
            continue;
        }
        const bool in_for = pt_token_is(last, "(") && pt_token_is(second_last, "for");
        if (pt_token_is(token, "struct"))
            token = scan_struct(scanner, token, starts);
        else if (pt_token_is(token, "{") && pt_token_is_among(second_last, " uniform buffer "))
            token = skip_to(scanner, next(scanner, token), "}");
        else if ((in_for || (starts && (scanner->depth || !scanner->macro_end))) &&
                 is_type(scanner, token))
            scan_declaration(scanner, token, in_for);
        else if (pt_token_is(token, "out") && !has_out && pt_token_is_among(last, " ( , "))
            scan_out_parameters(scanner, second_last, token);
        else
            scanner->depth +=
                pt_token_is(token, "{") - (pt_token_is(token, "}") && scanner->depth > 0);
        has_out = (has_out || pt_token_is(token, "out")) && !pt_token_is_among(token, " ) ; ");
        starts = pt_token_is_among(token, " ; { } : ") ||
                 (starts && pt_token_is_among(token, PRECISIONS));
    }
}

const char *pt_glsl_zero_init(struct pt_arena *arena, const char *text, struct pt_error *err)
{
    struct scanner scanner = {.out = {.arena = arena, .err = err, .rest = text}};
    scan(&scanner, pt_token_first(text));
    return pt_rewrite_end(&scanner.out);
}
