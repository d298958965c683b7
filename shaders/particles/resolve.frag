#version 450 core
// From the sums of the sprites to their picture, or to their MOTION.
#include "lib/color.glsl"

uniform sampler2D u_sum;
uniform int u_mode;
uniform vec4 u_background;
out vec4 result;

const int GLOW = 0;

void main()
{
    vec4 sum = texelFetch(u_sum, ivec2(gl_FragCoord.xy), 0);
    vec3 mean = unpremultiply(sum).rgb;
#ifdef MOTION
    result = vec4(mean.xy, 0.0, 1.0);
#else
    // Glow has the alpha that lets a file, whose colours stop at 1, hold as much of it as it can.
    float brightest = max(sum.r, max(sum.g, sum.b)), covered = 1.0 - exp(-sum.a);
    vec4 sprites = u_mode == GLOW ? vec4(sum.rgb, max(covered, min(brightest, 1.0)))
                                  : vec4(mean, 1.0) * covered;
    result = unpremultiply(sprites + (1.0 - sprites.a) * premultiply(u_background));
#endif
}
