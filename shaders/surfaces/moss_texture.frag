#version 450 core
// Moss: cushions, tufts on them, and layers of shoots whose leaves make small stars.
#include "lib/ramp.glsl"
#include "surfaces/material.glsl"

const int SHOOT_LAYERS = 3;

uniform float u_dryness, u_roughness;
uniform vec4 u_dry_color;

// Domes that run softly into each other: their height from 0 to 1, and a tone for each.
vec2 domes(vec2 uv, ivec2 frequency, uint layer)
{
    vec2 sum = vec2(1e-6, 0.0);
    for (int i = 0; i < 9; i++) {
        Site site = site_near(uv, frequency, i, layer);
        float dome = max(1.0 - dot(site.offset, site.offset), 0.0) * mix(0.7, 1.0, site.random.x);
        sum += dome * dome * dome * dome * dome * dome * vec2(1.0, site.random.y - 0.5);
    }
    return vec2(pow(sum.x, 1.0 / 6.0), sum.y / sum.x);
}

// Lays shoots over `top`, which is the height of the uppermost leaf so far and its shoot's tone.
vec2 shoots(vec2 top, vec2 uv, ivec2 frequency, uint layer)
{
    float texel = float(frequency.x) / u_size.x;
    for (int i = 0; i < 9; i++) {
        Site site = site_near(uv, frequency, i, layer);
        // Each leans its own way, which shortens its leaves on one side.
        vec2 p = site.offset + length(site.offset) * 0.7 * (site.random.yz - 0.5);
        float turn = atan(p.y, abs(p.x) + abs(p.y) > 0.0 ? p.x : 1.0) / 6.2831853;
        float leaves = floor(5.0 + 4.0 * fract(17.0 * site.random.y));
        float leaf = abs(2.0 * fract(turn * leaves + 9.0 * site.random.z) - 1.0);
        float radius = mix(0.16, 0.56, leaf * leaf) * mix(0.7, 1.0, site.random.x);
        float cover = clamp((radius - length(p)) / (1.5 * texel) + 0.5, 0.0, 1.0);
        float rise = mix(0.35, 1.0, site.random.x) - 0.55 * length(p) + 0.1 * leaf;
        cover *= smoothstep(-0.05, 0.05, rise - top.x);
        top = mix(top, vec2(rise, fract(31.0 * site.random.z) - 0.5), cover);
    }
    return top;
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size;
    vec2 warp = vec2(fractal(uv, times(1.4), 4, 0.55, 1u), fractal(uv, times(1.4), 4, 0.55, 2u));
    vec2 bent = uv + 0.2 * warp / vec2(times(1.0));
    vec2 cushion = domes(bent, times(1.0), 3u), tuft = domes(bent, times(3.7), 4u);

    vec2 shoot = vec2(0.0);
    for (int i = 0; i < SHOOT_LAYERS; i++)
        shoot = shoots(shoot, uv, times(13.0 + 4.0 * float(i)), 10u + uint(i));
    shoot = mix(vec2(0.45, 0.0), shoot, resolved(times(16.0)));

    float lush = fractal(uv, times(0.6), 4, 0.6, 5u);
    height = clamp(0.56 * cushion.x + 0.28 * tuft.x + 0.09 * shoot.x + 0.1 * lush - 0.08, 0.0, 1.0);

    float exposure = 0.42 * cushion.x + 0.42 * tuft.x + 0.42 * shoot.x - 0.27;
    vec3 living = ramp(exposure + 0.13 * (lush + shoot.y + cushion.y)).rgb;
    living *= 1.0 + vec3(0.25, 0.0, -0.2) * (cushion.y + 0.6 * tuft.y);
    float parched = fractal(uv, times(0.9), 4, 0.65, 6u) + 0.6 * shoot.y + 0.3 * tuft.y;
    float dry = smoothstep(-0.6, 0.6, parched + 2.4 * u_dryness - 1.2) * min(10.0 * u_dryness, 1.0);
    vec3 withered = u_dry_color.rgb * (0.04 + 1.2 * max(exposure, 0.0) * exposure);
    color = vec4(clamp(mix(living, withered, 0.85 * dry), 0.0, 1.0), 1.0);
    roughness = clamp(mix(u_roughness + 0.25 * (0.5 - shoot.x), 0.97, dry), 0.0, 1.0);
}
