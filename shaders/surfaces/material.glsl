// The maps of a material, and noise that tiles over the image. A frequency is a count of features
// across and down.
#include "lib/noise.glsl"

uniform vec2 u_size;
uniform uint u_seed;
uniform int u_frequency;
layout(location = 0) out vec4 color;
layout(location = 1) out float height;
layout(location = 2) out float roughness;

// The whole counts nearest to these multiples of the node's frequency, for an image of any shape.
ivec2 times(vec2 multiple)
{
    return max(ivec2(float(u_frequency) * multiple * vec2(1.0, u_size.y / u_size.x) + 0.5), 1);
}

ivec2 times(float multiple)
{
    return times(vec2(multiple));
}

// 1 for features that span several texels, and 0 for those that would alias.
float resolved(ivec2 frequency)
{
    vec2 texels = u_size / vec2(frequency);
    return smoothstep(1.0, 2.5, min(texels.x, texels.y));
}

// Each octave has `gain` times the amplitude of the last. `layer` tells the uses apart.
float fractal(vec2 uv, ivec2 frequency, int octaves, float gain, uint layer)
{
    float sum = 0.0, amplitude = 1.0;
    for (int i = 0; i < octaves; i++) {
        uint seed = hash_next(hash_next(u_seed, layer), uint(i));
        vec2 p = uv * vec2(frequency) + hash_unit3(seed).xy;
        sum += amplitude * resolved(frequency) * tiling_noise(p, frequency, seed);
        amplitude *= gain;
        frequency *= 2;
    }
    return sum;
}

// One of the points that are scattered one to a cell.
struct Site {
    vec2 offset; // from it, in cells
    vec3 random;
};

// `neighbour` is from 0 to 8.
Site site_near(vec2 uv, ivec2 frequency, int neighbour, uint layer)
{
    uint seed = hash_next(u_seed, layer);
    vec2 p = uv * vec2(frequency) + hash_unit3(seed).xy;
    vec2 cell = floor(p) + vec2(neighbour % 3 - 1, neighbour / 3 - 1);
    uvec3 point = lattice_point(vec3(cell, 0.0), ivec3(frequency, 0));
    uint own = hash(point.x + point.y + seed);
    return Site(p - cell - hash_unit3(own).xy, hash_unit3(hash(own)));
}
