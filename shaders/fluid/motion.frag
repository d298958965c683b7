#version 450 core
// The way that what is seen moves in a step. An engine looks up a vector where a thing is going to,
// not where it starts, which is how the gas itself is carried.
#include "fluid/emitters.glsl"

uniform sampler2DArray u_flow;
uniform float u_billows, u_billow_radius;
out vec4 motion;

vec2 stride_at(vec2 uv, int layer)
{
    return textureLod(u_flow, vec3(uv, layer), 0.0).xy;
}

// Each layer counts by how much of it is about to arrive.
vec2 stride_of_gas(vec2 uv)
{
    vec3 sum = vec3(0.0);
    for (int layer = 0; layer < LAYERS; layer++) {
        vec2 stride = stride_at(uv, layer);
        vec3 gas = textureLod(u_gas, vec3(uv - stride, layer), 0.0).xyz;
        sum += (0.02 + min(gas.x, 0.15) + gas.z) * vec3(stride, 1.0);
    }
    return sum.xy / sum.z;
}

// Puffs do not follow eddies that are smaller than they are.
vec2 stride_of_puffs(vec2 uv)
{
    const int RING = 6;
    vec2 reach = 0.4 * u_billow_radius * max(u_size.x, u_size.y) / u_size, sum = vec2(0.0);
    for (int i = 0; i < RING; i++) {
        float angle = 6.2831853 * float(i) / float(RING);
        sum += stride_at(uv + reach * vec2(cos(angle), sin(angle)), i % LAYERS);
    }
    return sum / float(RING);
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size, stride = stride_of_gas(uv);
#ifdef BILLOWS
    stride = mix(stride, stride_of_puffs(uv), 0.6 * u_billows);
#endif
    // A steady emitter stands still, however fast gas passes through it.
    for (int i = 0; i < EMITTERS; i++) {
        emitter one = emitter_at(i, uv, 0.0);
        stride *= 1.0 - 0.8 * sqrt(one.cover) * (1.0 - one.bursts);
    }
    motion = vec4(stride * u_size / u_size.x, 0.0, 1.0);
}
