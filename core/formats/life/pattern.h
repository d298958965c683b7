/* Pattern files for Life: RLE, plaintext (.cells), Life 1.05 and Life 1.06. */
#ifndef PT_FORMATS_LIFE_PATTERN_H
#define PT_FORMATS_LIFE_PATTERN_H

#include "base/file.h"

#include <stdint.h>

struct pt_life_pattern {
    int width, height; /* from 1 to PT_MAX_IMAGE_SIDE */
    uint8_t *cells;    /* rows from the top; 0 dead, 1 alive, 2 and up dying, as in Golly */
    int highest_state;
    const char *rule; /* the file's own, unparsed, or NULL */
    struct pt_place rule_place;
};

/* Takes text from pt_text_decode, and tells the format by its content. The size is that of the box
 * around the cells that the file lists, or that in an RLE's header where that is larger. */
bool pt_life_pattern_read(struct pt_arena *arena, const struct pt_file *text,
                          struct pt_life_pattern *out, struct pt_error *err);

#endif
