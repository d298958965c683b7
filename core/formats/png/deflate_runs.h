/* DEFLATE (RFC 1951) with Huffman codes and runs of one byte, but no search for other matches: what
 * zlib's Z_RLE does. It is here because zlib takes several times as long over it, which would be
 * the largest cost of baking a sequence. */
#ifndef PT_FORMATS_PNG_DEFLATE_RUNS_H
#define PT_FORMATS_PNG_DEFLATE_RUNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The bytes that deflating `size` of them, at least one, needs: for the result, and some to work
 * in. */
size_t pt_deflate_runs_room(size_t size);

/* Puts one block at the start of `room`, which is aligned as by malloc, and returns its size. It
 * ends on a byte boundary, so unless it is the `last`, any other block can follow. */
size_t pt_deflate_runs(const uint8_t *bytes, size_t size, bool last, uint8_t *room);

#endif
