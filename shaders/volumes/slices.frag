#version 450 core
// A cell for each slice, seen from the high end of the axis. Spare cells are zero.
#include "lib/volume.glsl"

uniform sampler3D u_volume;
uniform Grid u_volume_grid;
uniform ivec2 u_cell;
uniform int u_axis, u_columns;
uniform vec2 u_range;

out vec4 color;

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy) / u_cell;
    ivec2 within = ivec2(gl_FragCoord.xy) - place * u_cell, flipped = u_cell - 1 - within;
    int slice = place.y * u_columns + place.x;
    color = vec4(0.0);
    if (slice >= u_volume_grid.samples[u_axis])
        return;
    ivec3 index = u_axis == 0   ? ivec3(slice, flipped.y, flipped.x)
                  : u_axis == 1 ? ivec3(within.x, slice, within.y)
                                : ivec3(within.x, flipped.y, slice);
    float value = texelFetch(u_volume, index + u_volume_grid.apron, 0).r;
    color = vec4((value - u_range.x) / (u_range.y - u_range.x));
}
