#version 450 core
// One Jacobi sweep.
#include "flow/mean.glsl"

uniform sampler2D u_tensor, u_pull;
out vec2 result;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    result =
        mat2(texelFetch(u_tensor, texel, 0)) * mean_flow(texel) + texelFetch(u_pull, texel, 0).xy;
}
