#version 450 core
// BC1, in which with CUT_OUT a texel is clear below half alpha. With ALPHA, BC3.
#include "blocks/line.glsl"

#include "blocks/channel.glsl"

int code_of(vec4 end)
{
    return int(end.r) << 11 | int(end.g) << 5 | int(end.b);
}

void main()
{
    load_block();
#ifdef ALPHA
    hide_clear_colors();
#endif
    int solid = 0xffff;
#ifdef ALPHA
    put_channel(3);
#elif defined(CUT_OUT)
    for (int i = 0; i < 16; i++)
        solid ^= int(texels[i].a < 127.5) << i;
#endif
    int steps = solid == 0xffff ? 3 : 2;
    Line line =
        fit_line(solid, Format(vec4(1, 1, 1, 0), vec4(5, 6, 5, 8), NO_PARITY, float(steps)), 4);
    // The order of the ends tells the steps. They are numbered after the two ends.
    if ((code_of(line.from) < code_of(line.to)) == (steps == 3))
        line = reversed(line, solid, steps);
    put(code_of(line.from), 16);
    put(code_of(line.to), 16);
    for (int i = 0; i < 16; i++) {
        int index = line.from.rgb == line.to.rgb ? 0 : index_of(line.indices, i);
        put((solid >> i & 1) == 0 ? 3 : index == 0 ? 0 : index == steps ? 1 : index + 1, 2);
    }
}
