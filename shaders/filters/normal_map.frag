#version 450 core
// Central differences; one-sided at a clamped edge, so that a slope keeps its normal there.
#include "lib/color.glsl"

uniform sampler2D u_input;
uniform ivec2 u_size;
uniform float u_strength;
uniform bool u_wrap, u_green; // green is down
out vec4 normal;

float height(int x, int y)
{
    return grey(texelFetch(u_input, ivec2(x, y), 0));
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy), last = u_size - 1;
    ivec2 before = mix(at - 1, u_wrap ? last : at, equal(at, ivec2(0)));
    ivec2 after = mix(at + 1, u_wrap ? ivec2(0) : at, equal(at, last));
    vec2 rise = vec2(height(after.x, at.y) - height(before.x, at.y),
                     height(at.x, after.y) - height(at.x, before.y));
    vec2 slope = u_strength * rise / (u_wrap ? vec2(2.0) : vec2(max(after - before, 1)));
    // Rows run downward, so `slope.y` is already the negated slope toward the top.
    normal = vec4(normalize(vec3(-slope.x, u_green ? -slope.y : slope.y, 1.0)) * 0.5 + 0.5, 1.0);
}
