/* Brings a 2D texture or a buffer to the CPU while the GPU goes on with later work. */
#ifndef PT_GPU_READBACK_H
#define PT_GPU_READBACK_H

#include "gpu/buffer.h"
#include "gpu/texture.h"

struct pt_readback;

/* Room for textures of at most `size` bytes. */
struct pt_readback *pt_readback_create(struct pt_gpu *gpu, struct pt_arena *arena, size_t size,
                                       struct pt_error *err);

/* Returns at once; the texture may be drawn to again. */
bool pt_readback_start(struct pt_readback *readback, const struct pt_texture *texture,
                       struct pt_error *err);

bool pt_readback_start_buffer(struct pt_readback *readback, const struct pt_buffer *buffer,
                              struct pt_error *err);

/* Waits for the texels. Any thread may read them, until the next start. */
void *pt_readback_wait(struct pt_readback *readback, struct pt_error *err);

#endif
