#version 450 core
// Turns an image upside down, and keeps the channels that are asked for.

uniform sampler2D u_image;
uniform int u_channels;
out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 texel = texelFetch(u_image, ivec2(at.x, textureSize(u_image, 0).y - 1 - at.y), 0);
    result = vec4(u_channels <= 2 ? texel.rrr : texel.rgb, u_channels % 2 == 0 ? texel.a : 1.0);
}
