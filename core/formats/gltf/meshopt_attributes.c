/* Version 1 of the stream of attributes, and the colour filter, from appendices A and B of the
 * specification of KHR_meshopt_compression.
 *
 * The elements come in blocks. A block holds each byte of an element apart, as differences from the
 * element before, in groups of 16 that each take as few bits as they need. */
#include "base/vector.h"
#include "formats/gltf/meshopt.h"

#include <string.h>

enum { GROUP = 16, MOST_ELEMENTS = 256, BLOCK_BYTES = 8192, LEAST_TAIL = 24, MAX_STRIDE = 256 };
enum { FEW_BITS, MANY_BITS, ALL_ZERO, LITERAL }; /* how one byte of a block is held */
enum { BYTE_STEPS, SHORT_STEPS, ROTATED_XOR };   /* how a word differs from the one before */

struct byte_cursor {
    const uint8_t *at, *end;
};

/* NULL if the stream ends first. */
static const uint8_t *take(struct byte_cursor *cursor, size_t size)
{
    if ((size_t)(cursor->end - cursor->at) < size)
        return NULL;
    cursor->at += size;
    return cursor->at - size;
}

static int two_bits(const uint8_t *packed, size_t index)
{
    return packed[index / 4] >> 2 * (index % 4) & 3;
}

/* A value with all its bits set stands for a whole byte, which follows the group. */
static bool read_group(struct byte_cursor *cursor, int bits, uint8_t *out)
{
    const uint8_t *packed = take(cursor, GROUP * bits / 8);
    const int full = (1 << bits) - 1;
    for (int i = 0; packed && i < GROUP; i++) {
        int shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
        out[i] = bits ? packed[i * bits / 8] >> shift & full : 0;
        if (bits && bits < 8 && out[i] == full) {
            const uint8_t *whole = take(cursor, 1);
            if (!whole)
                return false;
            out[i] = *whole;
        }
    }
    return packed != NULL;
}

static bool read_plane(struct byte_cursor *cursor, int control, size_t count, uint8_t *plane)
{
    static const int bits[] = {0, 1, 2, 4, 8};
    if (control == ALL_ZERO)
        return memset(plane, 0, count);
    const size_t groups = (count + GROUP - 1) / GROUP;
    const uint8_t *head = take(cursor, control == LITERAL ? count : (groups + 3) / 4);
    if (!head || control == LITERAL)
        return head && memcpy(plane, head, count);
    for (size_t g = 0; g < groups; g++)
        if (!read_group(cursor, bits[two_bits(head, g) + (control == MANY_BITS)],
                        plane + g * GROUP))
            return false;
    return true;
}

static uint32_t next_word(uint32_t before, uint32_t difference, uint8_t channel)
{
    if ((channel & 15) == ROTATED_XOR) {
        int turn = channel >> 4;
        return before ^ (difference >> turn | difference << (32 - turn) % 32);
    }
    const int bits = channel == BYTE_STEPS ? 8 : 16;
    const uint32_t mask = (1U << bits) - 1;
    uint32_t word = 0;
    for (int shift = 0; shift < 32; shift += bits) {
        uint32_t zigzag = difference >> shift & mask;
        uint32_t step = zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1;
        word |= (((before >> shift) + step) & mask) << shift;
    }
    return word;
}

/* `last` is the element before the block, and becomes the block's last. */
static bool read_block(struct byte_cursor *cursor, const uint8_t *channels, size_t count,
                       size_t stride, uint32_t *last, uint8_t *out)
{
    const uint8_t *controls = take(cursor, stride / 4);
    for (size_t word = 0; controls && word < stride / 4; word++) {
        uint8_t planes[4][MOST_ELEMENTS];
        for (size_t k = 0; k < 4; k++)
            if (!read_plane(cursor, two_bits(controls, 4 * word + k), count, planes[k]))
                return false;
        for (size_t i = 0; i < count; i++) {
            uint32_t difference = planes[0][i] | planes[1][i] << 8 | planes[2][i] << 16 |
                                  (uint32_t)planes[3][i] << 24;
            last[word] = next_word(last[word], difference, channels[word]);
            memcpy(out + i * stride + 4 * word, &last[word], 4);
        }
    }
    return controls != NULL;
}

bool pt_meshopt_decode_version_1(uint8_t *out, size_t count, size_t stride, const uint8_t *bytes,
                                 size_t size)
{
    const size_t words = stride / 4, tail = PT_MAX(stride + words, (size_t)LEAST_TAIL);
    if (size < 1 + tail)
        return false;
    const uint8_t *channels = bytes + size - words;
    for (size_t i = 0; i < words; i++)
        if (channels[i] > SHORT_STEPS && (channels[i] & 15) != ROTATED_XOR)
            return false;
    uint32_t last[MAX_STRIDE / 4];
    memcpy(last, channels - stride, stride);
    struct byte_cursor cursor = {bytes + 1, bytes + size - tail};
    const size_t most = PT_MIN(BLOCK_BYTES / stride / GROUP * GROUP, (size_t)MOST_ELEMENTS);
    for (size_t first = 0; first < count; first += most)
        if (!read_block(&cursor, channels, PT_MIN(most, count - first), stride, last,
                        out + first * stride))
            return false;
    return cursor.at == cursor.end;
}

/* Luma and two signed chromas become RGB. The highest bit of alpha tells how many bits all have. */
void pt_meshopt_decode_colors(uint8_t *elements, size_t count, size_t stride)
{
    const size_t size = stride / 4;
    const int largest = size == 1 ? UINT8_MAX : UINT16_MAX;
    for (uint8_t *element = elements; element < elements + count * stride; element += stride) {
        int in[4] = {0};
        for (size_t k = 0; k < 4; k++)
            memcpy(&in[k], element + k * size, size);
        const int orange = in[1] > largest / 2 ? in[1] - largest - 1 : in[1];
        const int green = in[2] > largest / 2 ? in[2] - largest - 1 : in[2];
        const int full = (2 << (31 - __builtin_clz((unsigned)in[3] | 1))) - 1,
                  alpha = in[3] & full >> 1;
        const int channels[] = {in[0] + orange - green, in[0] + green, in[0] - orange - green,
                                alpha << 1 | (alpha & 1)};
        for (size_t k = 0; k < 4; k++) {
            int value = (int)lround(PT_CLAMP((double)channels[k] / full, 0, 1) * largest);
            memcpy(element + k * size, &value, size);
        }
    }
}
