#version 450 core
// Pulls the later picture back along the flow: the mean of the two, and their difference.
uniform sampler2D u_from, u_to, u_flow;
out vec4 result;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 place = (gl_FragCoord.xy + texelFetch(u_flow, texel, 0).xy) / vec2(textureSize(u_to, 0));
    vec2 from = texelFetch(u_from, texel, 0).rg, to = textureLod(u_to, place, 0.0).rg;
    result = vec4(0.5 * (from + to), to - from);
}
