#version 450 core
// One step of the equations in core/nodes/water/surface.h.
#include "water/cells.glsl"

layout(rgba32f) readonly uniform image2D u_height, u_velocity;
uniform sampler2D u_barrier;
uniform bool u_wrap;
uniform float u_damping, u_stiffness, u_restoring, u_force_gain, u_velocity_gain, u_smoothing;
uniform float u_wave_speed, u_barrier_height;
layout(location = 0) out vec4 height;
layout(location = 1) out vec4 velocity;

// Beyond a reflecting edge lies the cell itself.
vec4 neighbours(ivec2 at, vec4 h)
{
    ivec2 last = ivec2((u_cells.x - 1) >> 2, u_cells.y - 1);
    ivec2 before = mix(at - 1, u_wrap ? last : at, equal(at, ivec2(0)));
    ivec2 after = mix(at + 1, u_wrap ? ivec2(0) : at, equal(at, last));
    vec4 left = imageLoad(u_height, ivec2(before.x, at.y));
    float right = imageLoad(u_height, ivec2(after.x, at.y)).x;

    // The row may end partway through its last texel.
    vec4 final_cell = vec4(equal(ivec4((u_cells.x - 1) & 3), ivec4(0, 1, 2, 3)));
    vec4 west = vec4(at.x > 0 ? left.w : u_wrap ? dot(left, final_cell) : h.x, h.xyz);
    vec4 east = mix(vec4(h.yzw, right), u_wrap ? vec4(right) : h,
                    bvec4(final_cell * float(at.x == last.x)));
    return west + east + imageLoad(u_height, ivec2(at.x, before.y)) +
           imageLoad(u_height, ivec2(at.x, after.y));
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 h = imageLoad(u_height, at), v = imageLoad(u_velocity, at);
    vec4 laplacian = neighbours(at, h) - 4.0 * h;
#ifdef VERLET
    height = (1.0 - u_damping) * (h + v + u_wave_speed * u_wave_speed * laplacian);
    velocity = height - h;
#else
    velocity = v + u_force_gain * (u_stiffness * laplacian - u_restoring * h);
    height = (1.0 - u_damping) * h + u_velocity_gain * velocity + u_smoothing * laplacian;
#endif
#ifdef BARRIER
    vec4 hold = clamp(at_cells(u_barrier), 0.0, 1.0);
    height = mix(height, vec4(u_barrier_height - 0.5), hold);
    velocity *= 1.0 - hold;
#endif
    bvec4 unused = greaterThan(centres(), vec4(u_cells.x));
    height = mix(height, vec4(0.0), unused);
    velocity = mix(velocity, vec4(0.0), unused);
}
