#version 450 core
// Cells that have just died get the age 1, the dying grow older, and the oldest are gone.
#include "life/grid.glsl"

uniform usampler2D u_next;
out uvec4 result;

void main()
{
    int own = int(gl_FragCoord.x) / row_texels();
    ivec2 at = ivec2(gl_FragCoord.xy) - ivec2(own * row_texels(), 0);
    uvec4 ageing = imageLoad(u_alive, at) & ~texelFetch(u_next, at, 0);
    uvec4 oldest = uvec4(~0u), carry = uvec4(~0u), sum = uvec4(0u);
    for (int plane = 0; plane < PLANES; plane++) {
        uvec4 bits = age_plane(at, plane);
        ageing |= bits;
        oldest &= ((STATES - 2) >> plane & 1) == 1 ? bits : ~bits;
        sum = plane == own ? bits ^ carry : sum;
        carry &= bits;
    }
    result = sum & ageing & ~oldest;
}
