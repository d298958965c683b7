#version 450 core
// Lays the loose material on the ground as that is now, and adds what has fallen.
#include "lib/edge.glsl"
#include "surfaces/granular.glsl"

uniform sampler2D u_surface, u_ground, u_new_ground, u_new_mask;
uniform bool u_has_mask;
uniform vec2 u_fallen; // before and after; rounding both loses no grains over the steps
layout(location = 0) out float surface;
layout(location = 1) out float ground;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 fallen = u_fallen * (u_has_mask ? max(grey_at(u_new_mask, at), 0.0) : 1.0);
    precise float loose = (texelFetch(u_surface, at, 0).r - texelFetch(u_ground, at, 0).r) +
                          (whole_grains(fallen.y) - whole_grains(fallen.x));
    ground = whole_grains(grey_at(u_new_ground, at));
    surface = ground + loose;
}
