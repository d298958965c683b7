#include "lib/color.glsl"

// 0 is the luminance, and 1 to 4 are red, green, blue and alpha.
float channel_of(vec4 texel, int channel)
{
    return channel == 0 ? grey(texel) : dot(texel, vec4(equal(ivec4(channel), ivec4(1, 2, 3, 4))));
}
