#version 450 core
#include "filters/kind.glsl"

uniform sampler2D u_input, u_blurred;
uniform float u_strength, u_threshold;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    vec3 detail = texel.rgb - texelFetch(u_blurred, ivec2(gl_FragCoord.xy), 0).rgb;
    detail -= clamp(detail, -u_threshold, u_threshold);
    result = valid(vec4(texel.rgb + u_strength * detail, texel.a));
}
