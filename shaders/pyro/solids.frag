#version 450 core
// How deep a cell is in the colliders, and how fast their surface comes toward it.
#include "physics/colliders.glsl"
#include "pyro/cell.glsl"

uniform sampler2D u_solids;
uniform vec3 u_corner;
uniform float u_cell_size, u_dt, u_max_speed;
out vec4 result;

void main()
{
    // As a ball of half a cell, so that a thin wall has no holes.
    Contact contact = contact_at(u_corner + u_cell_size * middle(), 0.5 * u_cell_size);
    float depth = clamp(contact.depth / u_cell_size, -1e3, 1e3),
          before = texelFetch(u_solids, HERE, 0).w, most = u_max_speed * u_grid.y;
    float speed =
        before != 0.0 && before > -1e3 ? clamp((depth - before) / u_dt, -most, most) : 0.0;
    result = in_region() ? vec4(speed * contact.normal, depth) : vec4(0.0);
}
