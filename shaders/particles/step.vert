#version 450 core
// Covers the target, and hands on the values that every step uses: llvmpipe reads a flat input much
// faster than a uniform, and with few forces those reads are a third of the cost.

#ifndef ATTRACTORS
#define ATTRACTORS 1
#endif

uniform vec3 u_gravity, u_wind;
uniform float u_substep;
uniform vec2 u_decay;

flat out vec3 gravity, blown, timing;

#if ATTRACTORS > 0
uniform vec4 u_attractors[2 * ATTRACTORS];
flat out vec4 attractors[2 * ATTRACTORS];
#endif

void main()
{
    gravity = u_gravity;
    blown = u_wind * (1.0 - u_decay.x);
    timing = vec3(u_substep, u_decay);
#if ATTRACTORS > 0
    attractors = u_attractors;
#endif
    gl_Position = vec4(4 * ivec2(gl_VertexID & 1, gl_VertexID >> 1) - 1, 0.0, 1.0);
}
