#version 450 core
// One texel from each cell of a grid, at random, so that no pattern in the image goes unseen.
#include "lib/hash.glsl"

uniform sampler2D u_image;
uniform ivec2 u_cells;
out vec4 result;

void main()
{
    ivec2 cell = ivec2(gl_FragCoord.xy), size = textureSize(u_image, 0);
    ivec2 first = cell * size / u_cells, end = (cell + 1) * size / u_cells;
    vec2 chance = hash_unit3(hash_cell(0u, cell)).xy;
    result = texelFetch(u_image, first + ivec2(chance * vec2(end - first)), 0);
}
