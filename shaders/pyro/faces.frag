#version 450 core
// The velocity through a cell's low faces, before the pressure; and how fast it swells.
#include "pyro/cell.glsl"
#include "pyro/change.glsl"

layout(rgba32f) readonly uniform image2D u_change, u_faces, u_solids;
uniform vec3 u_air;
out vec4 result;

void main()
{
    ivec2 others[3] = {LEFT, BELOW, BEHIND};
    vec4 change = imageLoad(u_change, HERE), old = imageLoad(u_faces, HERE);
    vec3 cell = floor(middle());
    result = vec4(0.0, 0.0, 0.0, change.w);
    for (int axis = 0; axis < 3; axis++) {
        vec4 other = cell[axis] < 0.0 ? vec4(0.0) : imageLoad(u_change, others[axis]);
        float count = float(other != vec4(0.0)) + float(change != vec4(0.0));
        float speed = KEPT * old[axis] + (change[axis] + other[axis]) / max(count, 1.0);
        bool walled = (cell[axis] == 0.0 && u_sides.xyx[axis] > 0.0) ||
                      (cell[axis] == u_grid[axis] && u_sides.xzx[axis] > 0.0);
        speed = walled ? -u_air[axis] : speed;
#ifdef SOLIDS
        vec4 own_solid = imageLoad(u_solids, HERE), other_solid = imageLoad(u_solids, others[axis]);
        speed = own_solid.w > 0.0 || other_solid.w > 0.0
                    ? (own_solid.w > other_solid.w ? own_solid : other_solid)[axis] - u_air[axis]
                    : speed;
#endif
        result[axis] = speed;
    }
}
