#include "support/test.h"

#include "base/hash.h"
#include "formats/png/deflate_runs.h"

#include <zlib.h>

/* Deflates the bytes twice over, as two blocks, and has zlib give them back. */
static size_t round_trip(uint8_t *bytes, size_t size)
{
    uint8_t *room = allocate(pt_deflate_runs_room(size), 1),
            *stream = allocate(pt_deflate_runs_room(size), 2);
    size_t length = 0;
    for (int last = 0; last < 2; last++) {
        size_t block = pt_deflate_runs(bytes, size, last, room);
        memcpy(stream + length, room, block);
        length += block;
    }
    uint8_t *back = allocate(2 * size + 1, 1);
    z_stream zlib = {
        .next_in = stream, .avail_in = length, .next_out = back, .avail_out = 2 * size + 1};
    assert_int_equal(inflateInit2(&zlib, -MAX_WBITS), Z_OK);
    assert_int_equal(inflate(&zlib, Z_FINISH), Z_STREAM_END);
    inflateEnd(&zlib);
    assert_int_equal(zlib.total_in, length);
    assert_int_equal(zlib.total_out, 2 * size);
    assert_true(!memcmp(back, bytes, size) && !memcmp(back + size, bytes, size));
    return length / 2;
}

TEST(runs_of_every_length_and_place_come_back)
{
    for (size_t length = 1; length < 800; length++) {
        size_t before = length % 11, size = before + length + length % 3;
        uint8_t *bytes = allocate(size, 1);
        for (size_t i = 0; i < size; i++)
            bytes[i] = i >= before && i < before + length ? 7 : (uint8_t)(100 + i % 50);
        assert_true(round_trip(bytes, size) < 100);
    }
}

TEST(any_mix_of_noise_and_runs_comes_back)
{
    for (uint32_t seed = 0; seed < 300; seed++) {
        size_t size = 1 + pt_hash(seed) % 20000;
        uint8_t *bytes = allocate(size, 1);
        for (size_t i = 0; i < size; i++) {
            uint32_t random = pt_hash_next(seed, i);
            bytes[i] =
                i && random % 32 < seed % 32 ? bytes[i - 1] : (uint8_t)((random >> 8) % (1 + seed));
        }
        round_trip(bytes, size);
    }
}

/* Each byte is half as common as the last, for which Huffman's own codes would be too long. */
TEST(skewed_bytes_come_near_their_entropy_of_two_bits)
{
    size_t size = 1 << 20;
    uint8_t *bytes = allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = __builtin_ctzl(i + 1);
    assert_between(8.0 * round_trip(bytes, size) / size, 1.99, 2.02);
}

RUN_TESTS(CASE(runs_of_every_length_and_place_come_back),
          CASE(any_mix_of_noise_and_runs_comes_back),
          CASE(skewed_bytes_come_near_their_entropy_of_two_bits))
