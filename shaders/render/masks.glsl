// Which of a texel's samples each layer stands for, a bit to each, as gather.frag left them.

uniform sampler2D u_masks;

uvec2 masks_at(ivec2 texel)
{
    int both = int(256.0 * texelFetch(u_masks, texel, 0).r + 0.5);
    return uvec2(both & 15, both >> 4);
}
