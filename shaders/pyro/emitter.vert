#version 450 core
// The cells that an emitter, or one of its PARTICLES, can reach; with ROOM, their rows.
#include "lib/particles.glsl"
#include "pyro/rectangle.glsl"

uniform vec4 u_grid;
uniform vec3 u_low, u_high, u_corner;
uniform vec2 u_target_size;
uniform mat3 u_axes;
uniform float u_scale, u_cell_size;
flat out vec3 origin, shift;
flat out vec4 carried; // a particle's velocity in the world, and its strength

void main()
{
    shift = vec3(0.0);
    carried = vec4(0.0, 0.0, 0.0, 1.0);
#ifdef PARTICLES
    Particle particle = particle_at(gl_InstanceID);
    shift = particle.radius > 0.0 ? u_axes * particle.position : vec3(1e9);
    carried = vec4(u_axes * particle.velocity, 1.0 - particle.share);
#endif
    vec3 low = max(floor((u_low + shift / u_cell_size) / u_scale), 0.0),
         high = min(ceil((u_high + shift / u_cell_size) / u_scale), u_grid.xyz);
#ifdef ROOM
    origin = vec3(u_grid.x - low.x, high.x, 0.0);
    gl_Position = corner_of(
        all(lessThan(low, high)) ? vec4(floor(low.zy / 2.0), ceil(high.zy / 2.0)) : vec4(0.0),
        u_target_size);
#else
    float layer = low.y + float(gl_VertexID / 6);
    vec2 tile = tile_of(u_grid, layer);
    origin = vec3(-tile.x, layer + 0.5, -tile.y);
    gl_Position =
        corner_of(layer < high.y ? vec4(low.xz, high.xz) + tile.xyxy : vec4(0.0), u_target_size);
#endif
}
