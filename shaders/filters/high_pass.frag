#version 450 core
#include "filters/kind.glsl"

uniform sampler2D u_input, u_blurred;
uniform float u_strength;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    vec3 detail = texel.rgb - texelFetch(u_blurred, ivec2(gl_FragCoord.xy), 0).rgb;
    vec3 neutral =
        u_kind == KIND_MOTION ? vec3(0.0) : vec3(0.5, 0.5, u_kind == KIND_NORMAL ? 1.0 : 0.5);
    result = valid(vec4(neutral + u_strength * detail, texel.a));
}
