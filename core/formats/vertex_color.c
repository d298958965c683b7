#include "formats/vertex_color.h"

static float clamp(float value)
{
    return value > 0 ? PT_MIN(value, 1) : 0;
}

static float decode(float value)
{
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static float encode(float value)
{
    return value <= 0.0031308F ? value * 12.92F : 1.055F * powf(value, 1 / 2.4F) - 0.055F;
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
    return apply(decode, srgb);
}

struct pt_vec4 pt_vertex_color_encode(struct pt_vec4 linear)
{
    return apply(encode, linear);
}
