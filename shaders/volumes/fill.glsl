// Fills part of a volume with fill_value, which the includer defines. Infinities become large
// numbers, and the first texel that is NaN is reported.
#include "lib/volume.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(r32f) writeonly uniform image3D u_filled;
uniform Grid u_filled_grid;
uniform ivec3 u_fill_corner;
layout(std430) buffer FillFault
{
    uint fill_fault;
};

float fill_value(vec3 p);

void main()
{
    ivec3 size = u_filled_grid.samples + 2 * u_filled_grid.apron;
    ivec3 texel = ivec3(gl_GlobalInvocationID) + u_fill_corner;
    if (any(greaterThanEqual(texel, size)))
        return;
    float value = fill_value(grid_position(u_filled_grid, texel - u_filled_grid.apron));
    // By its bits, since a compiler may assume that isnan is never true.
    if ((floatBitsToUint(value) & 0x7fffffffu) > 0x7f800000u)
        atomicMin(fill_fault, uint(texel.x + size.x * (texel.y + size.y * texel.z)));
    imageStore(u_filled, texel, vec4(clamp(value, -1e30, 1e30)));
}
