#version 450 core
// Where nothing can be seen, the flow is that of the nearest things that can.
uniform sampler2D u_weighed, u_coarser;
out vec2 result;

void main()
{
    vec3 sum = texelFetch(u_weighed, ivec2(gl_FragCoord.xy), 0).xyz;
#ifdef COARSEST
    ivec2 size = textureSize(u_weighed, 0);
    for (int y = 0; y < size.y; y++)
        for (int x = 0; x < size.x; x++)
            sum += texelFetch(u_weighed, ivec2(x, y), 0).xyz /
                   pow(1.0 + distance(vec2(x, y) + 0.5, gl_FragCoord.xy), 4.0);
    result = sum.xy / max(sum.z, 1e-20);
#else
    result =
        sum.xy +
        (1.0 - sum.z) *
            textureLod(u_coarser, 0.5 * gl_FragCoord.xy / vec2(textureSize(u_coarser, 0)), 0.0).xy;
#endif
}
