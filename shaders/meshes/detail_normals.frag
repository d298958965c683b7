#version 450 core
// Looks both ways along each point's normal for the nearest surface that faces the same way.
#include "atlas/ray_query.glsl"

uniform float u_reach;
// The hit's weights; then its triangle plus 1, or 0 for none, as the low 12 bits and the rest,
// since one float cannot hold it.
out vec4 result;

// Each ray starts this far behind the point, so that a surface right at the point is met.
const float OVERLAP = 1e-4;

void main()
{
    Point point = fragment_point(0);
    float reach = point.real ? u_reach + OVERLAP : 0.0;
    Hit above =
        trace(point.origin - OVERLAP * point.normal, point.normal, reach, true, point.root, -1);
    bool found = above.triangle >= 0 && above.back;
    Hit below = trace(point.origin + OVERLAP * point.normal, -point.normal,
                      found ? above.distance : reach, true, point.root, -1);
    Hit hit = below.triangle >= 0 && !below.back ? below : above;
    int number = found || (below.triangle >= 0 && !below.back) ? hit.triangle + 1 : 0;
    result = trace_unfinished ? UNFINISHED : vec4(hit.weights, number & 4095, number >> 12);
}
