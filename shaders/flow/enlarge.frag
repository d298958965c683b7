#version 450 core
// A flow at a larger size.
uniform sampler2D u_coarser;
uniform float u_factor, u_gain;
out vec4 result;

void main()
{
    vec2 at = gl_FragCoord.xy / u_factor / vec2(textureSize(u_coarser, 0));
    result = vec4(u_gain * textureLod(u_coarser, at, 0.0).xy, 0.0, 1.0);
}
