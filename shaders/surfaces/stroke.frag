#version 450 core
// A piece of a V-shaped groove. One narrower than a texel is drawn wider and shallower, so that it
// keeps its volume and stays unbroken.
#include "surfaces/mark.glsl"

uniform float u_now;

void main()
{
    vec2 way = to.xy - from.xy, p = gl_FragCoord.xy - from.xy;
    float reached = min((u_now - timing.x) / max(timing.y - timing.x, 1e-7), 1.0);
    float along = clamp(dot(p, way) / max(dot(way, way), 1e-12), 0.0, max(reached, 0.0));
    float age = max(u_now - mix(timing.x, timing.y, along), 0.0);
    float open = timing.z > 0.0 ? mix(0.15, 1.0, sqrt(min(age / timing.z, 1.0))) : 1.0;
    vec2 size = open * mix(from.zw, to.zw, along);
    float radius = max(size.x, 1.0), thinness = size.x / radius, away = length(p - along * way);
    cuts = thinness * vec4(size.y * max(1.0 - away / radius, 0.0),
                           size.y * timing.w * ridge(away / radius), clamp(radius - away, 0.0, 1.0),
                           0.0);
}
