#version 450 core
// What is left of the divergence in eight finer cells. Together they are air if any is, and solid
// if all are.
#include "pyro/laplace.glsl"

uniform vec4 u_other_grid;
out vec4 result;

void main()
{
    vec3 first = 2.0 * floor(middle());
    float left = 0.0, airs = 0.0, fluids = 0.0;
    for (int layer = 0; layer < 2; layer++) {
        float y = clamp(first.y + float(layer), -1.0, u_other_grid.y);
        ivec2 tile = ivec2(tile_of(u_other_grid, y)), below = ivec2(tile_of(u_other_grid, y - 1.0)),
              above = ivec2(tile_of(u_other_grid, y + 1.0));
        for (int i = 0; i < 4; i++) {
            ivec2 at = ivec2(first.xz) + ivec2(i & 1, i >> 1);
            vec4 cell = imageLoad(u_pressure, tile + at);
            vec2 around = neighbours_of(tile + at, below + at, above + at);
            left += cell.z > 0.5 && around.y > 0.5 ? cell.y - (around.x - around.y * cell.x) : 0.0;
            airs += float(abs(cell.z) < 0.5);
            fluids += float(cell.z > 0.5);
        }
    }
    float kind = !in_region() ? plain_kind() : airs > 0.0 ? AIR : fluids > 0.0 ? FLUID : SOLID;
    result = vec4(0.0, kind == FLUID ? 0.5 * left : 0.0, kind, float(kind == SOLID));
}
