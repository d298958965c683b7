// Noise that rises and changes, and the eddies made of it: Bridson, Hourihan and Nordenstam,
// "Curl-Noise for Procedural Fluid Flow" (2007).
#include "fluid/common.glsl"
#include "lib/noise.glsl"

uniform vec2 u_travel, u_cycle; // upward and through time, in noise cells
uniform float u_frequency, u_eddy_aspect, u_turbulence;
uniform uint u_seed;

// Of the curls that confinement feeds. Were it a cell, they would be a jitter as fine as the grid.
float curl_radius()
{
    return max(0.2 / u_frequency, 1.0 / u_grid.y);
}

vec3 place_in_noise(vec2 uv, int fineness, uint seed)
{
    vec3 p = vec3(uv * extent() * u_frequency / vec2(1.0, u_eddy_aspect) + vec2(0.0, u_travel.x),
                  u_travel.y);
    return p * float(fineness) + hash_unit3(seed);
}

// Each `kind` is a noise of its own, with `fineness` cells to an eddy.
float drifting_noise(vec2 uv, int fineness, uint kind)
{
    uint seed = hash_next(u_seed, kind);
    return tiling_noise(place_in_noise(uv, fineness, seed), ivec3(0, u_cycle) * fineness, seed);
}

vec2 curl_of_noise(vec2 uv, int fineness, uint kind)
{
    uint seed = hash_next(u_seed, kind);
    vec2 slope =
        tiling_noise_slope(place_in_noise(uv, fineness, seed), ivec3(0, u_cycle) * fineness, seed);
    return vec2(slope.y / u_eddy_aspect, -slope.x);
}
