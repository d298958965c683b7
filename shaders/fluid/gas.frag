#version 450 core
// Carries SHEETS layers of gas a step on; then it spreads, is fed, burns and dies away. IMAGES is
// defined if there are embers or a barrier.
#include "fluid/burn.glsl"
#include "fluid/cubic.glsl"
#include "fluid/emitters.glsl"
#include "fluid/here.glsl"
#include "lib/color.glsl"

uniform sampler2DArray u_flow;
uniform sampler2D u_embers, u_barrier;
uniform int u_layer;
uniform float u_heat, u_soot, u_cooling, u_smoke_fade, u_diffusion, u_margin;
uniform bool u_ground;
layout(location = 0) out vec4 results[SHEETS];

int layer;

vec4 cubic_texel(ivec2 at)
{
    return imageLoad(u_gas_texels, ivec3(clamp(at, ivec2(0), ivec2(u_size) - 1), layer));
}

vec3 carried(vec2 from)
{
    vec4 bend, gas = cubic(from * u_size - 0.5, bend);
    float spread = u_diffusion * u_size.y;
    gas.yz += min(0.5 * spread * spread * u_dt, 0.18) * bend.yz;
    // What comes in through an open edge is clean air.
    bool inside = from.x >= 0.0 && from.x <= 1.0 && from.y >= 0.0 && (u_ground || from.y <= 1.0);
    return inside ? max(gas.xyz, 0.0) : vec3(0.0);
}

vec3 source_at(vec2 uv, float grain)
{
    vec3 source = vec3(0.0);
#ifdef IMAGES
    float embers = max(grey(textureLod(u_embers, uv, 0.0)), 0.0);
    source = vec3(1.0, 0.5, 0.0) * embers * max(0.8 + 0.8 * grain, 0.0);
#endif
    for (int i = 0; i < EMITTERS; i++) {
        emitter one = emitter_at(i, uv, grain);
        source = max(source, one.cover * one.gas);
    }
    return source;
}

// From 0 at the outermost texels along an open edge, to 1 where the margin ends.
float shelter(vec2 uv, float margin)
{
    vec2 inside = min(uv, vec2(1.0 - uv.x, u_ground ? 2.0 : 1.0 - uv.y)) * u_size - 0.5;
    vec2 share = smoothstep(0.0, 1.0, inside / (margin * min(u_size.x, u_size.y)));
    return share.x * share.y;
}

// Gas thins as it moves outward, so at any speed it is gone by the edge, while an emitter may stand
// within the margin. The rim also takes what lingers or spreads there.
float kept_near_edges(vec2 uv, vec2 from, float uneven)
{
    float outward = clamp(shelter(uv, u_margin) / max(shelter(from, u_margin), 1e-6), 1e-6, 1.0);
    float rim = shelter(uv, 0.15 * u_margin);
    return rim > 0.0 ? exp2(1.3 * uneven * log2(outward) + 60.0 * u_dt * log2(rim)) : 0.0;
}

vec4 advanced(int which)
{
    layer = which;
    vec2 uv = gl_FragCoord.xy / u_size;
    vec4 flow = textureLod(u_flow, vec3(uv, layer), 0.0);
    vec3 gas = carried(uv - flow.xy);
    gas = mix(max(gas, source_at(uv, flow.w)), gas, exp(-60.0 * u_dt));
    float uneven = max(1.0 + 1.4 * flow.z, 0.1), less_uneven = mix(1.0, uneven, 0.5);
    float burnt = min(burning(gas) * uneven * u_dt, gas.x);
    gas += burnt * vec3(-1.0, u_heat, u_soot);
    // Both fall toward a little below 0, so that they end, and the thinnest wisps go first.
    const vec2 UNDERSHOOT = vec2(0.002, 0.025);
    vec2 kept = exp(-u_dt * vec2(u_cooling, u_smoke_fade) * less_uneven);
    gas.yz = max(gas.yz * kept - UNDERSHOOT * (1.0 - kept), 0.0);
    if (u_margin > 0.0)
        gas *= kept_near_edges(uv, uv - flow.xy, less_uneven);
#ifdef IMAGES
    gas *= 1.0 - smoothstep(0.3, 0.7, grey(textureLod(u_barrier, uv, 0.0)));
#endif
    return vec4(gas, 0.0);
}

void main()
{
    for (int i = 0; i < SHEETS; i++)
        results[i] = advanced(u_layer + i);
}
