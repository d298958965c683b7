// Fills part of a volume with fill_value, which the includer defines; or, if that has defined
// FILL_RUNS, with fill_run. Infinities become large numbers, and the first NaN is reported.
#include "lib/volume.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(r32f) writeonly uniform image3D u_filled;
uniform Grid u_filled_grid;
uniform ivec3 u_fill_corner;
layout(std430) buffer FillFault
{
    uint fill_fault;
};

void fill_store(ivec3 texel, ivec3 size, float value)
{
    if (any(greaterThanEqual(texel, size)))
        return;
    // By its bits, since a compiler may assume that isnan is never true.
    if ((floatBitsToUint(value) & 0x7fffffffu) > 0x7f800000u)
        atomicMin(fill_fault, uint(texel.x + size.x * (texel.y + size.y * texel.z)));
    imageStore(u_filled, texel, vec4(clamp(value, -1e30, 1e30)));
}

#ifdef FILL_RUNS
// The values of four samples in a row along Z.
vec4 fill_run(vec2 xy, vec4 z);

void main()
{
    Grid grid = u_filled_grid;
    ivec3 first = ivec3(gl_GlobalInvocationID) * ivec3(1, 1, 4) + u_fill_corner;
    vec4 z;
    for (int i = 0; i < 4; i++)
        z[i] = grid_position(grid, first + ivec3(0, 0, i) - grid.apron).z;
    vec4 values = fill_run(grid_position(grid, first - grid.apron).xy, z);
    for (int i = 0; i < 4; i++)
        fill_store(first + ivec3(0, 0, i), grid.samples + 2 * grid.apron, values[i]);
}
#else
float fill_value(vec3 p);

void main()
{
    ivec3 size = u_filled_grid.samples + 2 * u_filled_grid.apron;
    ivec3 texel = ivec3(gl_GlobalInvocationID) + u_fill_corner;
    if (all(lessThan(texel, size)))
        fill_store(texel, size,
                   fill_value(grid_position(u_filled_grid, texel - u_filled_grid.apron)));
}
#endif
