/* A mesh's colours are linear, as in glTF; OBJ, PLY and FBX hold them as sRGB. */
#ifndef PT_FORMATS_VERTEX_COLOR_H
#define PT_FORMATS_VERTEX_COLOR_H

#include "base/vector.h"

/* Each clamps to 0..1, takes NaN for 0, and leaves alpha linear. */
struct pt_vec4 pt_vertex_color_clamp(struct pt_vec4 color);
struct pt_vec4 pt_vertex_color_decode(struct pt_vec4 srgb);
struct pt_vec4 pt_vertex_color_encode(struct pt_vec4 linear);

#endif
