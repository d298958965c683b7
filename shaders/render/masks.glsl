// Which of a texel's samples each layer stands for, a bit to each, as classify.frag left them. A
// layer's textures mean nothing where its mask is 0.

uniform sampler2D u_surface_masks;

ivec2 masks_at(ivec2 texel)
{
    int both = int(256.0 * texelFetch(u_surface_masks, texel, 0).r + 0.5);
    return ivec2(both & 15, both >> 4);
}

// The share of a texel that a mask covers.
float coverage_of(int mask)
{
    return 0.25 * float((mask & 1) + (mask >> 1 & 1) + (mask >> 2 & 1) + (mask >> 3 & 1));
}
