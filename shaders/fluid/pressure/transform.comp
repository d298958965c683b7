#version 450 core
// Four columns of a sine transform across the grid, for four rows. A column's sines come from
// turning a point about the circle, whose start and step are in the table.

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba32f) restrict readonly uniform image2D u_from, u_tables;
layout(rgba32f) restrict writeonly uniform image2D u_to;
uniform ivec2 u_grid;
uniform int u_table;

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy) * ivec2(4, 1);
    if (any(greaterThanEqual(at, imageSize(u_to))))
        return;
    mat4 turns, sums = mat4(0.0);
    for (int i = 0; i < 4; i++)
        turns[i] = imageLoad(u_tables, ivec2(at.x + i, u_table));
    turns = transpose(turns);
    vec4 cosines = turns[0], sines = turns[1];
    for (int x = 0; x < u_grid.x; x++) {
        sums += outerProduct(imageLoad(u_from, ivec2(x, at.y)), sines);
        vec4 turned = cosines * turns[2] - sines * turns[3];
        sines = sines * turns[2] + cosines * turns[3];
        cosines = turned;
    }
    for (int i = 0; i < 4; i++)
        imageStore(u_to, at + ivec2(i, 0), sums[i]);
}
