// The image is cut into at most TILES by TILES tiles, and only those that are awake slide.

const int TILES = 16;

uniform ivec2 u_size;
uniform ivec2 u_tile_shift; // a tile's sides, as powers of two
uniform usampler2D u_awake; // a row of tiles to a texel, a bit to each

bool awake(ivec2 tile)
{
    return (texelFetch(u_awake, ivec2(tile.y, 0), 0).r >> tile.x & 1u) != 0u;
}
