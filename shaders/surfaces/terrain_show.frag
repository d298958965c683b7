#version 450 core
// One of the terrain's sums, as a port.

uniform sampler2D u_sum;
uniform bool u_opaque;
out vec4 value;

void main()
{
    value = texelFetch(u_sum, ivec2(gl_FragCoord.xy), 0);
    value.a = u_opaque ? 1.0 : value.a;
}
