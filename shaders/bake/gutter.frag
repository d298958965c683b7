#version 450 core
// An image in the middle of a larger one, whose border repeats its edge.

uniform sampler2D u_image;
uniform int u_gutter;
out vec4 result;

void main()
{
    ivec2 at = clamp(ivec2(gl_FragCoord.xy) - u_gutter, ivec2(0), textureSize(u_image, 0) - 1);
    result = texelFetch(u_image, at, 0);
}
