#version 450 core
// For one layer: the way that its gas will come in the next step, in uv; then noise that varies the
// burning, and noise that makes the emitters patchy.
#include "fluid/eddies.glsl"

uniform vec2 u_flow_size;
uniform int u_layer;
out vec4 flow;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_flow_size;
    // The layers share the noise of kind 0, and each has the rest to itself.
    uint kind = 16u * uint(u_layer + 1);
    vec2 eddies =
        u_turbulence * (0.6 * curl_of_noise(uv, 1, 0u) + 0.5 * curl_of_noise(uv, 1, kind) +
                        0.4 * curl_of_noise(uv, 2, kind + 1u));
    vec2 halfway = uv - 0.5 * stride_of(velocity_at(uv) + eddies);
    flow.xy = stride_of(velocity_at(halfway) + eddies);
    flow.z = drifting_noise(uv, 1, kind + 2u) + 0.6 * drifting_noise(uv, 3, kind + 3u);
    flow.w = drifting_noise(uv, 1, kind + 4u) + drifting_noise(uv, 2, kind + 5u);
}
