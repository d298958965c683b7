#version 450 core
#include "lib/color.glsl"
#include "lib/ramp.glsl"

uniform sampler2D u_input;
out vec4 color;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    color = unpremultiply(ramp(grey(texel)));
    color.a *= texel.a;
}
