#version 450 core
// Takes back half of what carrying the gas there and back has blurred, within the values that it
// came from. Then it burns, cools and fades. In place of its way, a cell leaves the smoke that came
// to it and the smoke that it passed on, for tally.frag.
#include "pyro/cell.glsl"

uniform sampler2D u_carried, u_corrections;
layout(rgba32f) readonly uniform image2D u_gas_texels, u_carried_texels;
layout(rgba32f) uniform image2D u_ways;
uniform int u_which;
uniform float u_dt, u_burn_rate, u_heat, u_soot, u_cooling, u_smoke_fade, u_margin;
out vec4 result;

vec4 limited(vec4 gas, vec3 place)
{
    vec3 cell = floor(clamp(place, vec3(-0.5), u_grid.xyz + 0.499) - 0.5);
    vec4 low = vec4(1e30), high = vec4(0.0);
    for (int layer = 0; layer < 2; layer++) {
        ivec2 corner = ivec2(tile_of(u_grid, cell.y + float(layer)) + cell.xz);
        for (int i = 0; i < 4; i++) {
            vec4 other = imageLoad(u_gas_texels, corner + ivec2(i & 1, i >> 1));
            low = min(low, other);
            high = max(high, other);
        }
    }
    return clamp(gas, low, high);
}

// 0 within, and 1 at the open sides. Corners are rounded and the top is a dome, so that no box
// shows.
float nearness_to_edge()
{
    float band = max(u_margin * min(u_grid.x, min(u_grid.y, u_grid.z)), 1e-3);
    vec3 low = max(1.0 - middle() / vec3(band, 0.3 * band, band), 0.0) * (1.0 - u_sides.xyx);
    vec2 aside = 2.0 * middle().xz / u_grid.xz - 1.0;
    vec3 dome = vec3(0.0, 2.0 * band * min(dot(aside, aside), 0.7), 0.0);
    vec3 high = max(1.0 - (u_grid.xyz - dome - middle()) / vec3(band, 2.0 * band, band), 0.0) *
                (1.0 - u_sides.xzx);
    return min(length(low + high), 0.99);
}

float share_within(vec3 place)
{
    vec3 share = clamp(min(place, u_grid.xyz - place) + 0.5, 0.0, 1.0);
    return share.x * share.y * share.z;
}

void main()
{
    vec4 way = imageLoad(u_ways, HERE), own = imageLoad(u_gas_texels, HERE);
    vec3 ahead = within_walls(u_grid, middle() + way.xyz);
    vec4 gas =
        imageLoad(u_carried_texels, HERE) + 0.5 * (own - grid_sample(u_carried, u_grid, ahead));
    gas.x *= 1.0 + texelFetch(u_corrections, ivec2(u_which, 0), 0).x;
    gas = float(way.w > 0.0) * limited(gas, within_walls(u_grid, middle() - way.xyz));
    imageStore(u_ways, HERE, vec4(gas.x, own.x * way.w * share_within(ahead), 0.0, 0.0));

    float alight = smoothstep(0.05, 0.1, gas.y), burnt = min(gas.w, alight * u_burn_rate * u_dt);
    float near = nearness_to_edge(), dying = 12.0 * near * near / (1.0 - near);
    gas += burnt * vec4(u_soot, u_heat, 0.0, -1.0);
    gas *= exp(-u_dt * (dying + vec4(u_smoke_fade, u_cooling, 0.0, 0.0)));
    gas.z = alight * gas.w;
    result = in_region() ? mix(gas, vec4(0.0), lessThan(gas, vec4(1e-5))) : vec4(0.0);
}
