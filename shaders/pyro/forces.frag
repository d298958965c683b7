#version 450 core
// The change in a cell's velocity, and how fast its gas swells.
#include "pyro/cell.glsl"
#include "pyro/change.glsl"
#include "pyro/eddies.glsl"

uniform sampler2D u_carried;
layout(rgba32f) readonly uniform image2D u_velocity_texels, u_carried_texels, u_curl, u_gas;
uniform vec3 u_air;
uniform float u_dt, u_buoyancy, u_smoke_weight, u_drag, u_vorticity, u_turbulence, u_max_speed,
    u_burn_rate, u_expansion;
out vec4 result;

vec3 confinement()
{
    vec3 rising = vec3(imageLoad(u_curl, RIGHT).w - imageLoad(u_curl, LEFT).w,
                       imageLoad(u_curl, ABOVE).w - imageLoad(u_curl, BELOW).w,
                       imageLoad(u_curl, AHEAD).w - imageLoad(u_curl, BEHIND).w);
    return cross(rising * inversesqrt(dot(rising, rising) + 1e-6), imageLoad(u_curl, HERE).xyz);
}

void main()
{
    vec3 own = imageLoad(u_velocity_texels, HERE).xyz,
         velocity = imageLoad(u_carried_texels, HERE).xyz;
    vec3 blurred =
        0.5 *
        (own -
         grid_sample(u_carried, u_grid, within_walls(u_grid, middle() + (own + u_air) * u_dt)).xyz);
    velocity += blurred * min(0.5 * length(velocity - own) / (length(blurred) + 1e-9), 1.0);

    vec4 gas = imageLoad(u_gas, HERE);
    float present = min(4.0 * (gas.x + gas.y + gas.w), 1.0);
    vec3 force =
        present * (u_vorticity * confinement() +
                   8.0 * u_turbulence * eddies_at(middle(), 1.0, vec3(1.0, 0.0, -1.0)).xyz);
    force.y += u_buoyancy * gas.y - u_smoke_weight * gas.x;
    velocity = (velocity + force * u_grid.y * u_dt) * exp(-u_drag * u_dt);
    velocity *= min(u_max_speed * u_grid.y / (length(velocity) + 1e-9), 1.0);
    result = float(in_region()) *
             vec4(velocity - KEPT * own, u_expansion * min(gas.z / u_dt, u_burn_rate));
}
