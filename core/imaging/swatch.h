/* The procedural materials, for nodes of other families that need a ready-made one. */
#ifndef PT_IMAGING_SWATCH_H
#define PT_IMAGING_SWATCH_H

#include "graph/node.h"

enum pt_swatch { PT_SWATCH_STONE, PT_SWATCH_MOSS };

/* Draws the tiling colour, in linear light, and the height of a rock_texture or a moss_texture, by
 * the node's seed. The two textures are of one size. */
bool pt_swatch_draw(const struct pt_node *node, enum pt_swatch swatch, const struct pt_ramp *colors,
                    struct pt_texture *color, struct pt_texture *height, struct pt_error *err);

#endif
