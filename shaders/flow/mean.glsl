uniform sampler2D u_flow;

// With the texel's own vector among its neighbours', a chequer pattern dies out.
vec2 mean_flow(ivec2 texel)
{
    ivec2 low = max(texel - 1, 0), high = min(texel + 1, textureSize(u_flow, 0) - 1);
    return 0.2 *
           (texelFetch(u_flow, ivec2(low.x, texel.y), 0).xy +
            texelFetch(u_flow, ivec2(high.x, texel.y), 0).xy +
            texelFetch(u_flow, ivec2(texel.x, low.y), 0).xy +
            texelFetch(u_flow, ivec2(texel.x, high.y), 0).xy + texelFetch(u_flow, texel, 0).xy);
}
