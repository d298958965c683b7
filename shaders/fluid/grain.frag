#version 450 core
// For SHEETS layers of the flow: noise that makes the emitters patchy.
#include "fluid/eddies.glsl"

uniform vec2 u_flow_size;
uniform int u_layer;
layout(location = 0) out vec4 results[SHEETS];

vec4 grain_of(int layer)
{
    vec2 uv = gl_FragCoord.xy / u_flow_size;
    uint kind = 16u * uint(layer + 1);
    return vec4(vec3(0.0), drifting_noise(uv, 1, kind + 4u) + drifting_noise(uv, 2, kind + 5u));
}

void main()
{
    for (int i = 0; i < SHEETS; i++)
        results[i] = grain_of(u_layer + i);
}
