#version 450 core
// Takes the pressure's slope from the faces that are open.
#include "pyro/laplace.glsl"

layout(rgba32f) readonly uniform image2D u_faces;
out vec4 result;

void main()
{
    ivec2 others[3] = {LEFT, BELOW, BEHIND};
    vec4 own = imageLoad(u_pressure, HERE);
    result = imageLoad(u_faces, HERE);
    for (int axis = 0; axis < 3; axis++) {
        vec4 other = imageLoad(u_pressure, others[axis]);
        float fluids = float(own.z > 0.5) + float(other.z > 0.5);
        bool open = own.z > -0.5 && other.z > -0.5;
        result[axis] =
            fluids == 0.0 ? 0.0 : result[axis] - (open ? (3.0 - fluids) * (own.x - other.x) : 0.0);
    }
}
