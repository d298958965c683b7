/* Fast hashes for seeds and look-ups. Results depend on them, so they never change. */
#ifndef PT_BASE_HASH_H
#define PT_BASE_HASH_H

#include <stdint.h>

/* Each bit of `x` reaches every bit of the result. The constants are MurmurHash3's. */
static inline uint32_t pt_hash(uint32_t x)
{
    x = (x ^ x >> 16) * 0x85ebca6bU;
    x = (x ^ x >> 13) * 0xc2b2ae35U;
    return x ^ x >> 16;
}

/* Folds one more value into a hash. `hash_next` in shaders/lib/hash.glsl is its twin. */
static inline uint32_t pt_hash_next(uint32_t hash, uint32_t value)
{
    return pt_hash(hash + 0x9e3779b9U * (value + 1));
}

static inline uint32_t pt_hash_text(uint32_t hash, const char *text)
{
    for (; *text; text++)
        hash = pt_hash_next(hash, (unsigned char)*text);
    return hash;
}

/* A hash as a number from 0 up to, but not including, 1. */
static inline float pt_hash_unit(uint32_t hash)
{
    return (float)(hash >> 8) * 0x1p-24F;
}

#endif
