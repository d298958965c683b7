#version 450 core
#include "filters/channel.glsl"

uniform sampler2D u_input;
uniform int u_channel;
uniform bool u_encode;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_input, ivec2(gl_FragCoord.xy), 0);
    if (u_encode)
        texel.rgb = light_to_srgb(texel.rgb);
    result = vec4(vec3(channel_of(texel, u_channel)), texel.a);
}
