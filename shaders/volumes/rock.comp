#version 450 core
#include "lib/stone.glsl"
#include "volumes/fill.glsl"

uniform uint u_seed;
uniform float u_taper;
uniform vec2 u_height_range;
uniform bool u_has_pillars, u_has_channel, u_has_fence, u_has_helix, u_has_shelves, u_has_noise,
    u_has_strata, u_has_facets, u_has_cracks;
uniform float u_pillars_weight, u_pillars_spread, u_pillars_wander, u_pillars_frequency;
uniform float u_channel_weight, u_fence_weight, u_helix_weight, u_helix_frequency;
uniform float u_shelves_weight, u_shelves_frequency, u_noise_depth, u_noise_frequency;
uniform float u_strata_depth, u_strata_frequency, u_strata_tilt;
uniform float u_facets_depth, u_facets_frequency, u_cracks_depth, u_cracks_frequency;
uniform int u_pillars_count, u_noise_octaves, u_facets_octaves;

const float TURN = 6.2831853;
const uint PHASES = 0u, PILLARS = 1u, NOISE = 2u, STRATA = 3u, FACETS = 4u, CRACKS = 5u;

vec2 heading(float angle)
{
    return vec2(cos(angle), sin(angle));
}

// 1 / distance - 1, kept finite on the line itself. Like every term of the column's shape, it comes
// with its slopes along X and Z.
vec3 nearness(vec2 offset)
{
    float near = inversesqrt(dot(offset, offset) + 0.01);
    return vec3(near - 1.0, -near * near * near * offset);
}

// Smooth noise in the plane, from -1 to 1.
vec2 stray(float along, uint seed)
{
    float knot = floor(along);
    vec2 from = hash_unit3(hash_next(seed, uint(int(knot)))).xy;
    vec2 to = hash_unit3(hash_next(seed, uint(int(knot) + 1))).xy;
    return 2.0 * mix(from, to, smoothstep(0.0, 1.0, along - knot)) - 1.0;
}

vec3 pillars(vec3 p, uint seed)
{
    vec3 sum = vec3(0.0);
    for (int i = 0; i < u_pillars_count; i++) {
        uint own = hash_next(seed, uint(i));
        vec2 home = heading(TURN * (hash_unit(seed) + float(i) / float(u_pillars_count)));
        vec2 strayed = stray(p.y * u_pillars_frequency + hash_unit(own), own);
        sum += nearness(p.xz - u_pillars_spread * home - u_pillars_wander * strayed);
    }
    return sum;
}

float octaves(vec3 p, uint seed)
{
    float sum = 0.0, amplitude = 1.0;
    for (int i = 0; i < u_noise_octaves; i++) {
        uint own = hash_next(seed, uint(i));
        sum += amplitude * noise(random_rotation(own) * p + hash_unit3(own), own);
        p *= 2.03;
        amplitude *= 0.5;
    }
    return sum;
}

// Blocks are taller than they are wide, and ever smaller ones have chipped off them.
float blocks(vec3 p, uint seed)
{
    float sum = 0.0, amplitude = 1.0;
    p.y *= 0.7;
    for (int i = 0; i < u_facets_octaves; i++) {
        sum += amplitude * facets(p, seed);
        p *= 2.7;
        amplitude *= 0.33;
        seed = hash(seed);
    }
    return sum;
}

// Turned so that the beds are level.
vec3 bedded(vec3 p, float direction)
{
    vec2 dip = heading(direction), tilt = heading(radians(u_strata_tilt));
    vec2 turned = vec2(dot(p.xz, dip), dot(p.xz, vec2(-dip.y, dip.x)));
    return vec3(tilt.x * turned.x - tilt.y * p.y, tilt.y * turned.x + tilt.x * p.y, turned.y);
}

// About the depth below the unweathered surface, so that weathering cuts as deep everywhere.
float column(vec3 p, vec3 phases)
{
    float r = length(p.xz);
    vec2 bulge = heading(p.y * u_helix_frequency + phases.x);
    vec3 sum = vec3(0.0);
    if (u_has_pillars)
        sum += u_pillars_weight * pillars(p, hash_next(u_seed, PILLARS));
    if (u_has_channel)
        sum -= u_channel_weight * nearness(p.xz);
    if (u_has_fence)
        sum -= u_fence_weight * r * vec3(r * r, 3.0 * p.xz);
    if (u_has_helix)
        sum += u_helix_weight * vec3(dot(p.xz, bulge), bulge);
    if (u_has_shelves)
        sum.x += u_shelves_weight * cos(p.y * u_shelves_frequency + phases.y);
    // The constant part keeps the pillars' steep cores deep, where cracks would else break through.
    return sum.x * (0.5 * inversesqrt(dot(sum.yz, sum.yz) + 9.0) + 0.065);
}

// About the depth below a dome, which leaves the weathering some room under the top of the box.
float summit(vec3 p)
{
    float r = length(p.xz), slope = 2.0 * u_taper * r;
    return (u_height_range.y - 0.2 - p.y - u_taper * r * r) * inversesqrt(1.0 + slope * slope);
}

float weathering(vec3 p, vec3 phases)
{
    vec3 level = bedded(p, phases.z);
    float sum = 0.0;
    if (u_has_noise)
        sum += u_noise_depth * octaves(p * u_noise_frequency, hash_next(u_seed, NOISE));
    if (u_has_strata)
        sum += u_strata_depth * strata(level * u_strata_frequency, hash_next(u_seed, STRATA));
    if (u_has_facets)
        sum += u_facets_depth * blocks(level * u_facets_frequency, hash_next(u_seed, FACETS));
    if (u_has_cracks)
        sum += u_cracks_depth * cracks(level * u_cracks_frequency, hash_next(u_seed, CRACKS));
    return sum;
}

float fill_value(vec3 p)
{
    vec3 phases = TURN * hash_unit3(hash_next(u_seed, PHASES));
    float shape = column(p, phases);
    if (u_taper > 0.0)
        shape = min(shape, summit(p));
    return shape + weathering(p, phases);
}
