#version 450 core
// The mean of 2 x 2 texels.
uniform sampler2D u_finer;
out vec4 result;

void main()
{
    result = textureLod(u_finer, 2.0 * gl_FragCoord.xy / vec2(textureSize(u_finer, 0)), 0.0);
}
