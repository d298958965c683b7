#version 450 core
// The way that what is seen here will move in the next step.
#include "fluid/eddies.glsl"
#include "fluid/emitters.glsl"

uniform sampler2DArray u_flow;
uniform float u_billows, u_billow_radius;
out vec4 motion;

// Each layer counts by how much of it there is, here and just upstream.
vec2 seen_eddies(vec2 uv, vec2 upstream)
{
    vec3 sum = vec3(0.0);
    for (int layer = 0; layer < u_layers; layer++) {
        vec3 gas = textureLod(u_gas, vec3(uv, layer), 0.0).xyz +
                   textureLod(u_gas, vec3(upstream, layer), 0.0).xyz;
        sum += (0.03 + min(gas.x, 0.3) + gas.z) * vec3(own_eddies(uv, layer), 1.0);
    }
    return sum.xy / sum.z;
}

// Puffs do not follow eddies that are smaller than they are.
vec2 velocity_of_puffs(vec2 uv)
{
    const int RING = 6;
    vec2 reach = 0.4 * u_billow_radius * max(u_size.x, u_size.y) / u_size, sum = vec2(0.0);
    for (int i = 0; i < RING; i++) {
        float angle = 6.2831853 * float(i) / float(RING);
        sum +=
            textureLod(u_flow, vec3(uv + reach * vec2(cos(angle), sin(angle)), i % u_layers), 0.0)
                .xy;
    }
    return sum * extent() / (float(RING) * u_dt);
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size, velocity = carrying(uv, 1.0);
    velocity = limited(velocity + seen_eddies(uv, uv - 2.0 * stride_of(velocity)));
    velocity = mix(velocity, velocity_of_puffs(uv), 0.6 * u_billows);
    // A steady emitter stands still, however fast gas passes through it.
    for (int i = 0; i < u_emitter_count; i++) {
        emitter one = emitter_at(i, uv, 0.0);
        velocity *= 1.0 - 0.8 * sqrt(one.cover) * (1.0 - one.bursts);
    }
    motion = vec4(velocity * u_dt / extent().x, 0.0, 1.0);
}
