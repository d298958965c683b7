#version 450 core
// For each cell of the grid: its spin, the downward pull on its gas, the flow that it gives off by
// swelling, and how much gas it holds.
#include "fluid/burn.glsl"
#include "fluid/eddies.glsl"
#include "fluid/emitters.glsl"

uniform float u_buoyancy, u_smoke_weight, u_expansion;
out vec4 cell;

// The circulation about a ring, over its area.
float spin_at(vec2 uv)
{
    const int POINTS = 6;
    float sum = 0.0;
    for (int i = 0; i < POINTS; i++) {
        float angle = 6.2831853 * float(i) / float(POINTS);
        vec2 outward = vec2(cos(angle), sin(angle));
        sum +=
            dot(velocity_at(uv + outward * curl_radius() / extent()), vec2(-outward.y, outward.x));
    }
    return 2.0 * sum / (float(POINTS) * curl_radius());
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_grid;
    vec3 gas = mean_gas(uv);
    float swelling = u_expansion * min(burning(gas), gas.x / u_dt);
    float grain = 1.5 * drifting_noise(uv, 2, 1u);
    for (int i = 0; i < EMITTERS; i++) {
        emitter one = emitter_at(i, uv, grain);
        swelling += one.cover * one.expansion;
    }
    cell = vec4(spin_at(uv), u_smoke_weight * gas.z - u_buoyancy * gas.y, swelling / u_grid.y,
                min(4.0 * (gas.y + gas.z), 1.0));
}
