#version 450 core
// Brings an image into the form that is averaged (DECODE, NORMALS), or a mean of normals into the
// form that is written (UNIT, ROUGHNESS). With none of these it copies.
#include "filters/kind.glsl"

uniform sampler2D u_image;
uniform int u_left;
uniform float u_roughness; // negative if alpha holds it
uniform float u_gain;      // of alpha, with GAIN
out vec4 result;

// `spread` is the fourth power of roughness, or 2 / (s + 2) for a specular power of s. Toksvig's
// factor adds 1 / |N| - 1 to 1 / s.
float widened(float spread, float length)
{
    float added = 2.0 * (1.0 - length) * (1.0 - spread);
    return length + added > 1e-9 ? (length * spread + added) / (length + added) : 1.0;
}

void main()
{
    result = texelFetch(u_image, ivec2(gl_FragCoord.xy) + ivec2(u_left, 0), 0);
    result = mix(result, vec4(0.0), isnan(result));
#ifdef ENCODE
    result.rgb = light_to_srgb(result.rgb);
#endif
#if defined(DECODE)
    result.rgb = srgb_to_light(result.rgb);
#elif defined(NORMALS) || defined(UNIT)
    // A file's rounding must not pass for bumps, so level 0 is of unit length too.
    result = valid(result);
#elif defined(ROUGHNESS)
    result = vec4(sqrt(sqrt(widened(result.a, min(length(result.xyz * 2.0 - 1.0), 1.0)))));
#endif
#ifdef GAIN
    result.a = min(result.a * u_gain, 1.0);
#endif
#ifdef SPREAD
    float roughness = u_roughness < 0.0 ? clamp(result.a, 0.0, 1.0) : u_roughness;
    result.a = roughness * roughness * roughness * roughness;
#endif
}
