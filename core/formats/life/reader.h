/* What the readers of Life's pattern formats share. Each reader is run twice: once without cells,
 * to check the text and measure it, and once to fill them in. */
#ifndef PT_FORMATS_LIFE_READER_H
#define PT_FORMATS_LIFE_READER_H

#include "base/text.h"
#include "formats/life/pattern.h"

/* Bytes after the last cell that a reader may write zeros or states to. */
enum { PT_LIFE_SLACK = 16 };

struct pt_life_reader {
    const struct pt_file *file;
    struct pt_life_pattern *pattern;
    long left, top, right, bottom; /* the box so far, without `right` and `bottom` themselves */
    const char *rule;              /* in the text; it runs to the end of its line */
    const char *conway;            /* a line that asks for that rule, unless `rule` gives one */
    struct pt_error *err;
};

bool pt_life_read_rle(struct pt_life_reader *reader);
bool pt_life_read_rows(struct pt_life_reader *reader);   /* plaintext and Life 1.05 */
bool pt_life_read_points(struct pt_life_reader *reader); /* Life 1.06 */

/* Widens the box to hold a cell, which the text at `at` gave. */
bool pt_life_include(struct pt_life_reader *reader, long x, long y, const char *at);

/* Refuses the character at `at`, saying what `expected` to be there. */
bool pt_life_unexpected(const struct pt_life_reader *reader, const char *at, const char *expected);

/* Reads a whole number, after any blanks, and moves past it. */
bool pt_life_read_number(const struct pt_life_reader *reader, const char **at, long *number);

const char *pt_life_skip_blanks(const char *at);

/* The start of the next line, or the end of the text. */
const char *pt_life_next_line(const char *at);

#endif
