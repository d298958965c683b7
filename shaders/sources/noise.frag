#version 450 core
// Octaves of tiling noise.
#include "lib/noise.glsl"

#ifndef PATTERN
#define PATTERN 0
#define ANIMATED 1
#endif
const int FBM = 0, RIDGED = 1, CELLULAR = 2, CRACKS = 3;

uniform vec2 u_size, u_shift;
uniform ivec2 u_frequency;
uniform int u_octaves, u_cycle;
uniform uint u_seed;
uniform float u_persistence, u_contrast, u_changes;
out float value;

// About -0.5 to 0.5.
float octave(vec2 p, ivec2 period, uint seed)
{
    if (PATTERN >= CELLULAR) {
        vec2 distances = tiling_cells(p, period, u_changes, seed);
        return (PATTERN == CRACKS ? 1.5 * (distances.y - distances.x) : distances.x) - 0.5;
    }
    float n = tiling_noise(p, period, seed);
    // Gradient noise is weakest on its lattice planes. Each spot crosses them at its own time, or
    // the whole image would pulse.
    if (ANIMATED == 1)
        n = tiling_noise(vec3(p, u_changes + n), ivec3(period, u_cycle), ~seed);
    return PATTERN == RIDGED ? 0.25 - abs(n) : 0.55 * n;
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size - u_shift;
    float sum = 0.0, power = 0.0, amplitude = 1.0;
    for (int i = 0; i < u_octaves; i++) {
        uint seed = hash_next(u_seed, uint(i));
        ivec2 period = u_frequency << i;
        // Shifted, so that the octaves' lattices do not coincide.
        sum += amplitude * octave(uv * vec2(period) + hash_unit3(seed).xy, period, seed);
        power += amplitude * amplitude;
        amplitude *= u_persistence;
    }
    value = clamp(0.5 + u_contrast * sum * inversesqrt(power), 0.0, 1.0);
}
