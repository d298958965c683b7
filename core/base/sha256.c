#include "base/sha256.h"

#include "base/vector.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>
#endif

enum { BLOCK = 64, ROUNDS = 64 };

static uint32_t round_constants[ROUNDS];
static struct pt_sha256 initial;

static uint32_t fraction_bits(double x)
{
    return (uint32_t)((x - floor(x)) * 0x1p32);
}

/* The constants are the fractions of the square and cube roots of the first primes. */
static void set_up(void)
{
    for (int number = 2, found = 0; found < ROUNDS; number++) {
        int divisor = 2;
        while (number % divisor)
            divisor++;
        if (divisor < number)
            continue;
        if (found < 8)
            initial.state[found] = fraction_bits(sqrt(number));
        round_constants[found++] = fraction_bits(cbrt(number));
    }
#ifdef __x86_64__
    unsigned a, b, c, d;
    initial.accelerated = __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_SHA;
#endif
}

static uint32_t rotate(uint32_t x, int bits)
{
    return x >> bits | x << (32 - bits);
}

static void compress_block(uint32_t state[8], const unsigned char *block)
{
    uint32_t words[ROUNDS];
    for (int i = 0; i < 16; i++, block += 4)
        words[i] = (uint32_t)block[0] << 24 | block[1] << 16 | block[2] << 8 | block[3];
    for (int i = 16; i < ROUNDS; i++) {
        uint32_t far = words[i - 15], near = words[i - 2];
        words[i] = words[i - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) + words[i - 7] +
                   (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
    }
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
    for (int i = 0; i < ROUNDS; i++) {
        uint32_t first = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + (g ^ (e & (f ^ g))) +
                         round_constants[i] + words[i];
        uint32_t second =
            (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) | (c & (a | b)));
        h = g, g = f, f = e, e = d + first;
        d = c, c = b, b = a, a = first + second;
    }
    const uint32_t mixed[8] = {a, b, c, d, e, f, g, h};
    for (int i = 0; i < 8; i++)
        state[i] += mixed[i];
}

#ifdef __x86_64__
/* The instructions keep the state as the words a, b, e, f and c, d, g, h, and take two rounds. */
__attribute__((target("sha,ssse3"))) static void
compress_accelerated(uint32_t state[8], const unsigned char *blocks, size_t count)
{
    const __m128i big_endian = _mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    __m128i abef = _mm_set_epi32(state[0], state[1], state[4], state[5]);
    __m128i cdgh = _mm_set_epi32(state[2], state[3], state[6], state[7]);
    for (; count--; blocks += BLOCK) {
        __m128i abef_before = abef, cdgh_before = cdgh, words[ROUNDS / 4];
#pragma GCC unroll 16
        for (int i = 0; i < ROUNDS / 4; i++) {
            if (i < 4) {
                words[i] =
                    _mm_shuffle_epi8(_mm_loadu_si128((const void *)(blocks + 16 * i)), big_endian);
            } else {
                __m128i sum = _mm_add_epi32(_mm_sha256msg1_epu32(words[i - 4], words[i - 3]),
                                            _mm_alignr_epi8(words[i - 1], words[i - 2], 4));
                words[i] = _mm_sha256msg2_epu32(sum, words[i - 1]);
            }
            __m128i keyed =
                _mm_add_epi32(words[i], _mm_loadu_si128((const void *)&round_constants[4 * i]));
            cdgh = _mm_sha256rnds2_epu32(cdgh, abef, keyed);
            abef = _mm_sha256rnds2_epu32(abef, cdgh, _mm_srli_si128(keyed, 8));
        }
        abef = _mm_add_epi32(abef, abef_before);
        cdgh = _mm_add_epi32(cdgh, cdgh_before);
    }
    static const int homes[8] = {5, 4, 1, 0, 7, 6, 3, 2};
    uint32_t lanes[8];
    _mm_storeu_si128((void *)lanes, abef);
    _mm_storeu_si128((void *)(lanes + 4), cdgh);
    for (int i = 0; i < 8; i++)
        state[homes[i]] = lanes[i];
}
#endif

static void compress(struct pt_sha256 *hash, const unsigned char *blocks, size_t count)
{
#ifdef __x86_64__
    if (hash->accelerated) {
        compress_accelerated(hash->state, blocks, count);
        return;
    }
#endif
    for (size_t i = 0; i < count; i++)
        compress_block(hash->state, blocks + i * BLOCK);
}

struct pt_sha256 pt_sha256_begin(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up);
    return initial;
}

void pt_sha256_add(struct pt_sha256 *hash, const void *bytes, size_t size)
{
    for (const unsigned char *next = bytes; size;) {
        size_t held = hash->length % BLOCK, taken = size - size % BLOCK;
        if (held || !taken) {
            taken = PT_MIN(size, BLOCK - held);
            memcpy(hash->pending + held, next, taken);
            if (held + taken == BLOCK)
                compress(hash, hash->pending, 1);
        } else {
            compress(hash, next, taken / BLOCK);
        }
        hash->length += taken;
        next += taken;
        size -= taken;
    }
}

void pt_sha256_add_text(struct pt_sha256 *hash, const char *text)
{
    pt_sha256_add(hash, text, strlen(text) + 1);
}

struct pt_digest pt_sha256_end(struct pt_sha256 *hash)
{
    unsigned char padding[BLOCK + 8] = {0x80};
    size_t size = BLOCK - (hash->length + 8) % BLOCK;
    for (int shift = 56; shift >= 0; shift -= 8)
        padding[size++] = (unsigned char)(hash->length * 8 >> shift);
    pt_sha256_add(hash, padding, size);
    struct pt_digest digest = {""};
    for (int i = 0; i < 64; i++)
        digest.hex[i] = "0123456789abcdef"[hash->state[i / 8] >> (28 - i % 8 * 4) & 15];
    return digest;
}

struct pt_digest pt_digest_bytes(const void *bytes, size_t size)
{
    struct pt_sha256 hash = pt_sha256_begin();
    pt_sha256_add(&hash, bytes, size);
    return pt_sha256_end(&hash);
}

struct pt_digest pt_digest_file(const char *path)
{
    struct stat status;
    bool regular = !stat(path, &status) && S_ISREG(status.st_mode);
    int descriptor = regular ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return (struct pt_digest){""};
    struct pt_sha256 hash = pt_sha256_begin();
    unsigned char buffer[65536];
    ssize_t got;
    while ((got = read(descriptor, buffer, sizeof buffer)) > 0 || (got < 0 && errno == EINTR))
        pt_sha256_add(&hash, buffer, got > 0 ? (size_t)got : 0);
    close(descriptor);
    return got ? (struct pt_digest){""} : pt_sha256_end(&hash);
}

bool pt_digest_same(const struct pt_digest *a, const struct pt_digest *b)
{
    return a->hex[0] && !strcmp(a->hex, b->hex);
}
