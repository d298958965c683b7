#version 450 core
// Where each particle will be when its forces are taken, with 1 in w if it is alive.

uniform sampler2D u_positions, u_velocities;
uniform float u_ahead;
out vec4 midway;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 p = texelFetch(u_positions, texel, 0);
    midway = vec4(p.xyz + u_ahead * texelFetch(u_velocities, texel, 0).xyz, float(p.w > 0.0));
}
