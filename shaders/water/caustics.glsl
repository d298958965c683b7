// The floor on which rays are counted.

const float RAY = 1024.0; // counts

uniform ivec2 u_size;
uniform int u_samples;
uniform bool u_wrap;

// A texel beyond the edges wraps, or else is mirrored.
ivec2 on_floor(ivec2 texel)
{
    ivec2 period = u_wrap ? u_size : 2 * u_size;
    texel -= period * ivec2(floor((vec2(texel) + 0.5) / vec2(period)));
    return mix(texel, period - 1 - texel, greaterThanEqual(texel, u_size));
}
