#version 450 core
// Glowing gas and smoke, which shades itself. With RAMP, the glow has the user's colours.
#include "fluid/here.glsl"
#include "lib/color.glsl"
#include "lib/glow.glsl"
#include "smoke/light.glsl"

uniform sampler2D u_smoke_image, u_puff_image;
uniform vec3 u_light_direction;
uniform vec4 u_smoke_color;
uniform float u_intensity, u_smoke, u_ambient, u_billows;
out vec4 result;

// A flame ends sharply where its fuel does, and its skin, seen edge on, is brighter than its
// inside.
vec3 flames()
{
    vec3 sum = vec3(0.0);
    for (int layer = 0; layer < LAYERS; layer++) {
        vec3 gas = gas_here(layer);
        float alight = smoothstep(0.0, 0.08, gas.x) * (0.6 + 1.8 * exp(-7.0 * gas.x));
        float temperature = gas.y * (1.0 - 0.4 * exp(-6.0 * gas.x));
        float squared = temperature * temperature;
        sum += tint(temperature) * alight * squared * (0.5 + 1.6 * squared);
    }
    return 6.0 * sum / float(LAYERS);
}

// A billow cools from its skin inward, so the folds stay bright longest.
vec3 glowing_soot(float density, float open, float light)
{
    vec3 gas = mean_gas_here();
    vec4 puffs = texelFetch(u_puff_image, ivec2(gl_FragCoord.xy), 0);
    float of_puffs = (puffs.w + 1e-6 * gas.y) / (puffs.x + puffs.y + puffs.z + 1e-6);
    float crust = clamp(density / (gas.z + 0.1), 0.0, 1.5);
    float temperature = mix(gas.y, of_puffs, (of_puffs > gas.y ? 0.7 : 0.4) * u_billows);
    float blazing = smoothstep(0.6, 1.3, temperature);
    float lumpy = 0.75 * (0.65 - crust) + mix(0.4 * (0.8 - open), 0.3 * (light - 0.8), blazing);
    // Held back, so that all but a flash keeps its shading.
    temperature = min(temperature, 0.9 + 0.5 * (temperature - 0.9)) * (1.0 + u_billows * lumpy);
    float squared = temperature * temperature;
    return 7.0 * tint(temperature) * squared * squared;
}

void main()
{
    float density = texelFetch(u_smoke_image, ivec2(gl_FragCoord.xy), 0).r;
    float cover = (1.0 - exp(-u_smoke * density)) * u_smoke_color.a;
    smoke here = smoke_at(gl_FragCoord.xy, u_smoke * density);
    float open = openness(here);
    float light = mix(1.5 * lit_from(here, normalize(u_light_direction), u_smoke), open, u_ambient);
    vec3 glow = cover * glowing_soot(density, open, light);
    glow = u_intensity * (glow + (1.0 - cover) * flames());
    vec4 flame = as_filmed(glow);
    result = unpremultiply(flame + (1.0 - flame.a) * cover * vec4(light * u_smoke_color.rgb, 1.0));
}
