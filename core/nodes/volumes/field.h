/* Filling a volume with the values of a shader's function. */
#ifndef PT_NODES_VOLUMES_FIELD_H
#define PT_NODES_VOLUMES_FIELD_H

#include "graph/volume.h"

struct pt_field_work {
    int cost;  /* of one sample, as a multiple of a few octaves of noise */
    bool runs; /* the shader defines FILL_RUNS */
};

/* Makes the texture if need be, and fills it by a pass whose shader includes volumes/fill.glsl.
 * Without a `look_up`, the pass is run as pt_node_run does. A sample that is NaN is PT_BAD_INPUT
 * without a place. */
bool pt_field_fill(struct pt_node *node, struct pt_volume *volume, const struct pt_pass *pass,
                   struct pt_field_work work, struct pt_error *err);

#endif
