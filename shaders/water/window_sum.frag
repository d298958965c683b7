#version 450 core
// The tiling water and the local waves together, from one texel before the window's corner.
#include "lib/color.glsl"
#include "water/window.glsl"

uniform sampler2D u_input, u_field;
uniform ivec2 u_tile_corner;
out float height;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy) - 1, tile_size = textureSize(u_input, 0);
    ivec2 cell = (at + u_corner + u_size) % u_size;
    float local = texelFetch(u_field, ivec2(cell.x >> 2, cell.y), 0)[cell.x & 3];
    height = grey(texelFetch(u_input, (at + u_tile_corner + tile_size) % tile_size, 0)) +
             local * smoothstep(0.0, 0.6, inside(at));
}
