/* Gives flat smoke a body to light: it is taken to stand out from the image's plane, to both sides,
 * the further the denser it is. shaders/smoke/light.glsl lights the result. */
#ifndef PT_IMAGING_RELIEF_H
#define PT_IMAGING_RELIEF_H

#include "graph/node.h"

enum { PT_RELIEF_TEXEL_BYTES = 8 }; /* at the least */

/* Starts as zeros, and lives in the node's arena. */
struct pt_relief {
    struct pt_texture *heights; /* of the node's size, in units of its shorter side */
    struct pt_texture *broad;
};

/* `density` has the node's size, and is read as grey. A `depth` of 1 suits a plume that is a third
 * of the image wide. */
bool pt_relief_raise(struct pt_node *node, struct pt_relief *relief,
                     const struct pt_texture *density, float depth, struct pt_error *err);

/* For a pass that includes smoke/light.glsl. */
static inline const char *pt_relief_defines(const struct pt_node *node)
{
    return node->size[0] >= 256 && node->size[1] >= 256 ? "FINE" : "";
}

// clang-format off
#define PT_RELIEF(relief) \
    PT_TEXTURE("relief", (relief)->heights, PT_LINEAR | PT_ZERO_BORDER), \
    PT_TEXTURE("relief_texels", (relief)->heights, PT_NEAREST)
// clang-format on

#endif
