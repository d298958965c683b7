#version 450 core
// One blow: a built-in shape, different each time, or the user's image.
#include "lib/noise.glsl"
#include "surfaces/mark.glsl"

const int CHIP = 0, CRATER = 1, DENT = 2, GOUGE = 3;

uniform sampler2D u_stamp;
uniform bool u_stamps_has_image;
uniform int u_stamps_shape;
uniform uint u_seed;

// Like length(), but 1 on the outline of an uneven polygon.
float facets(vec2 p, uint seed)
{
    float reach = 0.0;
    for (uint i = 0u; i < 7u; i++) {
        vec3 random = hash_unit3(hash_next(seed, i));
        float angle = (float(i) + 0.8 * random.x) * 6.2831853 / 7.0;
        reach = max(reach, dot(p, vec2(cos(angle), sin(angle))) * mix(1.1, 1.8, random.y));
    }
    return reach;
}

// The share of the full depth, and the reach from the middle. `p` is in radii.
vec2 shape(vec2 p)
{
    uint seed = hash_next(u_seed, index);
    float coarse = noise(1.7 * p + 0.5, seed);
    float fine = 0.6 * noise(4.3 * p, seed + 1u) + 0.4 * noise(9.1 * p, seed + 2u);
    float round_reach = length(p) * (1.0 + 0.1 * coarse + 0.08 * fine);
    if (u_stamps_shape == CRATER)
        return vec2((1.0 - round_reach * round_reach) * (0.92 + 0.08 * fine), round_reach);
    if (u_stamps_shape == DENT)
        return vec2(1.0 - smoothstep(0.0, 1.0, length(p)), length(p));
    float reach = u_stamps_shape == GOUGE
                      ? p.x * p.x + abs(p.y + 0.08 * p.x * p.x) * (5.0 + 2.0 * fine)
                      : facets(p, seed) * (1.0 + 0.25 * coarse + 0.25 * fine);
    if (u_stamps_shape == GOUGE)
        return vec2(1.0 - reach, reach);
    // A steep lip about a rough floor.
    return vec2(min(2.2 * (1.0 - reach), 0.85 - 0.55 * reach + 0.16 * coarse + 0.14 * fine), reach);
}

void main()
{
    vec2 right = (to.xy - from.xy) / (from.z * from.z), offset = gl_FragCoord.xy - from.xy;
    vec2 p = vec2(dot(offset, right), dot(offset, vec2(-right.y, right.x)));
    vec2 size = vec2(textureSize(u_stamp, 0));
    float longer = max(size.x, size.y), level = log2(max(0.5 * longer / from.z, 1.0));
    vec2 form = u_stamps_has_image
                    ? vec2(textureLod(u_stamp, 0.5 + 0.5 * p * longer / size, level).r, 0.0)
                    : shape(p);
    float cover = u_stamps_has_image ? 4.0 * form.x : 0.7 * from.z * (1.0 - form.y);
    cuts = vec4(from.w * clamp(form.x, 0.0, 1.0), from.w * timing.w * ridge(form.y),
                clamp(cover, 0.0, 1.0), 0.0);
}
