#version 450 core
// A share of the way from one state to another.
uniform sampler2D u_from, u_toward;
uniform float u_share;
out vec4 result;

void main()
{
    vec4 toward = texelFetch(u_toward, ivec2(gl_FragCoord.xy), 0);
    result = u_share < 1.0 ? mix(texelFetch(u_from, ivec2(gl_FragCoord.xy), 0), toward, u_share)
                           : toward;
}
