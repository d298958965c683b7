#version 450 core
#include "lib/color.glsl"

uniform sampler2D u_input, u_halo;
uniform float u_strength;
uniform vec4 u_color;
out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 texel = premultiply(texelFetch(u_input, at, 0));
    vec3 halo = texelFetch(u_halo, at, 0).rgb * premultiply(u_color).rgb * u_strength;
    float cover = max(max(halo.r, halo.g), halo.b);
    result = unpremultiply(vec4(texel.rgb + halo, min(texel.a + cover, 1.0)));
}
