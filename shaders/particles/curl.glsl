// Eddies that neither gather nor scatter what they carry: the curl of a smooth random potential,
// after Bridson, Hourihan and Nordenstam, "Curl-Noise for Procedural Fluid Flow" (2007).
#include "lib/noise.glsl"

// The potential is interpolated between vectors on a lattice, so its curl is the sum of each one's
// cross product with the gradient of its weight. `turn` is the cosine and sine of the time.
vec3 curl_octave(vec3 p, vec2 turn, uint seed)
{
    vec3 cell = floor(p), f = p - cell;
    vec3 ease = f * f * (3.0 - 2.0 * f), slope = 6.0 * f * (1.0 - f), sum = vec3(0.0);
    uvec3 low = lattice_point(cell, ivec3(0)), high = lattice_point(cell + 1.0, ivec3(0));
    for (int i = 0; i < 8; i++) {
        bvec3 far = bvec3(i & 1, i & 2, i & 4);
        uvec3 point = mix(low, high, far);
        uint h = hash(point.x + point.y + point.z + seed);
        vec3 potential = turn.x * (hash_unit3(h) - 0.5) + turn.y * (hash_unit3(hash(h)) - 0.5);
        vec3 weight = mix(1.0 - ease, ease, far);
        sum += cross(mix(-slope, slope, far) * weight.yzx * weight.zxy, potential);
    }
    return sum;
}

// About 1 long, with eddies about 1 across. The octaves are askew, so the lattice does not show.
vec3 curl_noise(vec3 p, vec2 turn, uint seed)
{
    const mat3 askew = mat3(2, -1, 2, 2, 2, -1, -1, 2, 2) / 3.0;
    return 1.25 * (curl_octave(askew * p + 0.37, turn, seed) * askew) +
           0.75 * (askew * curl_octave(1.9 * (p * askew) + 0.61, turn, hash(seed)));
}
