#version 450 core
// A cell for the pressure's solver: the last pressure, the divergence to be removed, and its kind.
#include "pyro/cell.glsl"

layout(rgba32f) readonly uniform image2D u_faces, u_pressure, u_solids;
out vec4 result;

void main()
{
    float kind = plain_kind();
#ifdef SOLIDS
    kind = imageLoad(u_solids, HERE).w > 0.0 ? SOLID : kind;
#endif
    vec4 own = imageLoad(u_faces, HERE);
    float outflow = imageLoad(u_faces, RIGHT).x + imageLoad(u_faces, ABOVE).y +
                    imageLoad(u_faces, AHEAD).z - own.x - own.y - own.z;
    result = vec4(kind == FLUID ? vec2(imageLoad(u_pressure, HERE).x, outflow - own.w) : vec2(0.0),
                  kind, 0.0);
}
