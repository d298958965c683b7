#version 450 core
// Rock as it breaks: at each scale the surface is the highest of many faceted blocks.
#include "lib/ramp.glsl"
#include "surfaces/material.glsl"

const int SCALES = 5;

uniform float u_strata, u_cracks, u_lichen, u_roughness;
uniform vec4 u_lichen_color;

struct Blocks {
    float height; // about -0.5 to 0.5
    float joint;  // the way to the nearest border between blocks, roughly in cells
    float tone;   // each block's own, from -0.5 to 0.5
};

// Each block is a tilted face with steep sides, which meet those of its neighbours without a step.
Blocks blocks(vec2 uv, ivec2 frequency, uint layer)
{
    float highest = -9.0, second = -9.0, tone = 0.0;
    for (int i = 0; i < 9; i++) {
        Site site = site_near(uv, frequency, i, layer);
        vec3 random = site.random - 0.5;
        vec2 lean =
            normalize(vec2(1.0, 1.6 * (1.0 - 0.7 * u_strata) * (fract(9.0 * random.z) - 0.5)));
        vec2 p = abs(mat2(lean.x, -lean.y, lean.y, lean.x) * site.offset);
        float reach = max(max(p.x, p.y), 0.75 * (p.x + p.y));
        float top = 0.45 * random.z + dot(random.xy, site.offset) * 0.75 - 0.12 * reach;
        float face = top - 2.2 * max(reach - 0.58, 0.0);
        second = max(second, min(highest, face));
        tone = face > highest ? fract(37.0 * random.x) - 0.5 : tone;
        highest = max(highest, face);
    }
    return Blocks(max(highest, -0.6), highest - second, tone);
}

// The cover of round crusts with ragged edges, which gather in colonies.
float lichen_cover(vec2 uv, float exposure, float grain)
{
    float colony = fractal(uv, times(1.3), 2, 0.5, 20u) + 0.5 * exposure + 1.6 * u_lichen - 0.75;
    float crust = fractal(uv, times(9.0), 4, 0.7, 21u) + 0.3 * grain;
    return smoothstep(0.4, 0.55, crust + min(colony, 0.45)) * smoothstep(0.0, 0.1, u_lichen);
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size;
    vec2 warp = vec2(fractal(uv, times(1.0), 6, 0.5, 1u), fractal(uv, times(1.0), 6, 0.5, 2u));
    vec2 bent = uv + 0.085 * warp / vec2(times(1.0));

    float relief = 0.0, hollow = 0.0, tone = 0.0, crack = 0.0, scale = 1.0;
    float rugged = smoothstep(-0.5, 0.4, fractal(uv, times(1.5), 2, 0.5, 3u));
    for (int i = 0; i < SCALES; i++) {
        ivec2 frequency = times(scale * vec2(1.0, 1.0 + 1.4 * u_strata));
        Blocks block = blocks(bent, frequency, 10u + uint(i));
        float weight = resolved(2 * frequency) * (i < 2 ? 1.0 : mix(0.3, 1.1, rugged));
        relief += weight * block.height / scale * (i == 0 ? 0.8 : 0.62);
        hollow += weight * block.height * 0.6;
        tone += weight * block.tone * 0.13;
        if (i < 2) {
            float open = fractal(uv, times(1.5 * scale), 2, 0.5, 4u) + 1.6 * u_cracks - 0.8;
            float width = 0.05 * clamp(2.0 * open, 0.0, 1.0) * min(10.0 * u_cracks, 1.0);
            float blur = 2.0 * float(frequency.y) / u_size.y;
            crack = max(crack, clamp((width - block.joint) / (width + blur), 0.0, 1.0));
        }
        // Chips follow the faces that they lie on.
        bent.y += 0.1 * block.height / float(frequency.y);
        scale *= 2.3;
    }

    float beds = u_strata * fractal(bent, times(vec2(0.6, 7.0)), 4, 0.65, 5u);
    float grain = fractal(uv, times(30.0), 4, 0.85, 6u);
    float mottle = fractal(uv, times(2.0), 6, 0.72, 7u);
    float pits = smoothstep(0.45, 0.9, fractal(uv, times(16.0), 3, 0.6, 8u) - 0.5 * mottle);
    float lichen = u_lichen_color.a * lichen_cover(uv, hollow, grain) * (1.0 - crack);
    relief +=
        0.03 * beds + 0.022 * mottle + 0.004 * grain - 0.012 * pits - 0.05 * crack + 0.004 * lichen;
    height = 0.5 + 0.5 * tanh(2.0 * (relief - 0.1));

    float streaks = fractal(uv, times(vec2(6.0, 0.7)), 3, 0.6, 9u);
    vec3 stone = ramp(0.47 + tone + 0.2 * mottle + 0.22 * beds + 0.16 * warp.x + 0.14 * hollow).rgb;
    stone *=
        (1.0 + 0.36 * grain) * (1.0 - 0.35 * pits) * (1.0 - 0.3 * smoothstep(0.1, 0.7, streaks));
    // Dirt gathers in the hollows.
    stone *= mix(0.62, 1.0, smoothstep(-0.3, 0.2, hollow)) * (1.0 - 0.8 * crack);
    color = vec4(
        clamp(mix(stone, u_lichen_color.rgb * (0.9 + 0.4 * grain), 0.75 * lichen), 0.0, 1.0), 1.0);
    float bare = u_roughness - 0.15 * hollow + 0.1 * mottle + 0.08 * grain + 0.25 * tone;
    roughness = clamp(mix(bare, 0.95, max(lichen, max(crack, pits))), 0.0, 1.0);
}
