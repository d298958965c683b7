#version 450 core
// For one row of tiles: those with unrest, and those beside them, are the ones awake.

const int TILES = 16;

layout(std430) readonly buffer u_unrest
{
    uint unrest[];
};

uniform ivec2 u_tiles;
out uint awake;

void main()
{
    uint restless = 0u;
    for (int beside = -1; beside <= 1; beside++) {
        int row = (int(gl_FragCoord.x) + u_tiles.y + beside) % u_tiles.y;
        for (int x = 0; x < u_tiles.x; x++)
            restless |= unrest[row * TILES + x] << x;
    }
    int last = u_tiles.x - 1;
    uint wider = restless | restless << 1 | restless >> 1 | restless << last | restless >> last;
    awake = int(gl_FragCoord.x) < u_tiles.y ? wider & ((2u << last) - 1u) : 0u;
}
