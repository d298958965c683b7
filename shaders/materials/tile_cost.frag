#version 450 core
// How much a cut would show. Each row lies across the overlap: inward from the first edge, and then
// inward from the other. With DOWN these are the top and bottom, of the image that tiles across.
#include "materials/tile.glsl"

out vec4 cost;

float mismatch(int across, int along)
{
#ifdef DOWN
    ivec2 at = ivec2(along, across);
    vec4 change = detail_tiling_across(at) - detail_tiling_across(ivec2(at.x, opposite(at).y));
#else
    ivec2 at = ivec2(across, along);
    vec4 change = detail(at) - detail(ivec2(opposite(at).x, at.y));
#endif
    return dot(change, change);
}

void main()
{
#ifdef DOWN
    const int AXIS = 1;
#else
    const int AXIS = 0;
#endif
    ivec2 at = ivec2(gl_FragCoord.xy);
    int band = u_band[AXIS], reach = int(feather(AXIS));
    float sum = 0.0;
    for (int i = -1; i <= 1; i++) {
        int inward = max(at.x < band ? at.x : at.x - band, reach) + i * reach;
        sum += mismatch(at.x < band ? inward : u_size[AXIS] - 1 - inward, at.y);
    }
    cost = vec4(sum < 1e30 ? sum : 1e30);
}
