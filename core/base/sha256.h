/* SHA-256 (FIPS 180-4), for telling whether content has changed. */
#ifndef PT_BASE_SHA256_H
#define PT_BASE_SHA256_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In lower-case hexadecimal, as sha256sum prints it. An empty one stands for unknown content. */
struct pt_digest {
    char hex[65];
};

struct pt_sha256 {
    uint32_t state[8];
    uint64_t length;
    unsigned char pending[64];
    bool accelerated; /* by the processor's SHA instructions; it may be turned off at any time */
};

struct pt_sha256 pt_sha256_begin(void);
void pt_sha256_add(struct pt_sha256 *hash, const void *bytes, size_t size);

/* Adds the text with its NUL, so that two lists of texts never run together alike. */
void pt_sha256_add_text(struct pt_sha256 *hash, const char *text);

struct pt_digest pt_sha256_end(struct pt_sha256 *hash);

struct pt_digest pt_digest_bytes(const void *bytes, size_t size);

/* Unknown if the file cannot be read, or is a pipe or the like, which reading would use up. */
struct pt_digest pt_digest_file(const char *path);

/* Unknown content is the same as nothing. */
bool pt_digest_same(const struct pt_digest *a, const struct pt_digest *b);

#endif
