#version 450 core
// A rectangle for each layer: its part of the region, and the cells that touch the region.
#include "pyro/rectangle.glsl"

uniform vec4 u_grid;
uniform float u_scale;
flat out vec4 own_rectangle, neighbours;
flat out vec3 origin;

void main()
{
    float layer = float(gl_VertexID / 6 - 1);
    vec2 tile = tile_of(u_grid, layer);
    vec4 around = region_of_layers(layer - 1.0, layer + 2.0, u_scale);
    own_rectangle = layer >= 0.0 && layer < u_grid.y ? region_of_layers(layer, layer + 1.0, u_scale)
                                                     : vec4(0.0);
    neighbours =
        vec4(tile_of(u_grid, max(layer - 1.0, -1.0)), tile_of(u_grid, min(layer + 1.0, u_grid.y))) -
        tile.xyxy;
    origin = vec3(-tile.x, layer + 0.5, -tile.y);
    gl_Position =
        corner_of(around.x < around.z ? around + vec4(-1, -1, 1, 1) + tile.xyxy : vec4(0.0),
                  texture_size_of(u_grid));
}
