#version 450 core
// One face of a cube whose faces lie in a row.
uniform sampler2D u_image;
uniform int u_face;
out vec4 result;

void main()
{
    ivec2 corner = ivec2(u_face * textureSize(u_image, 0).y, 0);
    result = texelFetch(u_image, corner + ivec2(gl_FragCoord.xy), 0);
}
