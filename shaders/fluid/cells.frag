#version 450 core
// For each cell of the grid: its spin, the downward pull on its gas, the flow that it gives off by
// swelling, and how much gas it holds.
#include "fluid/burn.glsl"
#include "fluid/eddies.glsl"
#include "fluid/emitters.glsl"

uniform float u_buoyancy, u_weight, u_expansion;
out vec4 cell;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_grid, across = vec2(1.0 / u_grid.x, 0.0),
         down = vec2(0.0, 1.0 / u_grid.y);
    float spin = velocity_at(uv + across).y - velocity_at(uv - across).y -
                 velocity_at(uv + down).x + velocity_at(uv - down).x;
    vec3 gas = mean_gas(uv);
    float swelling = u_expansion * min(burning(gas), gas.x / u_dt);
    float grain = 1.5 * drifting_noise(uv, 2, 1u);
    for (int i = 0; i < u_emitter_count; i++) {
        emitter one = emitter_at(i, uv, grain);
        swelling += one.cover * one.expansion;
    }
    cell = vec4(0.5 * spin * u_grid.y, u_weight * gas.z - u_buoyancy * gas.y, swelling / u_grid.y,
                min(4.0 * (gas.y + gas.z), 1.0));
}
