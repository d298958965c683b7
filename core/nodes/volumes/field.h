/* What the nodes that fill or read a volume share. */
#ifndef PT_NODES_VOLUMES_FIELD_H
#define PT_NODES_VOLUMES_FIELD_H

#include "graph/node.h"
#include "graph/volume.h"

/* For `prepare`: checks the size of a volume that lacks only its texture, blaming the parameter
 * `resolution`, and offers it on the port, so that readers can be prepared for it. */
bool pt_field_offer(struct pt_node *node, int port, const struct pt_volume *volume,
                    const int *resolution, struct pt_error *err);

/* For `prepare`: the volume that an input will bring, as yet without its texture. The second
 * refuses all but a density. */
const struct pt_volume *pt_field_expect(const struct pt_input *input, struct pt_error *err);
const struct pt_volume *pt_field_expect_density(const struct pt_input *input, struct pt_error *err);

/* Makes the texture if need be, and fills it by a pass whose shader includes volumes/fill.glsl.
 * Without a `look_up`, the pass is run as pt_node_run does. `cost` is the work of one sample,
 * as a multiple of a few octaves of noise. A sample that is NaN is PT_BAD_INPUT without a place. */
bool pt_field_fill(struct pt_node *node, struct pt_volume *volume, const struct pt_pass *pass,
                   int cost, struct pt_error *err);

#endif
