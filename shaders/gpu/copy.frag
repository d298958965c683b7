#version 450 core
// Copies an image to a target of its size and any format.

uniform sampler2D u_image;
out vec4 result;

void main()
{
    result = texelFetch(u_image, ivec2(gl_FragCoord.xy), 0);
}
