#version 450 core
// 1 or more where a few cells of this gas would show.
#include "pyro/matter.glsl"

uniform sampler2D u_gas;
out vec4 result;

void main()
{
    vec4 gas = texelFetch(u_gas, ivec2(gl_FragCoord.xy), 0);
    result = vec4(6.0 * extinction_of(gas) + 12.0 * emission_of(gas));
}
