#version 450 core
// Whether anything stands between a point and the end of the step that its `normal` holds.
#define LEAST_PASSING 0.5
#include "atlas/ray_query.glsl"

uniform float u_ground; // below it all is solid
out vec4 result;

void main()
{
    Point point = fragment_point(0);
    float height = point.origin.y - u_ground;
    bool blocked =
        trace(point.origin, point.normal, float(point.real), false, point.root, point.leaf)
            .triangle >= 0;
    result = vec4(blocked || trace_unfinished || (height < 0.0) != (height + point.normal.y < 0.0));
}
