#version 450 core
// The counts as light, a little softened, as by the sun's own width.
#include "water/caustics.glsl"

#ifndef COLORS
#define COLORS 1
#endif

uniform usampler2DArray u_counts;
uniform float u_brightness;
out vec4 light;

float count_at(int x, int y, int color)
{
    return float(texelFetch(u_counts, ivec3(x, y, color), 0).r);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy), before = on_floor(at - 1), after = on_floor(at + 1);
    light = vec4(0.0, 0.0, 0.0, 1.0);
    for (int color = 0; color < COLORS; color++) {
        float around = count_at(before.x, at.y, color) + count_at(after.x, at.y, color) +
                       count_at(at.x, before.y, color) + count_at(at.x, after.y, color);
        float count = 0.6 * count_at(at.x, at.y, color) + 0.1 * around;
        light[color] = u_brightness * count / (RAY * float(u_samples * u_samples));
    }
}
