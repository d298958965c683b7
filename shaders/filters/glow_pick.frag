#version 450 core
// The light that glows, in its own hue. It sets in gradually, so that flicker does not switch it.
#include "lib/color.glsl"

uniform sampler2D u_input;
uniform float u_threshold;
out vec4 result;

void main()
{
    vec3 light = max(premultiply(texelFetch(u_input, ivec2(gl_FragCoord.xy), 0)).rgb, 0.0);
    float peak = max(max(light.r, light.g), max(light.b, 1e-9));
    float knee = clamp(peak - 0.5 * u_threshold, 0.0, u_threshold);
    float above = max(peak - u_threshold, knee * knee / max(2.0 * u_threshold, 1e-9));
    result = vec4(light * (above / peak), 0.0);
}
