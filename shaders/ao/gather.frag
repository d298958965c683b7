#version 450 core
// One group of a dome's lights, at the points of a ray query.
#include "atlas/ray_query.glsl"
#include "shadows/dome.glsl"

uniform float u_ground; // below it all is solid
layout(location = 0) out vec4 seen;
layout(location = 1) out vec4 faced;

void main()
{
    Point point = fragment_point(0);
    Gathered sums = gather_lights(point.origin, point.normal, point.face);
    seen = point.origin.y >= u_ground ? sums.seen : vec4(0.0);
    faced = vec4(sums.faced);
}
