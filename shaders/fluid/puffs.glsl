// Puffs are balls that drift with the flow and take on the smoke that they are in. They give it the
// round lumps that only a flow in three dimensions would make by itself. There are three sizes,
// each half as wide and four times as many as the last.
//
// A puff has a texel in each of two layers. `body` is its place, the logarithm of how much it has
// swollen, and the share of its life that is left. `load` is its density and temperature, and how
// much of it lies within the smoke.
#include "fluid/common.glsl"
#include "lib/hash.glsl"

uniform sampler2DArray u_puffs;
uniform int u_large_puffs;
uniform float u_billow_radius;

int size_of_puff(int index)
{
    return index < u_large_puffs ? 0 : index < 5 * u_large_puffs ? 1 : 2;
}

uint seed_of_puff(int index)
{
    return hash(~uint(index));
}

// Its radius across and down, in uv.
vec2 reach_of_puff(int index, vec4 body)
{
    float radius = u_billow_radius * exp2(-float(size_of_puff(index))) *
                   (0.8 + 0.6 * hash_unit3(seed_of_puff(index)).x) *
                   exp(clamp(0.3 * body.z, -0.5, 0.4)) * (1.2 - 0.4 * body.w);
    return radius * max(u_size.x, u_size.y) / u_size;
}
