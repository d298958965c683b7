#version 450 core
#include "filters/bilinear.glsl"

uniform sampler2D u_input, u_by;
uniform ivec2 u_size;
uniform float u_strength, u_angle;
uniform bool u_wrap;
out vec4 result;

float height(ivec2 at)
{
    return grey(texel_at(u_by, at, u_wrap));
}

// To the right and down, for a strength of 1.
vec2 movement(ivec2 at)
{
#if defined(DIRECTION)
    return (height(at) * 2.0 - 1.0) * vec2(cos(radians(u_angle)), -sin(radians(u_angle)));
#elif defined(SLOPE)
    vec2 rise = vec2(height(at + ivec2(1, 0)) - height(at - ivec2(1, 0)),
                     height(at + ivec2(0, 1)) - height(at - ivec2(0, 1)));
    return -0.5 * rise * float(u_size.x) / 16.0;
#elif defined(MOTION)
    return texelFetch(u_by, at, 0).xy * float(u_size.x);
#else
    return (texelFetch(u_by, at, 0).xy * 2.0 - 1.0) * vec2(1.0, -1.0);
#endif
}

void main()
{
    vec2 source = gl_FragCoord.xy - u_strength * movement(ivec2(gl_FragCoord.xy));
    result = from_sum(sum_at(u_input, source, u_wrap));
}
