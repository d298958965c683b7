#version 450 core
// How deep the user's stamp cuts at each of its texels.
#include "lib/color.glsl"

uniform sampler2D u_stamps_image;
out float depth;

void main()
{
    depth = grey(premultiply(texelFetch(u_stamps_image, ivec2(gl_FragCoord.xy), 0)));
}
