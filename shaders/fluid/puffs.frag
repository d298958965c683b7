#version 450 core
// Carries each puff a step on, or starts its next life; with LOAD, gives its second layer. Where
// and when a puff is born depends on nothing that the flow has done, so that two runs of a loop
// agree on it.
#include "fluid/emitters.glsl"
#include "fluid/puffs.glsl"

const int RING = 6;

uniform sampler2D u_cells;
uniform sampler2DArray u_flow;
uniform uint u_seed, u_step;
uniform vec2 u_lives; // lived so far, and until they repeat
out vec4 result;

// The share of new gas that bursts put here in a step.
float bursting(vec2 uv)
{
    float rate = 0.0;
    for (int i = 0; i < EMITTERS; i++) {
        emitter one = emitter_at(i, uv, 0.0);
        rate += one.cover * one.expansion * one.bursts;
    }
    return rate * u_dt;
}

// True if the puff has just been born.
bool age(int index, inout vec4 body)
{
    float lives = mod(u_lives.x + hash_unit(hash(uint(index) + 1u)), u_lives.y);
    bool born = 1.0 - fract(lives) > body.w;
    body.w = 1.0 - fract(lives);
    if (born) {
        // Roberts' R2 sequence, in fixed point, spreads the births evenly.
        uvec2 even = uint(index) * uvec2(0xc13fa9a9u, 0x91e10da6u) + u_seed;
        vec2 jitter = hash_unit3(hash_cell(u_seed, ivec2(index, lives))).xy;
        body.xyz = vec3(fract(vec2(even >> 8) / 16777216.0 + 0.05 * jitter), 0.0);
    }
    // A burst would blow all puffs out of itself, and be left smooth.
    vec3 chance = hash_unit3(hash_next(hash_next(u_seed, u_step), uint(index)));
    if (chance.z >= 2.0 * bursting(chance.xy))
        return born;
    body.xyz = vec3(chance.xy, -1.0);
    return true;
}

// A ring's two axes, in uv. Each puff's is turned by a radian more than the last one's.
mat2 ring_of(int index, vec4 body)
{
    float angle = 6.2831853 * fract(float(index) / 6.2831853);
    vec2 reach = 0.6 * reach_of_puff(index, body), way = vec2(cos(angle), sin(angle));
    return mat2(reach * way, reach * vec2(-way.y, way.x));
}

vec3 on_ring(int i, mat2 ring, vec2 middle)
{
    float angle = 6.2831853 * float(i) / float(RING);
    return vec3(middle + ring * vec2(cos(angle), sin(angle)), i % LAYERS);
}

// The mean over the puff, so that eddies smaller than it do not shake it.
vec2 stride_of_puff(mat2 ring, vec4 body)
{
    vec2 sum = vec2(0.0);
    for (int i = 0; i < RING; i++)
        sum += textureLod(u_flow, on_ring(i, ring, body.xy), 0.0).xy;
    return sum / float(RING);
}

vec4 load_at(mat2 ring, vec4 body)
{
    // Of roots, which puts it nearer to the least density on the ring.
    float mean = 0.0;
    for (int i = 0; i < RING; i++)
        mean += sqrt(textureLod(u_gas, on_ring(i, ring, body.xy), 0.0).z) / float(RING);
    vec3 gas = mean_gas(body.xy);
    return vec4(min(mix(mean * mean, gas.z, 0.4), 2.0 * gas.z), gas.y,
                smoothstep(0.0, 0.8, mean * mean / (gas.z + 0.03)), 0.0);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    int index = at.y * textureSize(u_puffs, 0).x + at.x;
    vec4 body = texelFetch(u_puffs, ivec3(at, 0), 0), load = texelFetch(u_puffs, ivec3(at, 1), 0);
    if (age(index, body))
        load = vec4(0.0);
    float swelling = textureLod(u_cells, body.xy, 0.0).z * u_grid.y;
    body.z += 0.5 * u_dt * swelling;
    mat2 ring = ring_of(index, body);
    body.xy += stride_of_puff(ring, body);
#ifdef LOAD
    // The load lags, or wisps that pass would make the puff flicker; but it keeps up with a blast.
    vec4 rates = vec4(6.0, 20.0, 3.0, 0.0) + 2.0 * max(swelling, 0.0);
    result = mix(load_at(ring, body), load, exp(-rates * u_dt));
#else
    result = body;
#endif
}
