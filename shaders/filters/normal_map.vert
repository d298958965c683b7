#version 450 core
// Covers the target, and hands on the constants: llvmpipe reads a flat input faster than a uniform.
#include "lib/cover.glsl"

uniform ivec2 u_size;
uniform float u_strength;
uniform bool u_wrap, u_green_down;
flat out ivec2 last;   // texel
flat out ivec2 turned; // how far back the texel lies that stands for the one past an edge
flat out vec2 scale;   // from the rise over a texel to the normal's lean

void main()
{
    last = u_size - 1;
    turned = u_wrap ? u_size : ivec2(1);
    // Rows run downward, so a rise along them is already the negated slope toward the top.
    scale = u_strength * vec2(-1.0, u_green_down ? -1.0 : 1.0);
    gl_Position = covering_corner();
}
