/* Floats of 16 bits. */
#ifndef PT_BASE_HALF_H
#define PT_BASE_HALF_H

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Rounds to the nearest, and ties to even. What is past the range becomes its largest number. */
static inline uint16_t pt_half_of(float value)
{
    float size = fminf(fabsf(value), 65504);
    uint16_t sign = signbit(value) ? 0x8000 : 0;
    if (size < 0x1p-14F)
        return sign | (uint16_t)lrintf(size * 0x1p24F);
    uint32_t bits;
    memcpy(&bits, &size, sizeof bits);
    bits -= (127 - 15) << 23;
    return sign | (uint16_t)((bits + 0xfff + (bits >> 13 & 1)) >> 13);
}

static inline float pt_half_value(uint16_t half)
{
    const int exponent = half >> 10 & 31, fraction = half & 1023;
    const float size = exponent == 31 ? (fraction ? NAN : INFINITY)
                       : exponent     ? ldexpf((float)(fraction + 1024), exponent - 25)
                                      : ldexpf((float)fraction, -24);
    return half & 0x8000 ? -size : size;
}

#endif
