#version 450 core
#include "lib/color.glsl"

uniform sampler2D u_input, u_blurred;
uniform float u_strength;
out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    float depth = grey(texelFetch(u_blurred, at, 0)) - grey(texelFetch(u_input, at, 0));
    result = vec4(exp(-u_strength * max(depth, 0.0)));
}
