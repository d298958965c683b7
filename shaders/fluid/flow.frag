#version 450 core
// For one layer: the way that its gas has come in this step, in uv; then noise that varies the
// burning, and noise that makes the emitters patchy.
#include "fluid/eddies.glsl"

uniform vec2 u_flow_size;
uniform int u_layer;
out vec4 flow;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_flow_size;
    uint kind = 16u * uint(u_layer + 1);
    flow.xy = stride_of(carrying(uv, -1.0) + own_eddies(uv, u_layer));
    flow.z = drifting_noise(uv, 1, kind + 2u) + 0.6 * drifting_noise(uv, 3, kind + 3u);
    flow.w = drifting_noise(uv, 1, kind + 4u) + drifting_noise(uv, 2, kind + 5u);
}
