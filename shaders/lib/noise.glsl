// Gradient noise after Perlin, "Improving Noise" (2002), and cellular noise after Worley, "A
// Cellular Texture Basis Function" (1996). Features are about 1 apart. The tiling forms repeat
// after `period` on each axis whose period is not 0.
#include "lib/hash.glsl"

uvec3 lattice_point(vec3 cell, ivec3 period)
{
    vec3 span = vec3(max(period, 1));
    vec3 wrapped = cell - span * floor((cell + 0.5) / span);
    // Large odd factors, so that one hash of the three terms' sum tells the points apart.
    return uvec3(ivec3(mix(wrapped, cell, equal(period, ivec3(0))))) *
           uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
}

// The very number that dot(hash_unit3(hash(point)) - 0.5, offset) is, but the bits are left where
// they lie and the offset is scaled instead, which the corners of a cell share.
float lattice_slope(uint point, vec3 offset)
{
    const ivec3 PLACES = ivec3(1, 1 << 10, 1 << 20);
    vec3 slope = vec3(int(hash(point)) & 1023 * PLACES) - 511.5 * vec3(PLACES);
    return dot(slope, offset * (1.0 / (1024.0 * vec3(PLACES))));
}

// The noise within one lattice plane.
float lattice_plane(uvec2 low, uvec2 high, uint rest, vec3 f, vec2 ease)
{
    return mix(mix(lattice_slope(low.x + low.y + rest, f),
                   lattice_slope(high.x + low.y + rest, f - vec3(1, 0, 0)), ease.x),
               mix(lattice_slope(low.x + high.y + rest, f - vec3(0, 1, 0)),
                   lattice_slope(high.x + high.y + rest, f - vec3(1, 1, 0)), ease.x),
               ease.y);
}

vec3 lattice_ease(vec3 f)
{
    return f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
}

// The noises lie within about -1..1, with a mean of 0 and a standard deviation near 0.3.
float tiling_noise(vec3 p, ivec3 period, uint seed)
{
    vec3 cell = floor(p), f = p - cell, ease = lattice_ease(f);
    uvec3 low = lattice_point(cell, period), high = lattice_point(cell + 1.0, period);
    return 3.0 * mix(lattice_plane(low.xy, high.xy, low.z + seed, f, ease.xy),
                     lattice_plane(low.xy, high.xy, high.z + seed, f - vec3(0, 0, 1), ease.xy),
                     ease.z);
}

// A corner's slopes along x and y, and its value at the offset.
vec3 lattice_corner(uint point, vec3 offset)
{
    int bits = int(hash(point));
    vec3 slope = vec3(ivec3(bits, bits >> 10, bits >> 20) & 1023) * (1.0 / 1024.0) - 511.5 / 1024.0;
    return vec3(slope.xy, dot(slope, offset));
}

vec3 lattice_edge(uint low, uint high, vec3 offset, float ease)
{
    return mix(lattice_corner(low, offset), lattice_corner(high, offset - vec3(0, 0, 1)), ease);
}

// The derivatives of tiling_noise along x and y.
vec2 tiling_noise_slope(vec3 p, ivec3 period, uint seed)
{
    vec3 cell = floor(p), f = p - cell, ease = lattice_ease(f);
    uvec3 low = lattice_point(cell, period), high = lattice_point(cell + 1.0, period);
    vec3 edges[4];
    for (int i = 0; i < 4; i++) {
        uint column = ((i & 1) == 0 ? low.x : high.x) + (i < 2 ? low.y : high.y) + seed;
        edges[i] =
            lattice_edge(column + low.z, column + high.z, f - vec3(i & 1, i >> 1, 0), ease.z);
    }
    vec3 top = mix(edges[0], edges[1], ease.x), bottom = mix(edges[2], edges[3], ease.x);
    vec2 rise =
        vec2(mix(edges[1].z - edges[0].z, edges[3].z - edges[2].z, ease.y), bottom.z - top.z);
    vec2 pace = f.xy * (1.0 - f.xy);
    return 3.0 * (mix(top.xy, bottom.xy, ease.y) + 30.0 * pace * pace * rise);
}

float tiling_noise(vec2 p, ivec2 period, uint seed)
{
    vec3 cell = vec3(floor(p), 0.0), f = vec3(p, 0.0) - cell;
    uvec3 low = lattice_point(cell, ivec3(period, 0));
    uvec3 high = lattice_point(cell + 1.0, ivec3(period, 0));
    return 3.0 * lattice_plane(low.xy, high.xy, seed, f, lattice_ease(f).xy);
}

float noise(vec3 p, uint seed)
{
    return tiling_noise(p, ivec3(0), seed);
}

float noise(vec2 p, uint seed)
{
    return tiling_noise(p, ivec2(0), seed);
}

// Octaves of half the amplitude and about twice the frequency, each turned so that none line up.
float fbm(vec3 p, int octaves, uint seed)
{
    const mat3 turn = mat3(2, -1, 2, 2, 2, -1, -1, 2, 2) / 3.0;
    float sum = 0.0, amplitude = 1.0;
    for (int i = 0; i < octaves; i++) {
        sum += amplitude * noise(p, hash_next(seed, uint(i)));
        p = turn * p * 2.03;
        amplitude *= 0.5;
    }
    return sum;
}

// The distances to the nearest and the second nearest of one point in each cell. As `turns` grows,
// each point circles, and is back after every whole one.
vec2 tiling_cells(vec2 p, ivec2 period, float turns, uint seed)
{
    vec2 cell = floor(p), nearest = vec2(8.0);
    for (int i = 0; i < 9; i++) {
        vec2 other = cell + vec2(i % 3 - 1, i / 3 - 1);
        uvec3 point = lattice_point(vec3(other, 0.0), ivec3(period, 0));
        vec3 random = hash_unit3(hash(point.x + point.y + seed));
        vec2 offset = other + 0.5 + 0.4 * sin(6.2831853 * fract(random.xy + turns)) - p;
        float squared = dot(offset, offset);
        nearest = vec2(min(nearest.x, squared), min(nearest.y, max(nearest.x, squared)));
    }
    return sqrt(nearest);
}

// The same in space, with points that stand still and do not tile.
vec2 cells(vec3 p, uint seed)
{
    vec3 cell = floor(p);
    vec2 nearest = vec2(12.0);
    for (int i = 0; i < 27; i++) {
        vec3 other = cell + vec3(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
        uvec3 point = lattice_point(other, ivec3(0));
        vec3 offset = other + 0.1 + 0.8 * hash_unit3(hash(point.x + point.y + point.z + seed)) - p;
        float squared = dot(offset, offset);
        nearest = vec2(min(nearest.x, squared), min(nearest.y, max(nearest.x, squared)));
    }
    return sqrt(nearest);
}
