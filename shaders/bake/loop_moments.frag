#version 450 core
// When each spot of a loop changes over, from 0 to 1. It tiles, so that a tiling image still does.
#include "lib/noise.glsl"

uniform sampler2D u_moments, u_motion;
uniform float u_side, u_steps;
out float moment;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_side;
#ifdef BEGIN
    moment = clamp(0.5 + tiling_noise(uv * 4.0, ivec2(4), 0u), 0.0, 1.0);
#else
    vec2 size = vec2(textureSize(u_motion, 0));
    vec2 moved = textureLod(u_motion, uv, 0.0).xy * u_steps * size.x / size;
    moment = textureLod(u_moments, uv - moved, 0.0).r;
#endif
}
