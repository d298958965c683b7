#version 450 core
// For each of SHEETS layers: the way that its gas will come in the next step, in uv; then noise
// that varies the burning. grain.frag adds the fourth.
#include "fluid/eddies.glsl"

uniform vec2 u_flow_size;
uniform int u_layer;
layout(location = 0) out vec4 results[SHEETS];

vec4 flow_of(int layer)
{
    vec4 flow = vec4(0.0);
    vec2 uv = gl_FragCoord.xy / u_flow_size;
    // The layers share the noise of kind 0, and each has the rest to itself.
    uint kind = 16u * uint(layer + 1);
    vec2 eddies =
        u_turbulence * (0.6 * curl_of_noise(uv, 1, 0u) + 0.5 * curl_of_noise(uv, 1, kind) +
                        0.4 * curl_of_noise(uv, 2, kind + 1u));
    vec2 halfway = uv - 0.5 * stride_of(velocity_at(uv) + eddies);
    flow.xy = stride_of(velocity_at(halfway) + eddies);
    flow.z = drifting_noise(uv, 1, kind + 2u) + 0.6 * drifting_noise(uv, 3, kind + 3u);
    return flow;
}

void main()
{
    for (int i = 0; i < SHEETS; i++)
        results[i] = flow_of(u_layer + i);
}
