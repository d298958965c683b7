#version 450 core
// Moves a state a share of the way toward another.

#ifdef LAYERED
uniform sampler2DArray u_from, u_toward;
uniform int u_layer;
#define HERE ivec3(gl_FragCoord.xy, u_layer)
#else
uniform sampler2D u_from, u_toward;
#define HERE ivec2(gl_FragCoord.xy)
#endif
uniform float u_share;
out vec4 result;

void main()
{
    vec4 from = texelFetch(u_from, HERE, 0);
    result = from + u_share * (texelFetch(u_toward, HERE, 0) - from);
}
