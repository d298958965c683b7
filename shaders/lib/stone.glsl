// What makes a lump read as stone. Each is continuous, has features about 1 apart, lies within
// about -1..1, and is meant to be scaled and added to a density.
#include "lib/noise.glsl"

// From a random quaternion. No number of hash_unit3 is a half, so that is never zero.
mat3 random_rotation(uint seed)
{
    uint h = hash(seed);
    vec4 q = normalize(vec4(hash_unit3(h), hash_unit(h * 0x9e3779b9u)) - 0.5);
    vec3 v = q.xyz;
    float w = q.w;
    return mat3(w * w - dot(v, v)) + 2.0 * outerProduct(v, v) +
           2.0 * w * mat3(0.0, v.z, -v.y, -v.z, 0.0, v.x, v.y, -v.x, 0.0);
}

// Level beds of uneven thickness. Each stands out or is worn back, and some partings are grooved.
float strata(vec3 p, uint seed)
{
    float height = p.y + 0.7 * noise(p * vec3(0.07, 0.6, 0.07), seed);
    float parting = floor(height + 0.5), above = height - parting;
    vec3 lower = hash_unit3(hash_next(seed, uint(int(parting) - 1)));
    vec3 upper = hash_unit3(hash_next(seed, uint(int(parting))));
    // Hardness varies along a bed, so that ledges come and go.
    vec4 turns = vec4(lower.y, upper.y, 5.0 * lower.y, 5.0 * upper.y) + 0.7 / 6.2831853 * p.xxzz;
    vec4 waves = sin(6.2831853 * (turns - round(turns)));
    vec2 hardness = vec2(lower.x, upper.x) - 0.5 + 0.4 * waves.xy * waves.zw;
    float groove = upper.z * upper.z * max(1.0 - abs(above) * 4.5, 0.0);
    return 1.5 * mix(hardness.x, hardness.y, smoothstep(-0.1, 0.1, above)) - groove;
}

// Blocks, each with a level and a slope of its own, and slightly hollow: on a rounded body that
// leaves flat faces and sharp edges. The blocks are the cells of scattered points.
float facets(vec3 p, uint seed)
{
    p = random_rotation(seed) * p;
    vec3 cell = floor(p), f = p - cell;
    uvec3 low = lattice_point(cell, ivec3(0)), high = lattice_point(cell + 1.0, ivec3(0));
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 8; i++) {
        bvec3 far = bvec3(i & 1, i & 2, i & 4);
        uvec3 point = mix(low, high, far);
        uint h = hash(point.x + point.y + point.z + seed);
        vec3 jitter = hash_unit3(h) - 0.5, offset = f - vec3(far) - 0.7 * jitter;
        vec3 slope = hash_unit3(h * 0x9e3779b9u) - 0.5;
        // The tent makes a point's weight vanish before it leaves the eight that are looked at.
        vec3 tent = mix(1.0 - f, f, far);
        float squared = dot(offset, offset);
        float weight = tent.x * tent.y * tent.z * exp2(60.0 - 36.0 * squared);
        float level = 1.2 * (hash_unit(h * 0x85ebca6bu) - 0.5);
        sum += weight * vec2(level + 2.4 * dot(slope, offset) + 0.8 * (squared - 0.3), 1.0);
    }
    return sum.x / sum.y;
}

// From -1 in a crack to 0 away from one. They are steep and jagged, and open and close as they go.
float cracks(vec3 p, uint seed)
{
    float opening = noise(p * vec3(0.8, 0.5, 0.8), hash(seed));
    vec2 jag = abs(fract(p.y * vec2(0.83, 0.61) + opening) - 0.5);
    vec2 nearest = tiling_cells(p.xz + 0.3 * jag + p.y * vec2(0.21, -0.13), ivec2(0), 0.0, seed);
    return -max(1.0 - 7.0 * (nearest.y - nearest.x), 0.0) * smoothstep(-0.25, 0.2, opening);
}
