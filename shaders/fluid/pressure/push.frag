#version 450 core
// The drop in pressure across each face drives a flow through it.
#include "fluid/pressure/grid.glsl"

out vec2 velocity;

#ifdef OPEN_AIR
layout(rgba32f) restrict readonly uniform image2D u_pressures; // four rows to a texel
uniform ivec2 u_grid;

float pressure(ivec2 cell)
{
    ivec2 inside = clamp(cell, ivec2(0), u_grid - 1);
    vec4 rows = imageLoad(u_pressures, ivec2(inside.x, inside.y >> 2));
    return inside == cell ? dot(rows, vec4(equal(ivec4(inside.y & 3), ivec4(0, 1, 2, 3)))) : 0.0;
}
#else
float pressure(ivec2 cell)
{
    return search(cell).x;
}
#endif

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 drop = vec2(pressure(at - X), pressure(at - Y)) - pressure(at);
    velocity = imageLoad(u_velocity, at).xy + imageLoad(u_faces, at).xy * drop;
}
