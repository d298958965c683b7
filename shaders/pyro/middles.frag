#version 450 core
// The velocity in a cell's middle, and 1 if it is fluid.
#include "pyro/cell.glsl"

layout(rgba32f) readonly uniform image2D u_faces, u_pressure;
out vec4 result;

void main()
{
    vec3 high =
        vec3(imageLoad(u_faces, RIGHT).x, imageLoad(u_faces, ABOVE).y, imageLoad(u_faces, AHEAD).z);
    result = imageLoad(u_pressure, HERE).z > 0.5
                 ? vec4(0.5 * (imageLoad(u_faces, HERE).xyz + high), 1.0)
                 : vec4(0.0);
}
