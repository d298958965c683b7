#include "formats/png/deflate_runs.h"

#include "base/order.h"
#include "base/vector.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum {
    END_OF_BLOCK = 256,
    SYMBOLS = 286,
    LONGEST_CODE = 14, /* four of them, and the bits left over, fit one 64-bit store */
    SHORTEST_RUN = 8,  /* the bytes of shorter ones have short codes anyway */
    LONGEST_MATCH = 258,
    HEADER_ROOM = 256,
};

/* Bytes that repeat the one before them. */
struct byte_run {
    uint32_t start, length;
};

struct code {
    uint16_t bits, length;
};

struct bit_writer {
    uint8_t *at;
    uint64_t bits;
    unsigned count;
};

static size_t result_room(size_t size)
{
    return (2 * size + HEADER_ROOM) / sizeof(struct byte_run) * sizeof(struct byte_run);
}

size_t pt_deflate_runs_room(size_t size)
{
    return result_room(size) + (size / SHORTEST_RUN + 1) * sizeof(struct byte_run);
}

static bool repeats(const uint8_t *at)
{
    return !memcmp(at, at - 1, SHORTEST_RUN);
}

/* The list ends with an empty run at `size`. */
static void find_runs(const uint8_t *bytes, size_t size, struct byte_run *runs)
{
    for (size_t at = 1, free_from = 1; at + SHORTEST_RUN <= size; at += SHORTEST_RUN / 2) {
        if (!repeats(bytes + at))
            continue;
        size_t start = at;
        while (start > free_from && bytes[start - 1] == bytes[start - 2])
            start--;
        size_t limit = PT_MIN(size, start + LONGEST_MATCH);
        while (at + SHORTEST_RUN <= limit && repeats(bytes + at))
            at += SHORTEST_RUN;
        while (at < limit && bytes[at] == bytes[at - 1])
            at++;
        *runs++ = (struct byte_run){(uint32_t)start, (uint32_t)(at - start)};
        free_from = at;
    }
    *runs = (struct byte_run){(uint32_t)size, 0};
}

/* A match's length is a symbol, and then `extra` bits. */
static unsigned length_symbol(unsigned length, struct code *extra)
{
    unsigned above = length - 3;
    unsigned width = above < 8 || length == LONGEST_MATCH ? 0 : 29 - __builtin_clz(above);
    *extra = (struct code){above & ((1U << width) - 1), width};
    return length == LONGEST_MATCH ? SYMBOLS - 1 : END_OF_BLOCK + 1 + 4 * width + (above >> width);
}

static void count_symbols(const uint8_t *bytes, const struct byte_run *runs,
                          uint32_t counts[SYMBOLS])
{
    /* Four tables, so that equal bytes in a row do not wait for each other. */
    uint32_t literals[4][256] = {0};
    for (size_t at = 0;; at += runs++->length) {
        for (; at + 4 <= runs->start; at += 4) {
            literals[0][bytes[at]]++;
            literals[1][bytes[at + 1]]++;
            literals[2][bytes[at + 2]]++;
            literals[3][bytes[at + 3]]++;
        }
        for (; at < runs->start; at++)
            literals[0][bytes[at]]++;
        if (!runs->length)
            break;
        counts[length_symbol(runs->length, &(struct code){0})]++;
    }
    for (int i = 0; i < 256; i++)
        counts[i] = literals[0][i] + literals[1][i] + literals[2][i] + literals[3][i];
    counts[END_OF_BLOCK] = 1;
}

/* Huffman's algorithm with two queues. No symbol counts as rarer than `least`. False if a code
 * comes out too long. There are always at least two symbols. */
static bool choose_lengths(const uint32_t counts[SYMBOLS], uint32_t least,
                           struct code codes[SYMBOLS])
{
    uint64_t leaves[SYMBOLS];
    int count = 0;
    for (int symbol = 0; symbol < SYMBOLS; symbol++)
        if (counts[symbol])
            leaves[count++] = (uint64_t)PT_MAX(counts[symbol], least) << 16 | symbol;
    qsort(leaves, count, sizeof *leaves, pt_order_uint64s);
    uint64_t weights[2 * SYMBOLS] = {0};
    int parents[2 * SYMBOLS] = {0}, depths[2 * SYMBOLS] = {0};
    for (int i = 0; i < count; i++)
        weights[i] = leaves[i] >> 16;
    for (int made = count, leaf = 0, inner = count; made < 2 * count - 1; made++) {
        for (int child = 0; child < 2; child++) {
            int lightest = leaf < count && (inner == made || weights[leaf] <= weights[inner])
                               ? leaf++
                               : inner++;
            weights[made] += weights[lightest];
            parents[lightest] = made;
        }
    }
    bool fit = true;
    for (int i = 2 * count - 3; i >= 0; i--) {
        depths[i] = depths[parents[i]] + 1;
        fit &= depths[i] <= LONGEST_CODE;
        if (i < count)
            codes[leaves[i] & 0xffff].length = depths[i];
    }
    return fit;
}

/* Codes go into the stream from their highest bit. */
static unsigned reversed(unsigned bits, unsigned length)
{
    unsigned result = 0;
    for (; length; length--, bits >>= 1)
        result = result << 1 | (bits & 1);
    return result;
}

static void assign_bits(struct code codes[SYMBOLS])
{
    unsigned next[LONGEST_CODE + 1] = {0}, first = 0;
    for (int symbol = 0; symbol < SYMBOLS; symbol++)
        next[codes[symbol].length]++;
    for (int length = 1; length <= LONGEST_CODE; length++) {
        unsigned count = next[length];
        next[length] = first;
        first = (first + count) << 1;
    }
    for (struct code *code = codes; code < codes + SYMBOLS; code++)
        code->bits = reversed(next[code->length]++, code->length);
}

static inline void add(struct bit_writer *writer, struct code code)
{
    writer->bits |= (uint64_t)code.bits << writer->count;
    writer->count += code.length;
}

static inline void flush(struct bit_writer *writer)
{
    uint64_t stored = htole64(writer->bits);
    memcpy(writer->at, &stored, sizeof stored);
    writer->at += writer->count / 8;
    writer->bits >>= writer->count & ~7U;
    writer->count %= 8;
}

static inline void put(struct bit_writer *writer, unsigned bits, unsigned length)
{
    add(writer, (struct code){bits, length});
    flush(writer);
}

/* The code lengths are written in four bits each: 0 to 14, and 18, which is a run of zeros. */
static void put_header(struct bit_writer *writer, const struct code codes[SYMBOLS], bool last)
{
    static const uint8_t order[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1};
    enum { DYNAMIC = 2, DISTANCES = 2, ZEROS = 15, FEWEST_ZEROS = 11, MOST_ZEROS = 138 };
    put(writer, last | DYNAMIC << 1, 3);
    put(writer, SYMBOLS - 257, 5);
    put(writer, DISTANCES - 1, 5);
    put(writer, sizeof order - 4, 4);
    for (size_t i = 0; i < sizeof order; i++)
        put(writer, order[i] == 16 || order[i] == 17 ? 0 : 4, 3);
    for (int symbol = 0; symbol < SYMBOLS;) {
        int zeros = 0;
        while (zeros < MOST_ZEROS && symbol + zeros < SYMBOLS && !codes[symbol + zeros].length)
            zeros++;
        if (zeros < FEWEST_ZEROS) {
            put(writer, reversed(codes[symbol++].length, 4), 4);
        } else {
            put(writer, ZEROS | (zeros - FEWEST_ZEROS) << 4, 4 + 7);
            symbol += zeros;
        }
    }
    for (int i = 0; i < DISTANCES; i++)
        put(writer, reversed(1, 4), 4);
}

/* The writer goes by value, so that it can stay in registers while bytes are stored. */
static struct bit_writer put_symbols(struct bit_writer writer, const uint8_t *bytes,
                                     const struct byte_run *runs, const struct code codes[SYMBOLS])
{
    for (size_t at = 0;; at += runs++->length) {
        size_t end = runs->start;
        for (; at + 4 <= end; at += 4) {
            add(&writer, codes[bytes[at]]);
            add(&writer, codes[bytes[at + 1]]);
            add(&writer, codes[bytes[at + 2]]);
            add(&writer, codes[bytes[at + 3]]);
            flush(&writer);
        }
        for (; at < end; at++)
            add(&writer, codes[bytes[at]]);
        flush(&writer);
        if (!runs->length)
            return writer;
        struct code extra;
        add(&writer, codes[length_symbol(runs->length, &extra)]);
        add(&writer, extra);
        put(&writer, 0, 1); /* a distance of 1 */
    }
}

size_t pt_deflate_runs(const uint8_t *bytes, size_t size, bool last, uint8_t *room)
{
    struct byte_run *runs = (struct byte_run *)(room + result_room(size));
    uint32_t counts[SYMBOLS] = {0};
    struct code codes[SYMBOLS] = {0};
    find_runs(bytes, size, runs);
    count_symbols(bytes, runs, counts);
    for (uint32_t least = 1 + (size >> LONGEST_CODE); !choose_lengths(counts, least, codes);)
        least *= 2;
    assign_bits(codes);

    struct bit_writer writer = {.at = room};
    put_header(&writer, codes, last);
    writer = put_symbols(writer, bytes, runs, codes);
    put(&writer, codes[END_OF_BLOCK].bits, codes[END_OF_BLOCK].length);
    /* An empty stored block is how the format gets back to a byte boundary. */
    put(&writer, 0, last ? 0 : 3);
    put(&writer, 0, -writer.count % 8);
    if (!last) {
        put(&writer, 0, 16);
        put(&writer, 0xffff, 16);
    }
    return writer.at - room;
}
