#version 450 core
// Carries each puff a step on, or starts its next life. Where and when a puff is born depends on
// nothing that the flow has done, so that two runs of a loop agree on it.
#include "fluid/eddies.glsl"
#include "fluid/emitters.glsl"
#include "fluid/puffs.glsl"

uniform sampler2D u_cells;
uniform uint u_step;
out vec4 puff;

// The share of new gas that bursts put here in a step.
float bursting(vec2 uv)
{
    float rate = 0.0;
    for (int i = 0; i < u_emitter_count; i++) {
        emitter one = emitter_at(i, uv, 0.0);
        rate += one.cover * one.expansion * one.bursts;
    }
    return rate * u_dt;
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    int index = at.y * textureSize(u_puffs, 0).x + at.x;
    float life = floor(age_of_puff(index)) + 1.0;
    puff = texelFetch(u_puffs, at, 0);
    if (puff.w != life) {
        // Roberts' R2 sequence, in fixed point, spreads the births evenly.
        uvec2 even = uint(index) * uvec2(0xc13fa9a9u, 0x91e10da6u) + u_seed;
        vec2 jitter = hash_unit3(hash_cell(u_seed, ivec2(index, life))).xy;
        puff = vec4(fract(vec2(even >> 8) / 16777216.0 + 0.05 * jitter), 0.0, life);
    }
    // A burst would blow all puffs out of itself, and be left smooth.
    vec3 chance = hash_unit3(hash_next(hash_next(u_seed, u_step), uint(index)));
    if (chance.z < 2.0 * bursting(chance.xy))
        puff.xyz = vec3(chance.xy, -1.0);
    puff.z += 0.5 * u_dt * textureLod(u_cells, puff.xy, 0.0).z * u_grid.y;
    puff.xy += stride_of(carrying(puff.xy, 1.0));
}
