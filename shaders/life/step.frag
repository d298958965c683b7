#version 450 core
// One generation, counting the neighbours of 128 cells at once with bitwise adders. BIRTH and
// SURVIVAL have a bit for each count, and NEIGHBOURS one for each neighbour, in reading order.
#include "life/grid.glsl"

uniform bool u_wrap;
out uvec4 next;

// A row's cells, and each one's neighbours to the west and east.
struct Row {
    uvec4 west, self, east;
};

Row row_at(int x, int y)
{
    int last = row_texels() - 1, in_last = u_cells.x - last * 128;
    uvec4 final_cell = first_cells(in_last) ^ first_cells(in_last - 1);
    uint inside = u_wrap || (y >= 0 && y < u_cells.y) ? ~0u : 0u;
    y = y < 0 ? u_cells.y - 1 : y == u_cells.y ? 0 : y;
    uvec4 self = imageLoad(u_alive, ivec2(x, y));
    uvec4 before = imageLoad(u_alive, ivec2(x == 0 ? last : x - 1, y));
    uint after = imageLoad(u_alive, ivec2(x == last ? 0 : x + 1, y)).x;

    uint from_west = x > 0 ? before.w >> 31 : uint(u_wrap && (before & final_cell) != uvec4(0u));
    uvec4 west = self << 1 | uvec4(from_west, self.xyz >> 31);
    uvec4 east = self >> 1 | uvec4(self.yzw, x < last ? after : 0u) << 31;
    east |= x == last && u_wrap ? final_cell * (after & 1u) : uvec4(0u);
    return Row(west & inside, self & inside, east & inside);
}

uvec4 counted(uvec4 cells, int neighbour)
{
    return (NEIGHBOURS >> neighbour & 1) == 1 ? cells : uvec4(0u);
}

uvec4 add(uvec4 a, uvec4 b, uvec4 c, out uvec4 carry)
{
    carry = a & b | c & (a ^ b);
    return a ^ b ^ c;
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    Row above = row_at(at.x, at.y - 1), here = row_at(at.x, at.y), below = row_at(at.x, at.y + 1);

    uvec4 twos[4], fours, bits[4];
    bits[0] =
        add(add(counted(above.west, 0), counted(above.self, 1), counted(above.east, 2), twos[0]),
            add(counted(here.west, 3), counted(here.east, 4), uvec4(0u), twos[1]),
            add(counted(below.west, 5), counted(below.self, 6), counted(below.east, 7), twos[2]),
            twos[3]);
    uvec4 pairs = add(twos[0], twos[1], twos[2], fours);
    bits[1] = pairs ^ twos[3];
    bits[2] = add(fours, pairs & twos[3], uvec4(0u), bits[3]);

    uvec4 empty = ~here.self;
    for (int plane = 0; plane < PLANES; plane++)
        empty &= ~age_plane(at, plane);

    next = uvec4(0u);
    for (int count = 0; count <= 8; count++) {
        uvec4 lives = ((BIRTH >> count & 1) == 1 ? empty : uvec4(0u)) |
                      ((SURVIVAL >> count & 1) == 1 ? here.self : uvec4(0u));
        for (int bit = 0; bit < 4; bit++)
            lives &= (count >> bit & 1) == 1 ? bits[bit] : ~bits[bit];
        next |= lives;
    }
    next &= first_cells(u_cells.x - at.x * 128);
}
