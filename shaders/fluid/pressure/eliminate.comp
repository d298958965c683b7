#version 450 core
// Solves one wave's equations down the grid, by Thomas's algorithm.

layout(local_size_x = 64) in;
layout(rg32f) restrict readonly uniform image2D u_faces;
layout(rgba32f) restrict readonly uniform image2D u_tables;
layout(rgba32f) restrict uniform image2D u_waves, u_pivots;
uniform ivec2 u_grid;
uniform int u_table;

void main()
{
    int x = int(gl_GlobalInvocationID.x), texels = imageSize(u_waves).y;
    if (x >= u_grid.x)
        return;
    vec2 wave = imageLoad(u_tables, ivec2(x, u_table)).xy; // its stiffness, and its scale
    float bottom = imageLoad(u_faces, ivec2(0, u_grid.y)).y;
    // What the rows above add to a pivot. It is kept apart from the 1 of the face below, beside
    // which the stiffness of a long wave would be lost.
    float above = imageLoad(u_faces, ivec2(0)).y, carried = 0.0;
    for (int y = 0; y < texels; y++) {
        vec4 sides = wave.y * imageLoad(u_waves, ivec2(x, y)), inverses;
        for (int i = 0; i < 4; i++) {
            int rows_below = u_grid.y - 1 - (4 * y + i);
            float own = above + wave.x;
            inverses[i] = rows_below < 0 ? 0.0 : 1.0 / (own + (rows_below > 0 ? 1.0 : bottom));
            above = own * inverses[i];
            sides[i] = carried = (sides[i] + carried) * inverses[i];
        }
        imageStore(u_waves, ivec2(x, y), sides);
        imageStore(u_pivots, ivec2(x, y), inverses);
    }
    carried = 0.0;
    for (int y = texels - 1; y >= 0; y--) {
        vec4 solved = imageLoad(u_waves, ivec2(x, y)), inverses = imageLoad(u_pivots, ivec2(x, y));
        for (int i = 3; i >= 0; i--)
            solved[i] = carried = solved[i] + carried * inverses[i];
        imageStore(u_waves, ivec2(x, y), solved);
    }
}
