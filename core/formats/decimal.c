#include "formats/decimal.h"

#include "base/vector.h"

#include <endian.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_EXACT_POWER = 22, MAX_DIGITS = 19, MAX_PLACES = 16, EIGHT_DIGITS = 100000000 };

static const double powers[MAX_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

static const char *read_digits(const char *at, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (unsigned digit; (digit = (unsigned char)*at - (unsigned)'0') < 10; at++)
        sum = 10 * sum + digit;
    *digits = sum;
    return at;
}

static const char *read_slowly(const char *at, double *value)
{
    char *end;
    *value = strtod(at, &end);
    return end == at ? NULL : end;
}

const char *pt_decimal_read(const char *at, double *value)
{
    bool negative = *at == '-';
    const char *first = at + (negative | (*at == '+'));
    uint64_t digits = 0;
    const char *end = read_digits(first, &digits);
    long count = end - first, places = 0;
    if (*end == '.') {
        const char *fraction = end + 1;
        end = read_digits(fraction, &digits);
        places = end - fraction;
        count += places;
    }
    if (count == 0) /* strtod would skip blanks, and so could reach the next line */
        return (unsigned char)*at > ' ' ? read_slowly(at, value) : NULL;
    if ((*end | 0x20) == 'e') {
        const char *start = end + 1 + (end[1] == '-' || end[1] == '+');
        uint64_t exponent = 0;
        end = read_digits(start, &exponent);
        if (end == start || end - start > 3)
            return read_slowly(at, value);
        places += start[-1] == '-' ? (long)exponent : -(long)exponent;
    }
    if (count > MAX_DIGITS || labs(places) > MAX_EXACT_POWER)
        return read_slowly(at, value);
    static const double signs[2] = {1, -1};
    double whole = (double)digits * signs[negative];
    *value = places >= 0 ? whole / powers[places] : whole * powers[-places];
    return end;
}

/* One digit to a byte, the leading one lowest. Each step halves every group of digits at once. */
static inline uint64_t spread_digits(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007fU;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000fU;
    return tens | (twos - 10 * tens) << 8;
}

static inline void put_digits(char *out, uint64_t digits)
{
    uint64_t text = htole64(digits | 0x3030303030303030U);
    memcpy(out, &text, sizeof text);
}

char *pt_decimal_whole(char *out, uint64_t value)
{
    if (value >= EIGHT_DIGITS)
        return out + snprintf(out, PT_DECIMAL_ROOM, "%llu", (unsigned long long)value);
    uint64_t digits = spread_digits((uint32_t)value);
    int zeros = __builtin_ctzll(digits | 1ULL << 56) / 8;
    put_digits(out, digits >> 8 * zeros);
    return out + 8 - zeros;
}

/* The point and `fraction` in 16 places, without trailing zeros. */
static inline char *put_fraction(char *out, uint64_t fraction)
{
    if (!fraction)
        return out;
    *out++ = '.';
    uint64_t high = spread_digits((uint32_t)(fraction / EIGHT_DIGITS));
    uint64_t low = spread_digits((uint32_t)(fraction % EIGHT_DIGITS));
    put_digits(out, high);
    put_digits(out + 8, low);
    uint64_t has_low = low != 0; /* as likely as not, so it is kept from becoming a branch */
    return out + 8 + 8 * has_low - __builtin_clzll(low | (high & (has_low - 1))) / 8;
}

/* The power of two within which `origin + offset` must be printed. */
static int tolerance_exponent(double sum, float offset)
{
    uint32_t bits;
    uint64_t sum_bits;
    memcpy(&bits, &offset, sizeof bits);
    memcpy(&sum_bits, &sum, sizeof sum_bits);
    /* Half the gap to the nearest float, which lies twice as near below a power of two. */
    int half_gap = (int)(bits >> 23 & 0xff) - 127 - 24 - ((bits & 0x7fffff) == 0);
    int sum_gap = (int)(sum_bits >> 52 & 0x7ff) - 1023 - 52;
    return PT_MAX(half_gap, sum_gap);
}

char *pt_decimal_exact(char *out, double origin, float offset)
{
    double sum = origin + offset, size = fabs(sum);
    if (size == 0)
        return pt_decimal_whole(out, 0);
    int exponent = PT_MIN(tolerance_exponent(sum, offset), -2);
    /* The fewest places whose rounding is always within tolerance; 1233 / 4096 is log10(2). */
    int places = (-(exponent + 1) * 1233 >> 12) + 1;
    if (places > MAX_PLACES || !(size < 1e15))
        return out + snprintf(out, PT_DECIMAL_ROOM, "%.*g", origin == 0 ? 9 : 17, sum);
    int64_t whole = (int64_t)size;
    double scaled = (size - (double)whole) * powers[places];
    /* Less what a reader loses in rounding the text to a double. */
    double tolerance = (1 / (double)(1LL << -exponent) - size * 0x1p-50) * powers[places];
    /* With one place fewer, at most one number is near enough, so any shorter text is that one. */
    int64_t rounded = llrint(scaled), shorter = 10 * llrint(scaled * 0.1);
    bool is_near = fabs((double)shorter - scaled) < tolerance;
    int64_t fraction = rounded + (shorter - rounded) * is_near;
    if (fraction == (int64_t)powers[places]) {
        whole++;
        fraction = 0;
    }
    *out = '-';
    out += sum < 0;
    if (whole < 10)
        *out++ = (char)('0' + whole);
    else
        out = pt_decimal_whole(out, whole);
    return put_fraction(out, fraction * (int64_t)powers[MAX_PLACES - places]);
}

char *pt_decimal_unit(char *out, float value)
{
    float size = fabsf(value);
    long millionths = lrint(1e6 * (size < 1 ? size : 1));
    *out = '-';
    out += (value < 0) & (millionths > 0);
    uint64_t digits = spread_digits((uint32_t)millionths); /* a zero, the units, and six places */
    put_digits(out, digits);
    out[0] = out[1];
    out[1] = '.';
    return out + (digits >> 16 ? 8 - __builtin_clzll(digits) / 8 : 1);
}
