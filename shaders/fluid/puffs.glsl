// Puffs are balls that drift with the flow and take on the density of the smoke that they are in.
// They give it the round lumps that only a flow in three dimensions would make by itself. There are
// three sizes, each half as wide and four times as many as the last. A puff's texel holds its
// place, the logarithm of how much it has swollen, and 1 more than the number of its present life.
#include "fluid/common.glsl"
#include "lib/hash.glsl"

uniform sampler2D u_puffs;
uniform int u_large_puffs;
uniform vec2 u_lives; // lived so far, and until they repeat

int size_of_puff(int index)
{
    return index < u_large_puffs ? 0 : index < 5 * u_large_puffs ? 1 : 2;
}

// In lives: the whole part counts them. Small puffs live half as long.
float age_of_puff(int index)
{
    float pace = size_of_puff(index) == 2 ? 2.0 : 1.0;
    return mod(pace * u_lives.x + hash_unit(hash(uint(index) + 1u)), pace * u_lives.y);
}
