#version 450 core
// Near the present flow, the best vector for a texel is `tensor` times the mean of its neighbours',
// plus `pull`.
#include "flow/mean.glsl"

uniform sampler2D u_warped;
layout(location = 0) out vec4 tensor;
layout(location = 1) out vec2 pull;
layout(location = 2) out vec2 result; // of the first sweep

// How much a smooth flow counts beside a match, and the mismatch that is mere noise. These and the
// search's dampings matter little within a factor of three: tests/bench/bench_optical_flow.py.
const float SMOOTHNESS = 0.12, NOISE = 0.01;

vec4 warped_at(ivec2 texel)
{
    return texelFetch(u_warped, clamp(texel, ivec2(0), textureSize(u_warped, 0) - 1), 0);
}

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 flow = texelFetch(u_flow, texel, 0).xy, change = warped_at(texel).ba;
    vec2 dx = 0.5 * (warped_at(texel + ivec2(1, 0)).rg - warped_at(texel - ivec2(1, 0)).rg);
    vec2 dy = 0.5 * (warped_at(texel + ivec2(0, 1)).rg - warped_at(texel - ivec2(0, 1)).rg);
    // What leaves the picture has nothing to be compared with.
    vec2 place = gl_FragCoord.xy + flow;
    float inside = float(clamp(place, vec2(0.0), vec2(textureSize(u_warped, 0))) == place);
    float weight = inside * inversesqrt(dot(change, change) + NOISE * NOISE) / SMOOTHNESS;
    float xy = weight * dot(dx, dy);
    mat2 data = mat2(weight * dot(dx, dx), xy, xy, weight * dot(dy, dy));
    mat2 solve = inverse(data + mat2(1.0));
    tensor = vec4(solve);
    pull = solve * (data * flow - weight * vec2(dot(dx, change), dot(dy, change)));
    result = solve * mean_flow(texel) + pull;
}
