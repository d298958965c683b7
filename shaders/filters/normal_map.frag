#version 450 core
// Central differences; one-sided at a clamped edge, so that a slope keeps its normal there.
#include "lib/color.glsl"
#include "lib/fetch.glsl"

uniform sampler2D u_input;
uniform vec2 u_size;
uniform float u_strength;
uniform bool u_wrap, u_green; // green is down
out vec4 normal;

float height(float right, float down)
{
    return grey(nearest(u_input, gl_FragCoord.xy + vec2(right, down)));
}

void main()
{
    vec2 at = gl_FragCoord.xy;
    vec2 run = u_wrap ? vec2(2.0) : max(min(at + 1.0, u_size - 0.5) - max(at - 1.0, 0.5), 1.0);
    vec2 slope =
        u_strength * vec2(height(1, 0) - height(-1, 0), height(0, 1) - height(0, -1)) / run;
    // Rows run downward, so `slope.y` is already the negated slope toward the top.
    normal = vec4(normalize(vec3(-slope.x, u_green ? -slope.y : slope.y, 1.0)) * 0.5 + 0.5, 1.0);
}
