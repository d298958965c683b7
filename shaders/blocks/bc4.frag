#version 450 core
// BC4, or with TWO_CHANNELS, BC5.
#include "blocks/block.glsl"
#include "blocks/channel.glsl"

void main()
{
    load_block();
    put_channel(0);
#ifdef TWO_CHANNELS
    put_channel(1);
#endif
}
