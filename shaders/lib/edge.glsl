// Texels beyond an image's edges.
#include "lib/color.glsl"

// The remainder, from 0 up, also of negative numbers. Floats hold these exactly, and divide faster.
int wrapped(int index, int period)
{
    return index - period * int(floor((float(index) + 0.5) / float(period)));
}

vec4 texel_at(sampler2D image, ivec2 at, bool wrap)
{
    ivec2 size = textureSize(image, 0);
    ivec2 tiled = ivec2(wrapped(at.x, size.x), wrapped(at.y, size.y));
    return texelFetch(image, clamp(wrap ? tiled : at, ivec2(0), size - 1), 0);
}

// Also serves for an input that was not given, which is a single texel.
float grey_at(sampler2D image, ivec2 at)
{
    return grey(texel_at(image, at, false));
}
