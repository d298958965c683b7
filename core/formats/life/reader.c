#include "formats/life/reader.h"

#include "base/limits.h"
#include "base/vector.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COORDINATE = 1000000000 };

bool pt_life_include(struct pt_life_reader *reader, long x, long y, const char *at)
{
    bool first = reader->left == reader->right;
    reader->left = first ? x : PT_MIN(reader->left, x);
    reader->top = first ? y : PT_MIN(reader->top, y);
    reader->right = first ? x + 1 : PT_MAX(reader->right, x + 1);
    reader->bottom = first ? y + 1 : PT_MAX(reader->bottom, y + 1);
    bool too_wide = reader->right - reader->left > PT_MAX_IMAGE_SIDE;
    if (too_wide || reader->bottom - reader->top > PT_MAX_IMAGE_SIDE)
        return pt_refuse(reader->err, pt_text_place(reader->file, at),
                         "the pattern is %s than the limit of %d cells; use a part of it",
                         too_wide ? "wider" : "taller", PT_MAX_IMAGE_SIDE);
    return true;
}

bool pt_life_unexpected(const struct pt_life_reader *reader, const char *at, const char *expected)
{
    struct pt_place place = pt_text_place(reader->file, at);
    if (!*at)
        return pt_refuse(reader->err, place, "the pattern is cut off: expected %s", expected);
    if (*at == '\n')
        return pt_refuse(reader->err, place, "expected %s before the end of the line", expected);
    if ((unsigned char)*at < ' ')
        return pt_refuse(reader->err, place, "expected %s, not control character %d", expected,
                         *at);
    return pt_refuse(reader->err, place, "expected %s, not \"%.*s\"", expected, pt_utf8_length(at),
                     at);
}

bool pt_life_read_number(const struct pt_life_reader *reader, const char **at, long *number)
{
    const char *start = pt_life_skip_blanks(*at);
    if (!isdigit((unsigned char)start[*start == '-' || *start == '+']))
        return pt_life_unexpected(reader, start, "a whole number");
    char *end;
    *number = strtol(start, &end, 10);
    *at = end;
    if (*number < -MAX_COORDINATE || *number > MAX_COORDINATE)
        return pt_refuse(reader->err, pt_text_place(reader->file, start),
                         "this number is beyond the limit of %d", MAX_COORDINATE);
    return true;
}

const char *pt_life_skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

const char *pt_life_next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}
