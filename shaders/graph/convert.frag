#version 450 core
// Brings an image into the form that an input asks for.
#include "lib/color.glsl"

uniform sampler2D u_image;
out vec4 result;

void main()
{
    vec4 texel = texelFetch(u_image, ivec2(gl_FragCoord.xy), 0);
#ifdef ENCODE
    result = vec4(light_to_srgb(texel.rgb), texel.a);
#else
    result = vec4(srgb_to_light(texel.rgb), texel.a);
#endif
}
