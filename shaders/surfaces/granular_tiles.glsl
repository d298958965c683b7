// The image is cut into at most TILES by TILES tiles, and only those that are awake slide.

const int TILES = 16;

uniform ivec2 u_size;
uniform ivec2 u_tile_shift;   // a tile's sides, as powers of two
uniform float u_awake[TILES]; // a bit for each tile of a row

bool awake(ivec2 tile)
{
    return (int(u_awake[tile.y]) >> tile.x & 1) != 0;
}
