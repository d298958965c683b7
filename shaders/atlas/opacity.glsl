// How much of a ray a triangle stops, from the records of core/atlas/opacity.h. Each is four
// texels: two corners' UVs; the third's, and its image's size; the corners' alphas, and the
// cut-off, which is negative for blending; and where its image starts, its flags and its
// transmission.
layout(rgba32f) readonly uniform imageBuffer u_opacities;
layout(r8ui) readonly uniform uimageBuffer u_alphas;

const int CLAMPED = 1, MIRRORED = 2, UNFILTERED = 16, OF_ALPHA = 32, OF_TRANSMISSION = 64;

// Two texels along one axis, as a sampler wraps them.
ivec2 wrap_texels(vec2 at, float size, int wrap)
{
    float period = wrap == MIRRORED ? 2.0 * size : size;
    vec2 within = at - period * floor((at + 0.5) / period);
    within = mix(within, period - 1.0 - within, greaterThanEqual(within, vec2(size)));
    return ivec2(clamp(wrap == CLAMPED ? at : within, 0.0, size - 1.0));
}

float alpha_at(int first, ivec2 columns, int row, float across)
{
    return mix(float(imageLoad(u_alphas, first + row + columns.x).x),
               float(imageLoad(u_alphas, first + row + columns.y).x), across);
}

// `weights` are those of the second corner and of the third.
float opacity_at(int record, vec2 weights)
{
    vec4 a = imageLoad(u_opacities, 4 * record), b = imageLoad(u_opacities, 4 * record + 1);
    vec4 c = imageLoad(u_opacities, 4 * record + 2), d = imageLoad(u_opacities, 4 * record + 3);
    int first = accel_number(d.x), flags = accel_number(d.y);
    vec2 at = (a.xy + (a.zw - a.xy) * weights.x + (b.xy - a.xy) * weights.y) * b.zw - 0.5;
    vec2 low = floor(at), share = (flags & UNFILTERED) != 0 ? step(0.5, at - low) : at - low;
    ivec2 columns = wrap_texels(low.x + vec2(0.0, 1.0), b.z, flags & 3);
    ivec2 rows = wrap_texels(low.y + vec2(0.0, 1.0), b.w, flags >> 2 & 3) * int(b.z);
    float texel = mix(alpha_at(first, columns, rows.x, share.x),
                      alpha_at(first, columns, rows.y, share.x), share.y) /
                  255.0;
    float alpha = c.x + (c.y - c.x) * weights.x + (c.z - c.x) * weights.y;
    alpha *= (flags & OF_ALPHA) != 0 ? texel : 1.0;
    float passing = d.z * ((flags & OF_TRANSMISSION) != 0 ? texel : 1.0);
    return (c.w < 0.0 ? alpha : step(c.w, alpha)) * (1.0 - passing);
}
