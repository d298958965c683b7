#version 450 core
// What an emitter gives a cell: GAS, or a change in the FLOW.
#include "physics/shapes.glsl"
#include "pyro/eddies.glsl"
#include "pyro/grid.glsl"

uniform sampler2D u_velocity_texels;
uniform sampler3D u_field;
uniform Grid u_field_grid;
uniform mat3 u_axes;
uniform vec4 u_gives, u_blows;
uniform vec3 u_centre, u_radius, u_corner, u_air;
uniform float u_scale, u_cell_size, u_patchiness, u_swells, u_dt;
flat in vec3 origin, shift;
flat in vec4 carried;
out vec4 result;

#ifndef SHAPE
#define SHAPE 0
#endif

// From 0 outside to 1 within, with an edge that is a cell wide, or softer if it is patchy.
float strength_at(vec3 place)
{
    vec3 p = (u_corner + u_cell_size * place - u_centre - shift) * u_axes;
    float grain = eddies_at(place, 2.0, vec3(1.0, 0.0, 1.0)).w;
#ifdef MESH
    float thick = 2.0 * u_cell_size, depth = meet_volume(p, u_cell_size, u_field, u_field_grid).w;
#else
    float thick = min(u_radius.x, min(u_radius.y, u_radius.z));
    vec3 q = p / u_radius;
    float out_by =
        SHAPE == 0 ? length(q) : max(abs(q.y), SHAPE == 1 ? max(abs(q.x), abs(q.z)) : length(q.xz));
    float depth = SHAPE == 1 ? meet_box(p, 0.0, u_radius).w : (1.0 - out_by) * thick;
#endif
    depth += 0.5 * u_patchiness * thick * clamp(grain, -1.0, 1.0);
    return carried.w *
           clamp(depth / max(u_scale * u_cell_size, 0.8 * u_patchiness * thick) + 0.5, 0.0, 1.0) *
           clamp(1.0 + 1.3 * u_patchiness * grain, 0.0, 1.6);
}

void main()
{
#ifdef ROOM
    result = vec4(origin, 0.0);
#else
    float strength = strength_at(u_scale * (origin + vec3(gl_FragCoord.x, 0.0, gl_FragCoord.y)));
#ifdef FLOW
    vec3 wanted = u_blows.xyz * u_flow_grid.y + carried.xyz / u_cell_size - u_air;
#ifdef PARTICLES
    // Many may share a cell, so each only drags a little.
    float grip = min(strength, 1.0) * min(4.0 * u_dt, 0.2);
#else
    float grip = min(strength, 1.0) * u_blows.w;
#endif
    result = vec4(grip * (wanted - texelFetch(u_velocity_texels, ivec2(gl_FragCoord.xy), 0).xyz),
                  strength * u_swells);
#else
    result = strength * u_gives;
#endif
#endif
}
