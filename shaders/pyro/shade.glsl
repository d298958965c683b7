// Optical depths through the lighting's grid.
#include "pyro/cell.glsl"

uniform sampler2D u_medium;
uniform vec2 u_scales;

// In grid heights.
float cell_length()
{
    return u_scales.y / u_flow_grid.y;
}

// Whether gas is here or in a cell that touches this one.
bool is_near_gas()
{
    ivec2 layers[3] = {BELOW, HERE, ABOVE};
    float found = 0.0;
    for (int i = 0; i < 12; i++) {
        vec2 corner = vec2(layers[i >> 2] + ivec2(i & 1, i >> 1 & 1));
        found += textureLod(u_medium, corner / vec2(textureSize(u_medium, 0)), 0.0).z;
    }
    return found > 0.0;
}

// From the cell's middle to the grid's edge, in steps that grow.
float depth_toward(vec3 way, bool needed)
{
    float depth = 0.0, stride = 1.0;
    for (float gone = 0.0; needed; gone += stride, stride *= 1.17) {
        vec3 place = middle() + (gone + 0.5 * stride) * way;
        depth += stride * cell_length() * grid_sample(u_medium, u_grid, place).x;
        needed = depth < 40.0 && clamp(place, vec3(0.0), u_grid.xyz) == place;
    }
    return depth;
}
