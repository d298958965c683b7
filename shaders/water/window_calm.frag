#version 450 core
// A barrier that grows gently toward the window's edge, so that it swallows waves and does not
// reflect them.
#include "water/window.glsl"

out float hold;

void main()
{
    float outside = 1.0 - inside((ivec2(gl_FragCoord.xy) + u_size - u_corner) % u_size);
    hold = outside == 1.0 ? 1.0 : 0.12 * outside * outside * outside;
}
