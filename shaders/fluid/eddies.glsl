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

// Each `kind` is a noise of its own, with `fineness` cells to an eddy.
float drifting_noise(vec2 uv, int fineness, uint kind)
{
    uint seed = hash_next(u_seed, kind);
    vec3 p = vec3(uv * extent() * u_frequency / vec2(1.0, u_eddy_aspect) + vec2(0.0, u_travel.x),
                  u_travel.y);
    return tiling_noise(p * float(fineness) + hash_unit3(seed), ivec3(0, u_cycle) * fineness, seed);
}

vec2 curl_of_noise(vec2 uv, int fineness, uint kind)
{
    const float NUDGE = 0.05; // noise cells
    vec2 nudge = NUDGE / (extent() * u_frequency * float(fineness));
    vec2 beside = vec2(drifting_noise(uv + vec2(nudge.x, 0.0), fineness, kind),
                       drifting_noise(uv + vec2(0.0, nudge.y), fineness, kind));
    vec2 slope = (beside - drifting_noise(uv, fineness, kind)) / NUDGE;
    return vec2(slope.y, -slope.x);
}
