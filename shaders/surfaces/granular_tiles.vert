#version 450 core
// Six vertices for each tile, which have no area unless it is awake.
#include "surfaces/granular_tiles.glsl"

void main()
{
    int index = gl_VertexID / 6, corner = gl_VertexID % 3 + gl_VertexID % 6 / 3;
    ivec2 tile = ivec2(index % TILES, index / TILES);
    tile += awake(tile) ? ivec2(corner & 1, corner >> 1) : ivec2(0);
    gl_Position =
        vec4(2.0 * vec2(min(tile << u_tile_shift, u_size)) / vec2(u_size) - 1.0, 0.0, 1.0);
}
