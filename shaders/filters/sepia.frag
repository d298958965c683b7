#version 450 core
#include "lib/color.glsl"

uniform sampler2D u_input;
uniform vec4 u_color;
uniform float u_strength;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    float luminance = grey(texel), middle = clamp(grey(u_color), 1e-4, 0.9999);
    // Full where the input is as bright as the tint, and nothing at black and at white.
    float share = max(min(luminance / middle, (1.0 - luminance) / (1.0 - middle)), 0.0);
    vec3 toned = luminance + share * (u_color.rgb - grey(u_color));
    result = vec4(mix(texel.rgb, toned, u_strength), texel.a);
}
