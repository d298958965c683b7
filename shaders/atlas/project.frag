#version 450 core
// Goes inward along each point's normal, and finds a surface that faces the same way. The point's
// `face` holds the heights at which that starts and ends, and the gap that counts as none.
#define ONE_SIDED
#include "atlas/ray_query.glsl"

// The outermost is taken first. NEAREST goes on to any that is nearer to the point; ATTACHED does
// so only past the underside of a solid, and a gap below that.
const int ATTACHED = 0, OUTERMOST = 1, NEAREST = 2;
uniform int u_layer;

// The hit's weights; then its triangle plus 1, or 0 for none, as the low 12 bits and the rest,
// since one float cannot hold it.
out vec4 result;

// Surfaces that are nearer than this count as one.
const float OVERLAP = 2e-5;

void main()
{
    Point point = fragment_point(0);
    float from = point.face.x + OVERLAP, lowest = -point.face.y - OVERLAP;
    bool busy = point.real;
    int number = 0;
    vec2 weights = vec2(0.0);
    do {
        Hit hit = trace(point.origin + from * point.normal, -point.normal,
                        busy ? from - lowest : 0.0, true, point.root, -1);
        // A hit's distance is a little long.
        float height = from - hit.distance, slack = OVERLAP + 2e-4 * hit.distance;
        bool met = busy && hit.triangle >= 0, front = met && !trace_backs;
        number = front ? hit.triangle + 1 : number;
        weights = mix(weights, hit.weights, bvec2(front));
        lowest = front ? max(lowest, -height) : lowest;
        // The underside of a sheet lies together with its top.
        from = height - (trace_backs ? point.face.z + slack : u_layer == NEAREST ? slack : -slack);
        trace_backs = u_layer == ATTACHED && !trace_backs;
        busy = met && u_layer != OUTERMOST && from - 2.0 * slack > lowest;
    } while (busy);
    result = trace_unfinished || busy ? UNFINISHED : vec4(weights, number & 4095, number >> 12);
}
