// The pressure is zero on the faces of open air, and has no slope into a solid.
#include "pyro/cell.glsl"

layout(rgba32f) readonly uniform image2D u_pressure;

// It keeps the pressure in a sealed space from growing without end.
const float LEAK = 1e-5;

// Of the neighbours: the sum of their pressures, and the weight of the cell's own.
vec2 neighbours_of(ivec2 texel, ivec2 below, ivec2 above)
{
    ivec2 others[6] = {texel - ivec2(1, 0), texel + ivec2(1, 0), below, above,
                       texel - ivec2(0, 1), texel + ivec2(0, 1)};
    vec2 sum = vec2(0.0, LEAK);
    for (int i = 0; i < 6; i++) {
        vec4 other = imageLoad(u_pressure, others[i]);
        sum += other.z > 0.5 ? vec2(other.x, 1.0) : vec2(0.0, other.z > -0.5 ? 2.0 : 0.0);
    }
    return sum;
}
