#include "formats/obj_parse.h"

#include "base/hash.h"
#include "base/text.h"
#include "formats/decimal.h"
#include "geometry/transform.h"

#include <endian.h>
#include <string.h>
#include <strings.h>

enum { MAX_NUMBERS = 7, MAX_QUOTED = 40 };

struct parser {
    struct pt_arena *arena;
    const struct pt_file *text;
    const struct pt_monitor *monitor;
    struct pt_error *err;
    const char *at;
    int line;
    uint32_t smoothing_group;
    bool warned;
    struct pt_obj_content content;
};

/* Makes room for one more item. Arrays double, so only a count that is a power of two needs it. */
#define MAKE_ROOM(parser, array, count) \
    (((count) & ((count)-1)) != 0 ||    \
     PT_RESERVE((parser)->arena, array, 2 * (size_t)(count) + 1, (parser)->err))

static bool is_blank(char c)
{
    return c && c != '\n' && (unsigned char)c <= ' ';
}

static bool ends_statement(char c)
{
    return c == '\n' || c == '#' || !c;
}

static bool ends_word(char c)
{
    return (unsigned char)c <= ' ' || c == '#';
}

/* What follows a backslash that ends its line, or NULL if `at` is no such thing. */
static const char *after_continuation(const char *at)
{
    if (*at != '\\')
        return NULL;
    for (at++; is_blank(*at);)
        at++;
    return *at == '\n' ? at + 1 : *at ? NULL : at;
}

static inline const char *skip_blanks(struct parser *parser, const char *at)
{
    for (;;) {
        while (is_blank(*at))
            at++;
        if (*at != '\\' || !after_continuation(at))
            return at;
        at = after_continuation(at);
        parser->line++;
    }
}

static int word_length(const char *word)
{
    int length = 0;
    while (length < MAX_QUOTED && !ends_word(word[length]))
        length += PT_MAX(pt_utf8_length(word + length), 1);
    return length;
}

static struct pt_place place_of(const struct parser *parser, const char *at)
{
    return pt_text_place(parser->text, at);
}

static bool refuse_number(const struct parser *parser, const char *word)
{
    int length = word_length(word);
    const char *comma = memchr(word, ',', length);
    const char *advice = "numbers are written like -1.25 or 3e-2, with spaces between them";
    if (comma && comma[1] >= '0' && comma[1] <= '9' && !memchr(word, '.', length))
        advice = "it has a decimal comma, so export the mesh again with decimal points";
    return pt_refuse(parser->err, place_of(parser, word), "\"%.*s\" is not a number; %s", length,
                     word, advice);
}

/* Windows prints NaN and infinity as 1.#IND, 1.#QNAN or 1.#INF. */
static inline const char *read_number(const char *at, double *value)
{
    const char *end = pt_decimal_read(at, value);
    if (end && *end == '#' && end[-1] == '.') {
        *value = NAN;
        end += 1 + word_length(end + 1);
    }
    return end && (ends_word(*end) || *end == '\\') ? end : NULL;
}

/* Reads the rest of the statement, and returns how many numbers it has, or -1. */
static int read_numbers(struct parser *parser, double values[MAX_NUMBERS], bool allow_nan)
{
    int count = 0;
    const char *at = skip_blanks(parser, parser->at);
    for (; !ends_statement(*at); count++) {
        double value;
        const char *end = read_number(at, &value);
        if (!end) {
            refuse_number(parser, at);
            return -1;
        }
        if (!(fabs(value) <= PT_MAX_COORDINATE) && !allow_nan) {
            pt_error_set(parser->err, PT_BAD_INPUT, place_of(parser, at),
                         "\"%.*s\" is NaN, infinite or beyond %g; mend or delete that vertex",
                         (int)PT_MIN(end - at, MAX_QUOTED), at, PT_MAX_COORDINATE);
            return -1;
        }
        if (count < MAX_NUMBERS)
            values[count] = value;
        at = skip_blanks(parser, end);
    }
    parser->at = at;
    return count;
}

static bool refuse_count(const struct parser *parser, int count, const char *wanted)
{
    return count >= 0 &&
           pt_refuse(parser->err, pt_at(parser->text->path, parser->line, 0),
                     "%s, but this one has %d number%s", wanted, count, count == 1 ? "" : "s");
}

static bool add_color(struct parser *parser, const double *rgb, double alpha)
{
    struct pt_obj_content *content = &parser->content;
    while (content->color_count < content->position_count) {
        if (!MAKE_ROOM(parser, content->colors, content->color_count))
            return false;
        content->colors[content->color_count++] = (struct pt_vec4){.x = NAN};
    }
    content->colors[content->position_count - 1] =
        (struct pt_vec4){(float)rgb[0], (float)rgb[1], (float)rgb[2], (float)alpha};
    return true;
}

static bool parse_position(struct parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[MAX_NUMBERS];
    int count = read_numbers(parser, values, false);
    if (count < 3 || count == 5 || count > MAX_NUMBERS)
        return refuse_count(parser, count, "a vertex is \"v x y z\", perhaps followed by r g b");
    if (!MAKE_ROOM(parser, content->positions, content->position_count))
        return false;
    content->positions[content->position_count++] =
        (struct pt_obj_point){{values[0], values[1], values[2]}};
    /* An alpha of 255 is opaque whether colours run to 1 or to 255. */
    return count < 6 || add_color(parser, values + 3, count == 7 ? values[6] : 255);
}

static bool parse_uv(struct parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[MAX_NUMBERS] = {0};
    int count = read_numbers(parser, values, false);
    if (count < 1 || count > 3)
        return refuse_count(parser, count, "a UV is \"vt u v\"");
    if (!MAKE_ROOM(parser, content->uvs, content->uv_count))
        return false;
    content->uvs[content->uv_count++] = (struct pt_vec2){(float)values[0], (float)values[1]};
    return true;
}

/* Exporters give NaN normals to faces without area; they are made anew, like missing ones. */
static bool parse_normal(struct parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[MAX_NUMBERS];
    int count = read_numbers(parser, values, true);
    if (count != 3)
        return refuse_count(parser, count, "a normal is \"vn x y z\"");
    if (!MAKE_ROOM(parser, content->normals, content->normal_count))
        return false;
    content->normals[content->normal_count++] = pt_direction(values);
    return true;
}

static const char *refuse_index(const struct parser *parser, const char *at, int length,
                                const char *kind, uint32_t count)
{
    if (*at == '-')
        pt_error_set(parser->err, PT_BAD_INPUT, place_of(parser, at),
                     "face uses %s %.*s, but only %u come before it", kind,
                     PT_MIN(length, MAX_QUOTED), at, count);
    else
        pt_error_set(parser->err, PT_BAD_INPUT, place_of(parser, at),
                     "face uses %s %.*s, which cannot exist; OBJ counts from 1", kind,
                     PT_MIN(length, MAX_QUOTED), at);
    return NULL;
}

/* Leaves `*index` alone where there are no digits. Negative numbers count back from `count`. */
static inline const char *read_index(const struct parser *parser, const char *at, const char *kind,
                                     uint32_t count, uint32_t *index)
{
    const char *first = at + (*at == '-' || *at == '+'), *end = first;
    uint64_t value = 0;
    for (unsigned digit; (digit = (unsigned char)*end - (unsigned)'0') < 10; end++)
        value = 10 * value + digit;
    if (end == first)
        return at;
    if (end - first > 18 || value == 0 || value > (*at == '-' ? count : UINT32_MAX))
        return refuse_index(parser, at, (int)(end - at), kind, count);
    *index = (uint32_t)(*at == '-' ? count + 1 - value : value);
    return end;
}

static const char *read_corner(const struct parser *parser, const char *word,
                               struct pt_obj_corner *corner)
{
    const struct pt_obj_content *content = &parser->content;
    *corner = (struct pt_obj_corner){0};
    const char *at = read_index(parser, word, "vertex", content->position_count, &corner->position);
    if (at && *at == '/')
        at = read_index(parser, at + 1, "UV", content->uv_count, &corner->uv);
    if (at && *at == '/')
        at = read_index(parser, at + 1, "normal", content->normal_count, &corner->normal);
    if (!at || (corner->position && (ends_word(*at) || *at == '\\')))
        return at;
    pt_error_set(parser->err, PT_BAD_INPUT, place_of(parser, word),
                 "\"%.*s\" is not a face's corner; those are written 1, 1/2, 1//3 or 1/2/3",
                 word_length(word), word);
    return NULL;
}

static bool parse_face(struct parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    struct pt_obj_face face = {content->corner_count, 0, parser->smoothing_group, parser->line};
    const char *at = skip_blanks(parser, parser->at);
    for (; !ends_statement(*at); at = skip_blanks(parser, at)) {
        if (!MAKE_ROOM(parser, content->corners, content->corner_count))
            return false;
        at = read_corner(parser, at, &content->corners[content->corner_count++]);
        if (!at)
            return false;
    }
    parser->at = at;
    face.corner_count = content->corner_count - face.first_corner;
    /* Some exporters write a loose edge as a face, but at the very end it is a file cut short. */
    if (face.corner_count < 2 || (face.corner_count == 2 && !*at))
        return refuse_count(parser, (int)face.corner_count, "a face needs three corners");
    if (!MAKE_ROOM(parser, content->corners, content->corner_count) ||
        !MAKE_ROOM(parser, content->faces, content->face_count))
        return false;
    if (face.corner_count == 2) {
        content->corners[content->corner_count++] = content->corners[face.first_corner];
        face.corner_count++;
    }
    content->faces[content->face_count++] = face;
    content->runs[content->run_count - 1].face_count++;
    return true;
}

/* The rest of the line, in which a # starts a comment only after a blank and before one. */
static bool read_name(struct parser *parser, const char **name)
{
    const char *start = skip_blanks(parser, parser->at), *end = start;
    while (*end && *end != '\n' &&
           !(*end == '#' && is_blank(end[-1]) && (unsigned char)end[1] <= ' '))
        end++;
    parser->at = end;
    while (end > start && is_blank(end[-1]))
        end--;
    *name = NULL;
    if (end > start)
        *name = pt_format(parser->arena, parser->err, "%.*s", (int)(end - start), start);
    return *name || end == start;
}

/* The run that the next faces join: a copy of the last, unless that one is still empty. */
static struct pt_obj_run *start_run(struct parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    struct pt_obj_run run = {0};
    if (content->run_count) {
        run = content->runs[content->run_count - 1];
        content->run_count -= run.face_count == 0;
    }
    if (!MAKE_ROOM(parser, content->runs, content->run_count))
        return NULL;
    run.first_face = content->face_count;
    run.face_count = 0;
    content->runs[content->run_count] = run;
    return &content->runs[content->run_count++];
}

static bool parse_object(struct parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    if (run)
        run->group = NULL;
    return run && read_name(parser, &run->object);
}

static bool parse_group(struct parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    return run && read_name(parser, &run->group);
}

static bool parse_material(struct parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    return run && read_name(parser, &run->material);
}

static bool parse_smoothing(struct parser *parser)
{
    const char *word = parser->at = skip_blanks(parser, parser->at);
    uint32_t group = 0;
    if (strncasecmp(word, "off", 3) != 0 && !(*word == '0' && ends_word(word[1])))
        for (; !ends_word(*word); word++)
            group = pt_hash_next(group, (unsigned char)*word);
    parser->smoothing_group = group;
    return true;
}

static bool pass_over(struct parser *parser)
{
    const char *at = skip_blanks(parser, parser->at);
    while (!ends_statement(*at))
        at = skip_blanks(parser, at + 1);
    parser->at = at;
    return true;
}

/* Unlike other statements, this may end in a backslash that is part of a path. */
static bool pass_over_line(struct parser *parser)
{
    parser->at = strchrnul(parser->at, '\n');
    return true;
}

static const struct {
    char keyword[8];
    bool (*parse)(struct parser *parser);
} statements[] = {
    {"f", parse_face},      {"v", parse_position},      {"vt", parse_uv},
    {"vn", parse_normal},   {"o", parse_object},        {"g", parse_group},
    {"s", parse_smoothing}, {"usemtl", parse_material}, {"mtllib", pass_over_line},
    {"l", pass_over},       {"p", pass_over},           {"vp", pass_over},
};

static bool parse_unknown(struct parser *parser, const char *word)
{
    int length = word_length(word);
    bool is_keyword = (*word | 0x20) >= 'a' && (*word | 0x20) <= 'z';
    for (int i = 0; i < length; i++)
        is_keyword &= word[i] == '_' || (word[i] >= '0' && word[i] <= '9') ||
                      ((word[i] | 0x20) >= 'a' && (word[i] | 0x20) <= 'z');
    if (!is_keyword)
        return pt_refuse(parser->err, place_of(parser, word),
                         "\"%.*s\" starts no OBJ statement; a line starts with a keyword such as v "
                         "or f and a plain space, or with # for a comment",
                         length, word);
    if (!parser->warned)
        pt_say(parser->monitor, PT_WARNING, place_of(parser, word),
               "ignored \"%.*s\" and any later statement that is not about polygons", length, word);
    parser->warned = true;
    return pass_over(parser);
}

static bool parse_statement(struct parser *parser)
{
    const char *word = parser->at;
    uint64_t letters = 0; /* in lower case, so that one comparison tries a keyword */
    size_t length = 0;
    for (; length < sizeof letters && !ends_word(word[length]) && word[length] != '\\'; length++)
        letters |= (uint64_t)((unsigned char)word[length] | 0x20) << 8 * length;
    letters = htole64(letters);
    parser->at += length;
    for (size_t i = 0; i < PT_COUNT(statements); i++)
        if (memcmp(&letters, statements[i].keyword, sizeof letters) == 0)
            return statements[i].parse(parser);
    return parse_unknown(parser, word);
}

bool pt_obj_parse(struct pt_arena *arena, const struct pt_file *text,
                  const struct pt_monitor *monitor, struct pt_obj_content *content,
                  struct pt_error *err)
{
    struct parser parser = {arena, text, monitor, err, .at = text->data, .line = 1};
    if (!start_run(&parser))
        return false;
    for (;; parser.at++, parser.line++) {
        parser.at = skip_blanks(&parser, parser.at);
        if (!ends_statement(*parser.at) && !parse_statement(&parser))
            return false;
        if (*parser.at != '\n')
            pass_over_line(&parser);
        if (!*parser.at)
            break;
    }
    *content = parser.content;
    return true;
}
