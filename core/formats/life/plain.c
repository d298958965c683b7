/* The formats that spell out each cell. Life 1.05 is plaintext with "#" lines that place blocks of
 * rows and give the rule; Life 1.06 lists coordinates. */
#include "formats/life/reader.h"

#include <string.h>

static bool put_cell(struct pt_life_reader *reader, long x, long y, bool alive, const char *at)
{
    struct pt_life_pattern *pattern = reader->pattern;
    pattern->highest_state |= alive;
    if (!pattern->cells)
        return pt_life_include(reader, x, y, at);
    pattern->cells[(y - reader->top) * pattern->width + (x - reader->left)] |= alive;
    return true;
}

static bool ends_line(const char *at)
{
    at = pt_life_skip_blanks(at);
    return !*at || *at == '\n';
}

static bool expect_line_end(const struct pt_life_reader *reader, const char *at,
                            const char *expected)
{
    return ends_line(at) || pt_life_unexpected(reader, pt_life_skip_blanks(at), expected);
}

/* "#R" gives a rule, and "#N" alone stands for Conway's. */
static void note_rule(struct pt_life_reader *reader, const char *line)
{
    if (line[1] != 'R' && line[1] != 'N')
        return;
    const char *rest = pt_life_skip_blanks(line + 2);
    bool alone = ends_line(rest);
    if (line[1] == 'R' && !alone)
        reader->rule = rest;
    else if (line[1] == 'N' && alone)
        reader->conway = line;
}

/* A "#P" without numbers starts a block at the origin. */
static bool read_position(const struct pt_life_reader *reader, const char *at, long *x, long *y)
{
    *x = *y = 0;
    return ends_line(at) ||
           (pt_life_read_number(reader, &at, x) && pt_life_read_number(reader, &at, y));
}

static bool read_row(struct pt_life_reader *reader, const char *at, long x, long y)
{
    for (; *at && strchr(".O*oX", *at); at++, x++)
        if (!put_cell(reader, x, y, *at != '.', at))
            return false;
    return expect_line_end(reader, at, "\".\" for a dead cell, or \"O\" or \"*\" for a live one");
}

bool pt_life_read_rows(struct pt_life_reader *reader)
{
    long x = 0, y = 0;
    for (const char *line = reader->file->data; *line; line = pt_life_next_line(line)) {
        const char *at = pt_life_skip_blanks(line);
        if (at[0] == '#' && at[1] == 'P') {
            if (!read_position(reader, at + 2, &x, &y))
                return false;
        } else if (*at == '#') {
            note_rule(reader, at);
        } else if (*at != '!' && !read_row(reader, line, x, y++)) {
            return false;
        }
    }
    return true;
}

bool pt_life_read_points(struct pt_life_reader *reader)
{
    for (const char *line = reader->file->data; *line; line = pt_life_next_line(line)) {
        const char *at = pt_life_skip_blanks(line);
        long x, y;
        if (*at == '#')
            note_rule(reader, at);
        else if (!ends_line(at) &&
                 !(pt_life_read_number(reader, &at, &x) && pt_life_read_number(reader, &at, &y) &&
                   expect_line_end(reader, at, "just x and y on a line") &&
                   put_cell(reader, x, y, true, line)))
            return false;
    }
    return true;
}
