#version 450 core
// The flow times how well it can be seen, to be averaged.
uniform sampler2D u_flow, u_from;
out vec4 result;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 features = texelFetch(u_from, texel, 0).rg;
    result = vec4(texelFetch(u_flow, texel, 0).xy, 1.0, 0.0) *
             min(100.0 * (features.r + features.g), 1.0);
}
