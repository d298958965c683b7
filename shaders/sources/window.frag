#version 450 core
// A part of a frame. What lies beyond it is clear, or black.
uniform sampler2D u_image;
uniform ivec2 u_corner;
uniform bool u_opaque;
out vec4 result;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy) + u_corner;
    ivec2 inside = clamp(texel, ivec2(0), textureSize(u_image, 0) - 1);
    result = inside == texel ? texelFetch(u_image, inside, 0) : vec4(0.0, 0.0, 0.0, u_opaque);
}
