#version 450 core
// Spreads the four neighbours that each texel holds along the row.
#include "filters/kind.glsl"

uniform sampler2D u_image;
uniform vec4 u_scale;
out vec4 result;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 four = texelFetch(u_image, ivec2(at.x >> 2, at.y), 0);
    vec2 two = (at.x & 2) == 0 ? four.xy : four.zw;
    result = valid(vec4(vec3((at.x & 1) == 0 ? two.x : two.y) * u_scale.x, 1.0));
}
