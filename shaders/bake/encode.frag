#version 450 core
// An image's numbers as a file holds them, for several texels of a row at once. Defined are its
// kind (DATA, LIGHT, SRGB, NORMAL or MOTION), its CHANNELS, their BITS, the texels in a GROUP, any
// of PREMULTIPLY, FADE and DITHER, and the texture's FORMAT if it can be read as an image.
#include "lib/color.glsl"

#ifndef CHANNELS
#define CHANNELS 4
#define BITS 8
#define GROUP 4
#endif
#if defined(SRGB) && (BITS == 32 || defined(PREMULTIPLY) || defined(FADE))
#define DECODE
#endif

#ifdef FORMAT
layout(FORMAT) uniform readonly image2D u_image;
#else
uniform sampler2D u_image;
#endif
uniform ivec2 u_size;
uniform float u_fade;
uniform vec2 u_motion_gain;
out uvec4 words;

vec4 load(ivec2 at)
{
#ifndef FORMAT
    return texelFetch(u_image, at, 0);
#elif defined(ONE_CHANNEL)
    return imageLoad(u_image, at).rrra;
#else
    return imageLoad(u_image, at);
#endif
}

// Toward nothing there: transparent, or else flat, still or black. The outermost texels reach it.
vec4 faded(vec4 texel, vec2 centre)
{
    vec2 size = vec2(u_size);
    vec2 inside = (min(centre, size - centre) - 0.5) / size;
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

vec4 encoded(ivec2 at)
{
    vec4 texel = load(at);
    texel = mix(texel, vec4(0.0), isnan(texel));
#ifdef DECODE
    texel.rgb = srgb_to_light(texel.rgb);
#endif
#ifdef FADE
    texel = faded(texel, vec2(at) + 0.5);
#endif
#ifdef PREMULTIPLY
    texel = premultiply(vec4(texel.rgb, clamp(texel.a, 0.0, 1.0)));
#endif
#if (defined(LIGHT) || defined(DECODE)) && BITS < 32
    texel.rgb = light_to_srgb(texel.rgb);
#endif
#ifdef MOTION
    texel = vec4(texel.xy * u_motion_gain * 0.5 + 0.5, 0.0, 1.0);
#endif
#ifdef DITHER
    // By the R2 sequence (Roberts, 2018). A half stays, since it stands for flat.
    uint phase = uint(at.x) * 3242174889u + uint(at.y) * 2447445414u;
    float nudge = (float(int(phase >> 16)) / 65536.0 - 0.5) * (0.99 / 255.0);
    texel.rgb += mix(vec3(nudge), vec3(0.0), lessThan(abs(texel.rgb - 0.5), vec3(3e-5)));
#endif
    return CHANNELS == 2 ? texel.raaa : texel;
}

// Rounded here, since a device that converts by itself may take either neighbour.
uvec4 quantised(vec4 texel)
{
#if BITS == 32
    return floatBitsToUint(texel);
#else
    return uvec4(ivec4(roundEven(clamp(texel, 0.0, 1.0) * float((1 << BITS) - 1))));
#endif
}

void main()
{
    ivec2 first = ivec2(gl_FragCoord.xy) * ivec2(GROUP, 1);
    words = uvec4(0u);
    for (int i = 0; i < GROUP; i++) {
        uvec4 numbers = quantised(encoded(ivec2(min(first.x + i, u_size.x - 1), first.y)));
        for (int channel = 0; channel < CHANNELS; channel++) {
            int bit = (i * CHANNELS + channel) * BITS;
            words[bit / 32] |= numbers[channel] << bit % 32;
        }
    }
}
