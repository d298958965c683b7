#version 450 core
// Brightness and alpha at half the size, under a tent of 4 x 4 texels; and the slope of their sum.
#include "lib/color.glsl"

uniform sampler2D u_finer;
uniform int u_factor; // 2, or 1 for the same size
out vec4 result;

vec2 features(ivec2 at)
{
    vec4 texel = texelFetch(u_finer, clamp(at, ivec2(0), textureSize(u_finer, 0) - 1), 0);
#ifdef FIRST
    // Far brighter spots would outweigh all else.
    float brightness = clamp(grey(texel), 0.0, 4.0), alpha = clamp(texel.a, 0.0, 1.0);
#ifdef LIGHT
    brightness = light_to_srgb(vec3(brightness)).r;
#endif
    return vec2(brightness * alpha, 0.5 * alpha);
#else
    return texel.rg;
#endif
}

void main()
{
    vec4 weights = u_factor == 2 ? vec4(1.0, 3.0, 3.0, 1.0) / 8.0 : vec4(1.0, 6.0, 1.0, 0.0) / 8.0;
    vec4 slopes = u_factor == 2 ? vec4(-0.5, -0.5, 0.5, 0.5) : vec4(-0.5, 0.0, 0.5, 0.0);
    ivec2 corner = u_factor * ivec2(gl_FragCoord.xy) - 1;
    result = vec4(0.0);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            vec2 own = features(corner + ivec2(x, y));
            result += vec4(weights[x] * weights[y] * own,
                           vec2(slopes[x] * weights[y], weights[x] * slopes[y]) * (own.r + own.g));
        }
    }
}
