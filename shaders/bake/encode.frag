#version 450 core
// An image's numbers as a file holds them. Defined are its kind (DATA, LIGHT, SRGB, NORMAL or
// MOTION), its CHANNELS, and any of FLOATS, PREMULTIPLY and FADE.
#include "lib/color.glsl"
#include "lib/fetch.glsl"

#ifndef CHANNELS
#define CHANNELS 4
#endif
#if defined(SRGB) && (defined(FLOATS) || defined(PREMULTIPLY) || defined(FADE))
#define DECODE
#endif

uniform sampler2D u_image;
uniform float u_fade;
uniform vec2 u_motion_gain;
out vec4 result;

// Toward nothing there: transparent, or else flat, still or black. The outermost texels reach it.
vec4 faded(vec4 texel)
{
    vec2 size = vec2(textureSize(u_image, 0));
    vec2 inside = (min(gl_FragCoord.xy, size - gl_FragCoord.xy) - 0.5) / size;
    vec2 kept = smoothstep(0.0, u_fade, inside);
    float share = kept.x * kept.y;
#if defined(NORMAL)
    vec3 normal = mix(vec3(0.0, 0.0, 1.0), texel.xyz * 2.0 - 1.0, share);
    return vec4(normal * inversesqrt(max(dot(normal, normal), 1e-12)) * 0.5 + 0.5, texel.a);
#elif CHANNELS % 2 == 0
    return vec4(texel.rgb, texel.a * share);
#else
    return vec4(texel.rgb * share, 1.0);
#endif
}

void main()
{
    vec4 texel = nearest(u_image, gl_FragCoord.xy);
    texel = mix(texel, vec4(0.0), isnan(texel));
#ifdef DECODE
    texel.rgb = srgb_to_light(texel.rgb);
#endif
#ifdef FADE
    texel = faded(texel);
#endif
#ifdef PREMULTIPLY
    texel = premultiply(vec4(texel.rgb, clamp(texel.a, 0.0, 1.0)));
#endif
#if (defined(LIGHT) || defined(DECODE)) && !defined(FLOATS)
    texel.rgb = light_to_srgb(texel.rgb);
#endif
#ifdef MOTION
    texel = vec4(texel.xy * u_motion_gain * 0.5 + 0.5, 0.0, 1.0);
#endif
    result = CHANNELS == 2 ? texel.raaa : texel;
}
