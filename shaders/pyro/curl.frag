#version 450 core
// The velocity where it has carried itself from, and its curl.
#include "pyro/cell.glsl"

uniform sampler2D u_velocity;
layout(rgba32f) readonly uniform image2D u_velocity_texels;
uniform vec3 u_air;
uniform float u_dt;
layout(location = 0) out vec4 carried;
layout(location = 1) out vec4 curl;

vec3 velocity_or(ivec2 texel, vec3 own)
{
    vec4 other = imageLoad(u_velocity_texels, texel);
    return other.w > 0.0 ? other.xyz : own;
}

void main()
{
    vec3 own = imageLoad(u_velocity_texels, HERE).xyz;
    vec3 dx = velocity_or(RIGHT, own) - velocity_or(LEFT, own),
         dy = velocity_or(ABOVE, own) - velocity_or(BELOW, own),
         dz = velocity_or(AHEAD, own) - velocity_or(BEHIND, own);
    vec3 spin = 0.5 * vec3(dy.z - dz.y, dz.x - dx.z, dx.y - dy.x);
    curl = float(in_region()) * vec4(spin, length(spin));
    carried =
        float(in_region()) *
        grid_sample(u_velocity, u_grid, within_walls(u_grid, middle() - (own + u_air) * u_dt));
}
