#version 450 core
// BC7. An opaque block tries one line (mode 6), and two on the shape that suits it best (1 and 3).
// With ALPHA, any other tries 6, two lines (7), and alpha apart from the colour (5).
#define SIXTY_FOURTHS
#define PARITY_CHOICES 4
#include "blocks/line.glsl"

// The format's shapes for two lines: the second's anchor texel, over a bit for each of its texels.
const int SHAPES[64] = {0xfcccc, 0xf8888, 0xfeeee, 0xfecc8, 0xfc880, 0xffeec, 0xffec8, 0xfec80,
                        0xfc800, 0xfffec, 0xffe80, 0xfe800, 0xfffe8, 0xfff00, 0xffff0, 0xff000,
                        0xff710, 0x2008e, 0x87100, 0x208ce, 0x2008c, 0x87310, 0x83100, 0xf8cce,
                        0x2088c, 0x83110, 0x26666, 0x2366c, 0x817e8, 0x80ff0, 0x2718e, 0x2399c,
                        0xfaaaa, 0xff0f0, 0x65a5a, 0x833cc, 0x23c3c, 0x855aa, 0xf9696, 0xfa55a,
                        0x273ce, 0x813c8, 0x2324c, 0x23bdc, 0x26996, 0xfc33c, 0xf9966, 0x60660,
                        0x60272, 0x204e4, 0x64e40, 0x82720, 0xfc936, 0xf936c, 0x239c6, 0x2639c,
                        0xf9336, 0xf9cc6, 0xf817e, 0xfe718, 0xfccf0, 0x20fcc, 0x27744, 0xfee22};

// The variance that is left beside a line, and a little of what its few steps leave along it.
float misfit(vec4 sum, mat4 squares, float count)
{
    mat4 spread = squares - outerProduct(sum, sum / count);
    vec4 variances = vec4(spread[0][0], spread[1][1], spread[2][2], spread[3][3]);
    float total = dot(variances, vec4(1.0));
    vec4 axis = spread * (spread * vec4(0.9, 1.0, 0.7, 0.5) / (total + 1e-3));
    return total - 0.985 * dot(axis, spread * axis) / (dot(axis, axis) + 1e-9);
}

int best_shape()
{
    vec4 offsets[16], sum = vec4(0.0);
    mat4 squares = mat4(0.0);
    for (int i = 0; i < 16; i++) {
        offsets[i] = texels[i] - texels[0];
#ifndef ALPHA
        offsets[i].a = 0.0;
#endif
        sum += offsets[i];
        squares += outerProduct(offsets[i], offsets[i]);
    }
    int best = 0;
    float least = 1e30;
    for (int number = 0; number < 64; number++) {
        int shape = SHAPES[number];
        vec4 own = vec4(0.0);
        mat4 own_squares = mat4(0.0);
        for (int i = 1; i < 16; i++) {
            vec4 offset = offsets[i] * member(shape, i);
            own += offset;
            own_squares += outerProduct(offset, offset);
        }
        float count = float(bitCount(shape & 0xffff));
        float error = misfit(own, own_squares, count) +
                      misfit(sum - own, squares - own_squares, 16.0 - count);
        best = error < least ? number << 20 | shape : best;
        least = min(error, least);
    }
    return best;
}

bool is_parted(int mode)
{
    return mode != 5 && mode != 6;
}

Format format_of(int mode, int part)
{
    vec4 channels = mode == 5 && part == 1 ? vec4(0, 0, 0, 1) : vec4(1, 1, 1, mode > 5);
    return Format(channels,
                  mode == 5 ? vec4(7, 7, 7, 8)
                            : vec4(mode == 1   ? 7
                                   : mode == 7 ? 6
                                               : 8),
                  mode == 5   ? NO_PARITY
                  : mode == 1 ? SHARED_PARITY
                              : OWN_PARITY,
                  mode == 6   ? 15.0
                  : mode == 1 ? 7.0
                              : 3.0);
}

int mask_of(int mode, int part, int shape)
{
    return (!is_parted(mode) ? -1 : part == 0 ? ~shape : shape) & 0xffff;
}

void put_block(int mode, int shape, Line first, Line second)
{
    bool parted = is_parted(mode);
    Format format = format_of(mode, 0);
    int steps = int(format.steps), anchor = parted ? shape >> 16 & 15 : 0;
    first = anchored(first, mask_of(mode, 0, shape), steps, 0);
    second = anchored(second, mask_of(mode, 1, shape), steps, anchor);
    ivec4 ends[4] = {ivec4(first.from), ivec4(first.to), ivec4(second.from), ivec4(second.to)};
    ends[0].a = mode == 5 ? ends[2].a : ends[0].a;
    ends[1].a = mode == 5 ? ends[3].a : ends[1].a;
    int parity = int(format.parity != NO_PARITY), width = bitCount(steps);
    put(1 << mode, mode + 1);
    put(parted ? shape >> 20 : 0, parted ? 6 : mode == 5 ? 2 : 0);
    for (int c = 0; c < 4; c++)
        for (int end = 0; end < 4; end++)
            put(ends[end][c] >> parity,
                (end < 2 || parted) && (c < 3 || mode >= 5) ? int(format.bits[c]) - parity : 0);
    for (int end = 0; end < 4; end++)
        put(ends[end].r, (end < 2 || parted) && (mode != 1 || end % 2 == 0) ? parity : 0);
    uvec2 indices = parted ? first.indices | second.indices : first.indices;
    for (int i = 0; i < 16; i++)
        put(index_of(indices, i), width - int(i == 0 || i == anchor));
#ifdef ALPHA
    for (int i = 0; i < 16; i++)
        put(index_of(second.indices, i), mode == 5 ? 2 - int(i == 0) : 0);
#endif
}

void main()
{
    load_block();
    bool opaque = true;
#ifdef ALPHA
    hide_clear_colors();
    for (int i = 0; i < 16; i++)
        opaque = opaque && texels[i].a == 255.0;
#endif
    int shape = best_shape(), best = 6;
    Line first = Line(vec4(0.0), vec4(0.0), uvec2(0u), 1e30), second = first, waiting = first;
    // One line of mode 6, and then two of each other mode.
    for (int job = 0; job < 5; job++) {
        int mode = job == 0 ? 6 : job < 3 ? (opaque ? 1 : 7) : (opaque ? 3 : 5);
        int part = int(job == 2 || job == 4);
        Line line = fit_line(mask_of(mode, part, shape), format_of(mode, part), 2);
        if (job == 0) {
            first = line;
            second.error = 0.0;
        } else if (part == 1 && waiting.error + line.error < first.error + second.error) {
            first = waiting;
            second = line;
            best = mode;
        }
        waiting = line;
    }
    put_block(best, shape, first, second);
}
