#version 450 core
// The counts as light, a little softened, as by the sun's own width.
#include "water/caustics.glsl"

#ifndef COLOURS
#define COLOURS 1
#endif

uniform usampler2DArray u_counts;
uniform float u_brightness;
out vec4 light;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy), before = on_floor(at - 1), after = on_floor(at + 1);
    light = vec4(0.0, 0.0, 0.0, 1.0);
    for (int colour = 0; colour < COLOURS; colour++) {
        uint around = texelFetch(u_counts, ivec3(before.x, at.y, colour), 0).r +
                      texelFetch(u_counts, ivec3(after.x, at.y, colour), 0).r +
                      texelFetch(u_counts, ivec3(at.x, before.y, colour), 0).r +
                      texelFetch(u_counts, ivec3(at.x, after.y, colour), 0).r;
        float count =
            0.6 * float(texelFetch(u_counts, ivec3(at, colour), 0).r) + 0.1 * float(around);
        light[colour] = u_brightness * count / (RAY * float(u_samples * u_samples));
    }
}
