#version 450 core
// A sprite's optical depth, and its paint times that. MOTION may be defined.
#include "particles/sprite.glsl"

uniform vec2 u_size;
flat in vec4 paint, stroke;
flat in vec2 girth;
out vec4 sum;

float bell(float squared)
{
    float inside = max(1.0 - squared, 0.0);
    return inside * inside;
}

void main()
{
    vec2 offset = gl_FragCoord.xy - stroke.xy;
    float along = clamp(dot(offset, stroke.zw), 0.0, girth.y);
    vec2 aside = offset - along * stroke.zw;
    float squared = dot(aside, aside), fade = 1.0 - along / (girth.y + girth.x);
    float depth = paint.a * fade * bell(squared / (girth.x * girth.x));
#ifdef MOTION
    float padded = girth.x + motion_padding(u_size);
    depth += 1e-4 * paint.a * bell(squared / (padded * padded));
#endif
    sum = vec4(paint.rgb * depth, depth);
}
