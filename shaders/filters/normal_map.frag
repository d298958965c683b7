#version 450 core
// Central differences; one-sided at a clamped edge, so that a slope keeps its normal there. With
// R32F the heights have that format, and are read as an image, which is faster.
#include "lib/color.glsl"

#ifdef R32F
layout(r32f) readonly uniform image2D u_heights;
#else
uniform sampler2D u_heights;
#endif
flat in ivec2 last, turned;
flat in vec2 scale;
out vec4 normal;

float height(int x, int y)
{
#ifdef R32F
    return imageLoad(u_heights, ivec2(x, y)).r;
#else
    return grey(texelFetch(u_heights, ivec2(x, y), 0));
#endif
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    ivec2 before = mix(at - 1, turned - 1, equal(at, ivec2(0)));
    ivec2 after = mix(at + 1, at + 1 - turned, equal(at, last));
    vec2 rise = vec2(height(after.x, at.y) - height(before.x, at.y),
                     height(at.x, after.y) - height(at.x, before.y));
    // 1 over the run, which is a single texel where the texel itself stands for a neighbour.
    vec2 pace = mix(vec2(0.5), vec2(1.0), equal((before - at) * (after - at), ivec2(0)));
    normal = vec4(normalize(vec3(scale * rise * pace, 1.0)) * 0.5 + 0.5, 1.0);
}
