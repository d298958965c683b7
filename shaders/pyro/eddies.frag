#version 450 core
// A tiling field of eddies: the curl of noise (Bridson, Hourihan and Nordenstam, "Curl-Noise for
// Procedural Fluid Flow", 2007), and a plain noise beside it.
#include "lib/noise.glsl"

uniform float u_layer, u_side;
uniform uint u_seed;
out vec4 result;

float octaves(vec3 p, uint seed)
{
    return tiling_noise(6.0 * p, ivec3(6), seed) +
           0.35 * tiling_noise(12.0 * p, ivec3(12), seed + 9u);
}

void main()
{
    vec3 p = vec3(gl_FragCoord.xy, u_layer + 0.5) / u_side;
    mat3 slopes;
    for (int i = 0; i < 9; i++) {
        vec3 step = mat3(0.004)[i % 3];
        uint seed = hash_next(u_seed, uint(i / 3));
        slopes[i / 3][i % 3] = (octaves(p + step, seed) - octaves(p - step, seed)) / (0.008 * 6.0);
    }
    vec3 curl =
        vec3(slopes[2].y - slopes[1].z, slopes[0].z - slopes[2].x, slopes[1].x - slopes[0].y);
    result = 0.5 + vec4(curl / 8.0, 0.5 * octaves(p, hash_next(u_seed, 3u)));
}
