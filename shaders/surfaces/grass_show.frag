#version 450 core
// The drawn blades with straight alpha.
#include "lib/color.glsl"

uniform sampler2D u_drawn;
out vec4 color;

void main()
{
    color = unpremultiply(texelFetch(u_drawn, ivec2(gl_FragCoord.xy), 0));
}
