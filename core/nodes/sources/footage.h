/* The frames that a sequence node reads: numbered files, an APNG, or the cells of a sheet. */
#ifndef PT_NODES_SOURCES_FOOTAGE_H
#define PT_NODES_SOURCES_FOOTAGE_H

#include "formats/decoded.h"
#include "formats/numbered_files.h"
#include "formats/png/apng_read.h"
#include "graph/node.h"

struct pt_footage {
    /* Filled from the node's table. */
    const char *path;
    int columns, rows, first, last;

    struct pt_numbered_file *frames; /* from `first` to `last`; only files have paths */
    int count;
    struct pt_pixels shape; /* with the most channels and bits of any frame */
    struct pt_rect content; /* holds all that is visible, or without alpha all that is not black */

    struct pt_apng_player player;
    struct pt_decoded sheet;
};

/* For `prepare`. It decodes every frame, so that a bad one stops the job before it begins. */
bool pt_footage_open(struct pt_node *node, struct pt_footage *footage, struct pt_error *err);

/* The pixels last until the arena is cleared or another frame is read. */
bool pt_footage_read(struct pt_arena *arena, struct pt_footage *footage, int index,
                     struct pt_decoded *out, struct pt_error *err);

#endif
