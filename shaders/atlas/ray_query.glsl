// The points of core/atlas/ray_query.h: each fragment answers for one.
#include "atlas/trace.glsl"

layout(rgba32f) readonly uniform imageBuffer u_points;
uniform int u_point_count, u_row_blocks;

struct Point {
    bool real; // else the fragment lies past the last point
    vec3 origin, normal, face;
    vec2 shift;
    int root, leaf;
};

// Blocks of 4 x 4 fragments hold points in a row, since a device runs such a block in step.
// With TWO_POINTS, each answers for a second too, from the row after.
Point fragment_point(int which)
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    int block = (at.y >> 2) * u_row_blocks + (at.x >> 2);
#ifdef TWO_POINTS
    block = 2 * block + which;
#endif
    int index = block * 16 + (at.y & 3) * 4 + (at.x & 3);
    int first = 3 * min(index, u_point_count - 1);
    vec4 a = imageLoad(u_points, first), b = imageLoad(u_points, first + 1);
    vec4 c = imageLoad(u_points, first + 2);
    vec2 shift = vec2(accel_number(a.w) & 16383, accel_number(a.w) >> 14) / 16384.0;
    return Point(index < u_point_count, a.xyz, b.xyz, c.xyz, shift, accel_number(b.w),
                 accel_number(c.w));
}

// What a shader answers if the driver cut its work short.
const vec4 UNFINISHED = vec4(-1e30);
