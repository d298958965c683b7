/* The passes of each view, from triangles to the ports.
 *
 * Shading is deferred, so that a costly material runs once for a texel however small the triangles
 * are. Meshes leave their surfaces in a multisampled target; each texel's samples are gathered into
 * two layers, of which the second is empty except along edges; and each material shades its own. */
#ifndef PT_RENDER_PICTURE_H
#define PT_RENDER_PICTURE_H

#include "render/state.h"

/* Draws every view into the ports that are wanted. */
bool pt_render_picture(struct pt_node *node, struct pt_error *err);

#endif
