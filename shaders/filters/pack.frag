#version 450 core
#include "filters/channel.glsl"

uniform sampler2D u_input, u_red, u_green, u_blue, u_alpha;
uniform bool u_has_input, u_has_red, u_has_green, u_has_blue, u_has_alpha;
uniform int u_red_from, u_green_from, u_blue_from, u_alpha_from;
uniform vec4 u_fill;
out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    result = u_has_input ? texelFetch(u_input, at, 0) : u_fill;
    if (u_has_red)
        result.r = channel_of(texelFetch(u_red, at, 0), u_red_from);
    if (u_has_green)
        result.g = channel_of(texelFetch(u_green, at, 0), u_green_from);
    if (u_has_blue)
        result.b = channel_of(texelFetch(u_blue, at, 0), u_blue_from);
    if (u_has_alpha)
        result.a = channel_of(texelFetch(u_alpha, at, 0), u_alpha_from);
}
