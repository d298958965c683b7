#include "formats/obj/parse.h"

#include "base/hash.h"
#include "base/text.h"
#include "formats/obj/words.h"
#include "geometry/transform.h"

#include <endian.h>
#include <string.h>
#include <strings.h>

struct obj_parser {
    struct pt_arena *arena;
    const struct pt_monitor *monitor;
    struct pt_obj_cursor cursor;
    uint32_t smoothing_group;
    bool warned;
    struct pt_obj_content content;
};

/* Makes room for one more item. Arrays double, so only a count that is a power of two needs it. */
#define MAKE_ROOM(parser, array, count) \
    (((count) & ((count)-1)) != 0 ||    \
     PT_RESERVE((parser)->arena, array, 2 * (size_t)(count) + 1, (parser)->cursor.err))

static bool refuse_count(const struct obj_parser *parser, int count, const char *wanted)
{
    return count >= 0 &&
           pt_refuse(parser->cursor.err, pt_at(parser->cursor.text->path, parser->cursor.line, 0),
                     "%s, but this one has %d number%s", wanted, count, count == 1 ? "" : "s");
}

static bool add_color(struct obj_parser *parser, const double *rgb, double alpha)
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

static bool parse_position(struct obj_parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[PT_OBJ_MAX_NUMBERS];
    int count = pt_obj_read_numbers(&parser->cursor, values, false);
    if (count < 3 || count == 5 || count > PT_OBJ_MAX_NUMBERS)
        return refuse_count(parser, count, "a vertex is \"v x y z\", perhaps followed by r g b");
    if (!MAKE_ROOM(parser, content->positions, content->position_count))
        return false;
    content->positions[content->position_count++] =
        (struct pt_obj_point){{values[0], values[1], values[2]}};
    /* An alpha of 255 is opaque whether colours run to 1 or to 255. */
    return count < 6 || add_color(parser, values + 3, count == 7 ? values[6] : 255);
}

static bool parse_uv(struct obj_parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[PT_OBJ_MAX_NUMBERS] = {0};
    int count = pt_obj_read_numbers(&parser->cursor, values, false);
    if (count < 1 || count > 3)
        return refuse_count(parser, count, "a UV is \"vt u v\"");
    if (!MAKE_ROOM(parser, content->uvs, content->uv_count))
        return false;
    content->uvs[content->uv_count++] = (struct pt_vec2){(float)values[0], (float)values[1]};
    return true;
}

/* Exporters give NaN normals to faces without area; they are made anew, like missing ones. */
static bool parse_normal(struct obj_parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    double values[PT_OBJ_MAX_NUMBERS];
    int count = pt_obj_read_numbers(&parser->cursor, values, true);
    if (count != 3)
        return refuse_count(parser, count, "a normal is \"vn x y z\"");
    if (!MAKE_ROOM(parser, content->normals, content->normal_count))
        return false;
    content->normals[content->normal_count++] = pt_direction(values);
    return true;
}

static bool parse_face(struct obj_parser *parser)
{
    struct pt_obj_content *content = &parser->content;
    struct pt_obj_face face = {content->corner_count, 0, parser->smoothing_group,
                               parser->cursor.line};
    for (; pt_obj_next_word(&parser->cursor); content->corner_count++)
        if (!MAKE_ROOM(parser, content->corners, content->corner_count) ||
            !pt_obj_read_corner(&parser->cursor, content, &content->corners[content->corner_count]))
            return false;
    face.corner_count = content->corner_count - face.first_corner;
    /* Some exporters write a loose edge as a face, but at the very end it is a file cut short. */
    if (face.corner_count < 2 || (face.corner_count == 2 && !*parser->cursor.at))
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

/* The run that the next faces join: a copy of the last, unless that one is still empty. */
static struct pt_obj_run *start_run(struct obj_parser *parser)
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

static bool parse_object(struct obj_parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    if (run)
        run->group = NULL;
    return run && pt_obj_read_name(parser->arena, &parser->cursor, &run->object);
}

static bool parse_group(struct obj_parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    return run && pt_obj_read_name(parser->arena, &parser->cursor, &run->group);
}

static bool parse_material(struct obj_parser *parser)
{
    struct pt_obj_run *run = start_run(parser);
    return run && pt_obj_read_name(parser->arena, &parser->cursor, &run->material);
}

static bool parse_smoothing(struct obj_parser *parser)
{
    pt_obj_next_word(&parser->cursor);
    const char *word = parser->cursor.at;
    uint32_t group = 0;
    if (strncasecmp(word, "off", 3) != 0 && !(*word == '0' && pt_obj_ends_word(word[1])))
        for (; !pt_obj_ends_word(*word); word++)
            group = pt_hash_next(group, (unsigned char)*word);
    parser->smoothing_group = group;
    return true;
}

static bool pass_over(struct obj_parser *parser)
{
    while (pt_obj_next_word(&parser->cursor))
        parser->cursor.at++;
    return true;
}

static bool parse_library(struct obj_parser *parser)
{
    struct pt_texts *libraries = &parser->content.libraries;
    const char *name;
    return pt_obj_read_name(parser->arena, &parser->cursor, &name) &&
           (!name || libraries->count == PT_OBJ_MAX_LIBRARIES ||
            pt_texts_add_once(parser->arena, libraries, name, parser->cursor.err));
}

static bool parse_line(struct obj_parser *parser)
{
    parser->content.has_lines = true;
    return pass_over(parser);
}

static const struct {
    char keyword[8];
    bool (*parse)(struct obj_parser *parser);
} statements[] = {
    {"f", parse_face},      {"v", parse_position},      {"vt", parse_uv},
    {"vn", parse_normal},   {"o", parse_object},        {"g", parse_group},
    {"s", parse_smoothing}, {"usemtl", parse_material}, {"mtllib", parse_library},
    {"l", parse_line},      {"p", parse_line},          {"vp", pass_over},
};

static bool parse_unknown(struct obj_parser *parser, const char *word)
{
    int length = pt_obj_quoted_length(word);
    bool is_keyword = (*word | 0x20) >= 'a' && (*word | 0x20) <= 'z';
    for (int i = 0; i < length; i++)
        is_keyword &= word[i] == '_' || (word[i] >= '0' && word[i] <= '9') ||
                      ((word[i] | 0x20) >= 'a' && (word[i] | 0x20) <= 'z');
    if (!is_keyword)
        return pt_refuse(parser->cursor.err, pt_text_place(parser->cursor.text, word),
                         "\"%.*s\" starts no OBJ statement; a line starts with a keyword such as v "
                         "or f and a plain space, or with # for a comment",
                         length, word);
    if (!parser->warned)
        pt_say(parser->monitor, PT_WARNING, pt_text_place(parser->cursor.text, word),
               "ignored \"%.*s\" and any later statement that is not about polygons", length, word);
    parser->warned = true;
    return pass_over(parser);
}

static bool parse_statement(struct obj_parser *parser)
{
    const char *word = parser->cursor.at;
    uint64_t letters = 0; /* in lower case, so that one comparison tries a keyword */
    size_t length = 0;
    for (; length < sizeof letters && !pt_obj_ends_word(word[length]) && word[length] != '\\';
         length++)
        letters |= (uint64_t)((unsigned char)word[length] | 0x20) << 8 * length;
    letters = htole64(letters);
    parser->cursor.at += length;
    for (size_t i = 0; i < PT_COUNT(statements); i++)
        if (memcmp(&letters, statements[i].keyword, sizeof letters) == 0)
            return statements[i].parse(parser);
    return parse_unknown(parser, word);
}

bool pt_obj_parse(struct pt_arena *arena, const struct pt_file *text,
                  const struct pt_monitor *monitor, struct pt_obj_content *content,
                  struct pt_error *err)
{
    struct obj_parser parser = {arena, monitor,
                                .cursor = {text, text->data, .line = 1, .err = err}};
    struct pt_obj_cursor *cursor = &parser.cursor;
    if (!start_run(&parser))
        return false;
    for (;; cursor->at++, cursor->line++) {
        if (pt_obj_next_word(cursor) && !parse_statement(&parser))
            return false;
        if (*cursor->at != '\n')
            cursor->at = strchrnul(cursor->at, '\n');
        if (!*cursor->at)
            break;
    }
    *content = parser.content;
    return true;
}
