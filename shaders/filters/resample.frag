#version 450 core
// A weighted average along one axis. Defined is the kernel, or none for the nearest texel. With
// TEXELS=4 the source has one channel, and each result holds four neighbours along a row.
#include "filters/kind.glsl"
#include "lib/edge.glsl"

#ifndef TEXELS
#define TEXELS 1
#endif

uniform sampler2D u_image;
uniform bool u_down, u_premultiply;
uniform int u_from, u_to, u_taps;
uniform int u_period; // twice `u_from` for an image that is mirrored at its edges
uniform float u_width, u_cell, u_span;
uniform vec4 u_scale;
out vec4 result;

// Of the quadratic B-spline, from 0 to x.
float spline_integral(float x)
{
    float a = abs(x), rest = max(1.5 - a, 0.0);
    float area =
        a < 0.5 ? a * (0.75 - a * a * (1.0 / 3.0)) : 0.5 - rest * rest * rest * (1.0 / 6.0);
    return x < 0.0 ? -area : area;
}

float kernel(float x)
{
    x = abs(x);
#if defined(CUBIC)
    float rest = max(2.0 - x, 0.0);
    return x < 1.0 ? (21.0 * x - 36.0) * x * x + 16.0 : rest * rest * (8.0 - 7.0 * x);
#elif defined(LANCZOS)
    // Near 0 by its series, since a device's sine has an absolute error.
    float angle = 3.14159265 * x, square = angle * angle;
    return x < 0.03  ? 1.0 / 3.0 - square * (5.0 / 81.0)
           : x < 3.0 ? sin(angle) * sin(angle / 3.0) / square
                     : 0.0;
#elif defined(BOX)
    return clamp(0.5 + u_cell - x, 0.0, 2.0 * u_cell);
#elif defined(SPLINE)
    return spline_integral(x + u_cell) - spline_integral(x - u_cell);
#elif defined(GAUSSIAN)
    return x * u_width < u_span ? exp(-0.5 * x * x) : 0.0;
#else
    return 1.0;
#endif
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    // The centre lies at `whole + part` in the source's texels; one float would round it.
    int scaled = (2 * TEXELS * (u_down ? at.y : at.x) + 1) * u_from - u_to;
    int whole = int(float(scaled) / float(2 * u_to));
    float part = float(scaled - whole * 2 * u_to) / float(2 * u_to);
    float first = floor(part - u_span) + 1.0, pace = 1.0 / u_width;
    int index = wrapped(whole + int(first), u_period);
    vec4 lags = vec4(0.0, 1.0, 2.0, 3.0) * (float(u_from) / float(u_to)) * pace;

    vec4 sum = vec4(0.0), total = vec4(0.0), weights = vec4(0.0);
    for (int i = 0; i < u_taps; i++) {
        int inside = index < u_from ? index : u_period - 1 - index;
        vec4 texel = texelFetch(u_image, u_down ? ivec2(at.x, inside) : ivec2(inside, at.y), 0);
        float x = (first + float(i) - part) * pace;
#if TEXELS == 1
        weights = vec4(kernel(x));
        sum += weights * vec4(texel.rgb * (u_premultiply ? texel.a : 1.0), texel.a);
#elif defined(GAUSSIAN)
        // The texels are a whole step apart, so each has the weight that its neighbour just had.
        weights = vec4(kernel(x), weights.xyz);
        sum += weights * texel.r;
#else
        weights = vec4(kernel(x), kernel(x - lags.y), kernel(x - lags.z), kernel(x - lags.w));
        sum += weights * texel.r;
#endif
        total += weights;
        index = index + 1 == u_period ? 0 : index + 1;
    }
    result = from_sum(sum / total * u_scale);
}
