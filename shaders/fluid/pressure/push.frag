#version 450 core
// The drop in pressure across each face drives a flow through it.
#include "fluid/pressure/grid.glsl"

out vec2 velocity;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 drop = vec2(search(at - X).x, search(at - Y).x) - search(at).x;
    velocity = imageLoad(u_velocity, at).xy + imageLoad(u_faces, at).xy * drop;
}
