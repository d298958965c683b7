#include "formats/obj/words.h"

#include "base/text.h"
#include "formats/decimal.h"

#include <string.h>

enum { MAX_QUOTED = 40 };

bool pt_obj_continue_line(struct pt_obj_cursor *cursor)
{
    const char *at = cursor->at + 1;
    while (pt_obj_is_blank(*at))
        at++;
    if (*at && *at != '\n')
        return false;
    cursor->line += *at == '\n';
    cursor->at = at + (*at == '\n');
    return true;
}

int pt_obj_quoted_length(const char *word)
{
    int length = 0;
    while (length < MAX_QUOTED && !pt_obj_ends_word(word[length]))
        length += PT_MAX(pt_utf8_length(word + length), 1);
    return length;
}

static bool refuse_number(const struct pt_obj_cursor *cursor, const char *word)
{
    int length = pt_obj_quoted_length(word);
    const char *comma = memchr(word, ',', length);
    const char *advice = "numbers are written like -1.25 or 3e-2, with spaces between them";
    if (comma && comma[1] >= '0' && comma[1] <= '9' && !memchr(word, '.', length))
        advice = "it has a decimal comma, so export the mesh again with decimal points";
    return pt_refuse(cursor->err, pt_text_place(cursor->text, word), "\"%.*s\" is not a number; %s",
                     length, word, advice);
}

/* Windows prints NaN and infinity as 1.#IND, 1.#QNAN or 1.#INF. */
static inline const char *read_number(const char *at, double *value)
{
    const char *end = pt_decimal_read(at, value);
    if (end && *end == '#' && end[-1] == '.') {
        *value = NAN;
        end += 1 + pt_obj_quoted_length(end + 1);
    }
    return end && (pt_obj_ends_word(*end) || *end == '\\') ? end : NULL;
}

int pt_obj_read_numbers(struct pt_obj_cursor *cursor, double values[PT_OBJ_MAX_NUMBERS],
                        bool allow_nan)
{
    int count = 0;
    for (; pt_obj_next_word(cursor); count++) {
        double value;
        const char *at = cursor->at, *end = read_number(at, &value);
        if (!end) {
            refuse_number(cursor, at);
            return -1;
        }
        if (!(fabs(value) <= PT_MAX_COORDINATE) && !allow_nan) {
            pt_error_set(cursor->err, PT_BAD_INPUT, pt_text_place(cursor->text, at),
                         "\"%.*s\" is NaN, infinite or beyond %g; mend or delete that vertex",
                         (int)PT_MIN(end - at, MAX_QUOTED), at, PT_MAX_COORDINATE);
            return -1;
        }
        if (count < PT_OBJ_MAX_NUMBERS)
            values[count] = value;
        cursor->at = end;
    }
    return count;
}

static const char *refuse_index(const struct pt_obj_cursor *cursor, const char *at, int length,
                                const char *kind, uint32_t count)
{
    if (*at == '-')
        pt_error_set(cursor->err, PT_BAD_INPUT, pt_text_place(cursor->text, at),
                     "face uses %s %.*s, but only %u come before it", kind,
                     PT_MIN(length, MAX_QUOTED), at, count);
    else
        pt_error_set(cursor->err, PT_BAD_INPUT, pt_text_place(cursor->text, at),
                     "face uses %s %.*s, which cannot exist; OBJ counts from 1", kind,
                     PT_MIN(length, MAX_QUOTED), at);
    return NULL;
}

/* Leaves `*index` alone where there are no digits. Negative numbers count back from `count`. */
static inline const char *read_index(const struct pt_obj_cursor *cursor, const char *at,
                                     const char *kind, uint32_t count, uint32_t *index)
{
    const char *first = at + (*at == '-' || *at == '+'), *end = first;
    uint64_t value = 0;
    for (unsigned digit; (digit = (unsigned char)*end - (unsigned)'0') < 10; end++)
        value = 10 * value + digit;
    if (end == first)
        return at;
    if (end - first > 18 || value == 0 || value > (*at == '-' ? count : UINT32_MAX))
        return refuse_index(cursor, at, (int)(end - at), kind, count);
    *index = (uint32_t)(*at == '-' ? count + 1 - value : value);
    return end;
}

bool pt_obj_read_corner(struct pt_obj_cursor *cursor, const struct pt_obj_content *content,
                        struct pt_obj_corner *corner)
{
    *corner = (struct pt_obj_corner){0};
    const char *word = cursor->at;
    const char *at = read_index(cursor, word, "vertex", content->position_count, &corner->position);
    if (at && *at == '/')
        at = read_index(cursor, at + 1, "UV", content->uv_count, &corner->uv);
    if (at && *at == '/')
        at = read_index(cursor, at + 1, "normal", content->normal_count, &corner->normal);
    if (!at)
        return false;
    cursor->at = at;
    return (corner->position && (pt_obj_ends_word(*at) || *at == '\\')) ||
           pt_refuse(cursor->err, pt_text_place(cursor->text, word),
                     "\"%.*s\" is not a face's corner; those are written 1, 1/2, 1//3 or 1/2/3",
                     pt_obj_quoted_length(word), word);
}

bool pt_obj_read_name(struct pt_arena *arena, struct pt_obj_cursor *cursor, const char **name)
{
    pt_obj_next_word(cursor);
    const char *start = cursor->at, *end = start;
    while (*end && *end != '\n' &&
           !(*end == '#' && pt_obj_is_blank(end[-1]) && (unsigned char)end[1] <= ' '))
        end++;
    cursor->at = end;
    if (end - start > PT_OBJ_MAX_NAME_BYTES)
        for (end = start + PT_OBJ_MAX_NAME_BYTES; !pt_utf8_length(end);)
            end--;
    while (end > start && pt_obj_is_blank(end[-1]))
        end--;
    *name = end > start ? pt_format(arena, cursor->err, "%.*s", (int)(end - start), start) : NULL;
    return *name || end == start;
}
