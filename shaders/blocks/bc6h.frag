#version 450 core
// Unsigned BC6H, in two of its modes with one line: ends of 10 bits, or of 12 if they lie close.
#define HDR
#define SIXTY_FOURTHS
#include "blocks/line.glsl"

void main()
{
    load_block();
    Line best = Line(vec4(0.0), vec4(0.0), uvec2(0u), 1e30);
    bool fine = false;
    for (int bits = 10; bits <= 12; bits += 2) {
        Line line = fit_line(0xffff, Format(vec4(1, 1, 1, 0), vec4(bits), NO_PARITY, 15.0), 2);
        if (line.error < best.error &&
            (bits == 10 || all(lessThan(abs(line.to.rgb - line.from.rgb), vec3(128.0))))) {
            best = line;
            fine = bits == 12;
        }
    }
    best = anchored(best, 0xffff, 15, 0);
    ivec3 from = ivec3(best.from.rgb), to = ivec3(best.to.rgb);
    put(fine ? 11 : 3, 5);
    for (int c = 0; c < 3; c++)
        put(from[c], 10);
    for (int c = 0; c < 3; c++)
        put(fine ? (to[c] - from[c] & 255) | (from[c] >> 11) << 8 | (from[c] >> 10 & 1) << 9
                 : to[c],
            10);
    for (int i = 0; i < 16; i++)
        put(index_of(best.indices, i), i == 0 ? 3 : 4);
}
