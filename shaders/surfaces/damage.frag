#version 450 core
// The heights less the cuts, or the mask of them.
#include "lib/color.glsl"

uniform sampler2D u_input, u_cuts;
uniform bool u_has_input, u_mask;
out float value;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec3 cuts = texelFetch(u_cuts, at, 0).xyz;
    float whole = u_has_input ? grey(texelFetch(u_input, at, 0)) : 0.5;
    // A cut takes away any rim that it crosses.
    value = clamp(u_mask ? cuts.z : whole - cuts.x + max(cuts.y - 2.0 * cuts.x, 0.0), 0.0, 1.0);
}
