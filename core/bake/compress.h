/* Block compression, in shaders. */
#ifndef PT_BAKE_COMPRESS_H
#define PT_BAKE_COMPRESS_H

#include "formats/blocks.h"
#include "formats/pixels.h"
#include "graph/node.h"

/* Takes pixels of 8 bits, or for BC6H floats. The blocks belong to the arena. */
void *pt_compress(const struct pt_graph *graph, struct pt_arena *arena,
                  const struct pt_pixels *pixels, enum pt_compression compression,
                  struct pt_error *err);

#endif
