#version 450 core
#include "filters/kind.glsl"
#include "lib/edge.glsl"

uniform sampler2D u_input;
uniform float u_strength;
uniform bool u_wrap;
out vec4 result;

vec4 near(int x, int y)
{
    return to_sum(texel_at(u_input, ivec2(gl_FragCoord.xy) + ivec2(x, y), u_wrap));
}

void main()
{
    vec4 falling = near(1, 1) - near(-1, -1), rising = near(1, -1) - near(-1, 1);
    vec4 across = 10.0 * (near(1, 0) - near(-1, 0)) + 3.0 * (falling + rising);
    vec4 down = 10.0 * (near(0, 1) - near(0, -1)) + 3.0 * (falling - rising);
    vec4 square = across * across + down * down;
    float steepest = sqrt(max(max(square.r, square.g), max(square.b, square.a))) / 16.0;
    result = vec4(vec3(min(steepest * u_strength, 1.0)), 1.0);
}
