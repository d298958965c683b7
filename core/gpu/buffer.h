/* Plain memory on the GPU: vertices, indices and shader storage. */
#ifndef PT_GPU_BUFFER_H
#define PT_GPU_BUFFER_H

#include "gpu/device.h"

struct pt_buffer {
    size_t size;
    struct pt_gpu *gpu;
    unsigned name;
    struct pt_usage *usage, own_usage; /* as a texture's */
};

/* Goes with `arena`, or earlier by pt_free. Without `data` it starts as zeros. */
struct pt_buffer *pt_buffer_create(struct pt_gpu *gpu, struct pt_arena *arena, size_t size,
                                   const void *data, struct pt_error *err);

bool pt_buffer_write(struct pt_buffer *buffer, size_t offset, size_t size, const void *data,
                     struct pt_error *err);

/* Waits for the GPU. */
bool pt_buffer_read(const struct pt_buffer *buffer, size_t offset, size_t size, void *data,
                    struct pt_error *err);

#endif
