/* Run-length encoded patterns, with Golly's letters for more than two states. */
#include "formats/life/reader.h"

#include "base/limits.h"
#include "base/vector.h"
#include "formats/life/rule.h"

#include <string.h>
#include <strings.h>

enum {
    LETTERS = 'X' - 'A' + 1, /* "A" to "X" are states 1 to 24, "pA" is 25, "qA" 49 and so on */
    SHORT_RUN = PT_LIFE_SLACK / 2,
};

struct cursor {
    const char *at;
    long x, y;
    long count; /* the digits read so far; 0 if none */
};

static bool expect(const struct pt_life_reader *reader, const char **at, const char *word)
{
    *at = pt_life_skip_blanks(*at);
    if (strncasecmp(*at, word, strlen(word)) != 0)
        return pt_life_unexpected(reader, *at, "a header like \"x = 3, y = 3, rule = B3/S23\"");
    *at += strlen(word);
    return true;
}

/* Reads `name = number` and any comma after it. */
static bool read_side(const struct pt_life_reader *reader, const char **at, const char *name,
                      long *side)
{
    if (!expect(reader, at, name) || !expect(reader, at, "="))
        return false;
    const char *number = pt_life_skip_blanks(*at);
    if (!pt_life_read_number(reader, at, side))
        return false;
    if (*side < 0 || *side > PT_MAX_IMAGE_SIDE)
        return pt_refuse(reader->err, pt_text_place(reader->file, number),
                         "%s is %ld, but a pattern's side must be from 0 to %d cells", name, *side,
                         PT_MAX_IMAGE_SIDE);
    *at += strspn(*at, " \t,");
    return true;
}

static bool read_header(struct pt_life_reader *reader, const char *at)
{
    long width, height;
    if (!read_side(reader, &at, "x", &width) || !read_side(reader, &at, "y", &height))
        return false;
    if (*at && *at != '\n') {
        if (!expect(reader, &at, "rule") || !expect(reader, &at, "="))
            return false;
        reader->rule = pt_life_skip_blanks(at);
    }
    return pt_life_include(reader, PT_MAX(width - 1, 0), PT_MAX(height - 1, 0), at);
}

/* Reads the comments and the header, if any, and stops at the first run. */
static bool read_preamble(struct pt_life_reader *reader, const char **at)
{
    for (;; *at = pt_life_next_line(*at)) {
        const char *line = *at + strspn(*at, " \t\n");
        *at = line;
        if (line[0] == '#') {
            if (line[1] == 'r')
                reader->rule = pt_life_skip_blanks(line + 2);
        } else if ((line[0] == 'x' || line[0] == 'X') && *pt_life_skip_blanks(line + 1) == '=') {
            if (!read_header(reader, line))
                return false;
        } else {
            return true;
        }
    }
}

/* Nearly all of a large file is short runs of "b" and "o", in no order that a processor could
 * predict, so this takes them without branching on which comes. It keeps within the box so far,
 * and leaves all else to read_token. */
static void read_short_runs(const struct pt_life_reader *reader, struct cursor *cursor)
{
    static const struct {
        uint8_t taken, digit, run_mask, state;
    } characters[256] = {
        ['b'] = {1, 0, 255, 0}, ['o'] = {1, 0, 255, 1}, ['2'] = {1, 2, 0, 0},
        ['3'] = {1, 3, 0, 0},   ['4'] = {1, 4, 0, 0},   ['5'] = {1, 5, 0, 0},
        ['6'] = {1, 6, 0, 0},   ['7'] = {1, 7, 0, 0},   ['8'] = {1, 8, 0, 0},
    };
    struct pt_life_pattern *pattern = reader->pattern;
    if (cursor->count || cursor->y >= reader->bottom)
        return;
    uint8_t *row = pattern->cells ? pattern->cells + cursor->y * pattern->width : NULL;
    const unsigned char *at = (const unsigned char *)cursor->at;
    long x = cursor->x, last = reader->right - SHORT_RUN;
    unsigned count = 0, alive = 0;
    for (; x <= last && characters[*at].taken && !(count & ~characters[*at].run_mask); at++) {
        unsigned run = (count + !count) & characters[*at].run_mask, state = characters[*at].state;
        count = characters[*at].digit;
        if (row) {
            memset(row + x, (int)state, SHORT_RUN);
            memset(row + x + run, 0, SHORT_RUN);
        }
        alive |= state;
        x += run;
    }
    pattern->highest_state = PT_MAX(pattern->highest_state, (int)alive);
    *cursor = (struct cursor){(const char *)at, x, cursor->y, count};
}

/* Moves past the one or two letters of a state; -1 if there is none. */
static int read_state(const char **at)
{
    char first = (*at)[0];
    int state = -1, length = 1;
    if (first == 'b' || first == '.') {
        state = 0;
    } else if (first >= 'A' && first <= 'X') {
        state = first - 'A' + 1;
    } else if (first >= 'p' && first <= 'y' && (*at)[1] >= 'A' && (*at)[1] <= 'X') {
        state = (first - 'p' + 1) * LETTERS + (*at)[1] - 'A' + 1;
        length = 2;
    } else if (first == 'o' || first == 'x' || first == 'y' || first == 'z') {
        state = 1; /* old files mark cells of interest with x, y and z */
    }
    *at += length;
    return state < PT_MAX_LIFE_STATES ? state : -1;
}

static bool read_run(struct pt_life_reader *reader, struct cursor *cursor)
{
    struct pt_life_pattern *pattern = reader->pattern;
    const char *at = cursor->at;
    long run = PT_MAX(cursor->count, 1);
    int state = *at ? read_state(&cursor->at) : -1;
    if (state < 0)
        return pt_life_unexpected(reader, at,
                                  *at ? "a count, \"b\", \"o\", a state from \"A\" to \"yO\", "
                                        "\"$\" or \"!\""
                                      : "the \"!\" that ends an RLE file");
    if (pattern->cells)
        memset(pattern->cells + cursor->y * pattern->width + cursor->x, state, run);
    else if (!pt_life_include(reader, cursor->x + run - 1, cursor->y, at))
        return false;
    pattern->highest_state = PT_MAX(pattern->highest_state, state);
    cursor->x += run;
    cursor->count = 0;
    return true;
}

static bool read_token(struct pt_life_reader *reader, struct cursor *cursor)
{
    /* Counts and rows stop growing past the limit, where any cell is refused. */
    const long beyond = PT_MAX_IMAGE_SIDE + 1;
    char character = *cursor->at;
    if (character >= '0' && character <= '9') {
        cursor->count = PT_MIN(cursor->count * 10 + (character - '0'), beyond);
    } else if (character == '$') {
        long rows = PT_MAX(cursor->count, 1);
        *cursor = (struct cursor){.at = cursor->at, .y = PT_MIN(cursor->y + rows, beyond)};
    } else if (character == '#' && cursor->at[-1] == '\n') {
        cursor->at = pt_life_next_line(cursor->at) - 1;
    } else if (character != '\n' && character != ' ' && character != '\t') {
        return read_run(reader, cursor);
    }
    cursor->at++;
    return true;
}

bool pt_life_read_rle(struct pt_life_reader *reader)
{
    struct cursor cursor = {.at = reader->file->data};
    if (!pt_life_include(reader, 0, 0, cursor.at) || !read_preamble(reader, &cursor.at))
        return false;
    for (;;) {
        read_short_runs(reader, &cursor);
        if (*cursor.at == '!')
            return true;
        if (!read_token(reader, &cursor))
            return false;
    }
}
