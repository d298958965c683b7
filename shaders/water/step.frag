#version 450 core
// One step of either integrator. The new velocity is a weighted sum of the height, the velocity and
// the Laplacian, and then so is the new height. A row ends in lane FINAL of its last texel.
#include "water/cells.glsl"

#ifndef FINAL
#define FINAL 2
#define WRAP true
#define BARRIER true
#endif

layout(rgba32f) readonly uniform image2D u_height, u_velocity;
uniform sampler2D u_barrier;
uniform float u_barrier_height;
flat in vec3 to_velocity, to_height;
flat in ivec2 last;
layout(location = 0) out vec4 height;
layout(location = 1) out vec4 velocity;

// Beyond a reflecting edge lies the cell itself.
vec4 neighbours(ivec2 at, vec4 h)
{
    ivec2 before = mix(at - 1, WRAP ? last : at, equal(at, ivec2(0)));
    ivec2 after = mix(at + 1, WRAP ? ivec2(0) : at, equal(at, last));
    vec4 left = imageLoad(u_height, ivec2(before.x, at.y));
    float right = imageLoad(u_height, ivec2(after.x, at.y)).x;
    vec4 west = vec4(at.x > 0 ? left.w
                     : WRAP   ? left[FINAL]
                              : h.x,
                     h.xyz),
         east = vec4(h.yzw, right);
    east[FINAL] = at.x < last.x ? east[FINAL] : WRAP ? right : h[FINAL];
    return west + east + imageLoad(u_height, ivec2(at.x, before.y)) +
           imageLoad(u_height, ivec2(at.x, after.y));
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 h = imageLoad(u_height, at), laplacian = neighbours(at, h) - 4.0 * h;
    velocity = mat3x4(h, imageLoad(u_velocity, at), laplacian) * to_velocity;
    height = mat3x4(h, velocity, laplacian) * to_height;
    if (BARRIER) {
        vec4 hold = clamp(at_cells(u_barrier), 0.0, 1.0);
        height = mix(height, vec4(u_barrier_height - 0.5), hold);
        velocity *= 1.0 - hold;
    }
    for (int lane = FINAL + 1; lane < 4; lane++) {
        height[lane] = at.x < last.x ? height[lane] : 0.0;
        velocity[lane] = at.x < last.x ? velocity[lane] : 0.0;
    }
}
