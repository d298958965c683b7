#include "formats/vertex_color.h"

#include "base/srgb.h"

static float clamp(float value)
{
    return value > 0 ? PT_MIN(value, 1) : 0;
}

struct pt_vec4 pt_vertex_color_clamp(struct pt_vec4 color)
{
    return (struct pt_vec4){clamp(color.x), clamp(color.y), clamp(color.z), clamp(color.w)};
}

/* Occlusion is grey, and needs the curve only once. */
static inline struct pt_vec4 apply(float (*curve)(float), struct pt_vec4 color)
{
    struct pt_vec4 c = pt_vertex_color_clamp(color);
    float red = curve(c.x);
    return (struct pt_vec4){red, c.y == c.x ? red : curve(c.y), c.z == c.x ? red : curve(c.z), c.w};
}

struct pt_vec4 pt_vertex_color_decode(struct pt_vec4 srgb)
{
    return apply(pt_srgb_decode, srgb);
}

struct pt_vec4 pt_vertex_color_encode(struct pt_vec4 linear)
{
    return apply(pt_srgb_encode, linear);
}
