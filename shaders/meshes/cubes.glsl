// What the passes of marching cubes share. A row is the samples of one y and z, and a layer the
// rows of one z. Each sample owns up to four vertices, in the order of enum pt_cube_place: itself,
// on a cap, and the crossings on its edges along +Z, +Y and +X.
#include "lib/volume.glsl"

// A word has a bit for each of 31 samples, and one for the first of the next word.
const int SAMPLES_PER_WORD = 31;
const int ROWS_PER_GROUP = 32;

// Images, since llvmpipe loads from them faster than it fetches from samplers.
layout(r32f) readonly uniform image3D u_volume;
uniform Grid u_volume_grid;

// Beyond the texture, the nearest sample.
float sample_at(ivec3 index)
{
    ivec3 last = u_volume_grid.samples + 2 * u_volume_grid.apron - 1;
    return imageLoad(u_volume, clamp(index + u_volume_grid.apron, ivec3(0), last)).r;
}

int word_count()
{
    return (u_volume_grid.samples.x + SAMPLES_PER_WORD - 1) / SAMPLES_PER_WORD;
}

int row_number(ivec2 row)
{
    return row.y * u_volume_grid.samples.y + row.x;
}
