#version 450 core
#include "filters/kind.glsl"

uniform sampler2D u_input;
uniform vec2 u_range;
uniform float u_black, u_white, u_gamma, u_low, u_high;
uniform bool u_clamp;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    vec3 level = (texel.rgb - u_range.x) / (u_range.y - u_range.x);
    level = u_white == u_black ? step(u_black, level) : (level - u_black) / (u_white - u_black);
    if (u_clamp)
        level = clamp(level, 0.0, 1.0);
    if (u_gamma != 1.0)
        level = sign(level) * pow(max(abs(level), 1e-30), vec3(1.0 / u_gamma));
    result = valid(vec4(mix(vec3(u_low), vec3(u_high), level), texel.a));
}
