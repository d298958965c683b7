#include "gpu/buffer.h"

#include "gpu/state.h"

static void release_buffer(void *memory)
{
    glDeleteBuffers(1, &((struct pt_buffer *)memory)->name);
}

struct pt_buffer *pt_buffer_create(struct pt_gpu *gpu, struct pt_arena *arena, size_t size,
                                   const void *data, struct pt_error *err)
{
    struct pt_buffer *buffer = PT_NEW(arena, struct pt_buffer, 1, err);
    if (!buffer || !pt_charge(buffer, size, err))
        return NULL;
    *buffer = (struct pt_buffer){.size = size, .gpu = gpu, .usage = &buffer->own_usage};
    glCreateBuffers(1, &buffer->name);
    pt_on_free(buffer, release_buffer);
    /* GL has no empty buffers. */
    glNamedBufferStorage(buffer->name, size ? (GLsizeiptr)size : 4, size ? data : NULL,
                         GL_DYNAMIC_STORAGE_BIT);
    if (!pt_gpu_check(gpu, "making a buffer", err))
        return NULL;
    if (!data)
        glClearNamedBufferData(buffer->name, GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, NULL);
    return buffer;
}

bool pt_buffer_write(struct pt_buffer *buffer, size_t offset, size_t size, const void *data,
                     struct pt_error *err)
{
    pt_gpu_touch(buffer->gpu, buffer->usage, GL_BUFFER_UPDATE_BARRIER_BIT);
    glNamedBufferSubData(buffer->name, (GLintptr)offset, (GLsizeiptr)size, data);
    return pt_gpu_check(buffer->gpu, "writing a buffer", err);
}

bool pt_buffer_read(const struct pt_buffer *buffer, size_t offset, size_t size, void *data,
                    struct pt_error *err)
{
    pt_gpu_touch(buffer->gpu, buffer->usage, GL_BUFFER_UPDATE_BARRIER_BIT);
    buffer->gpu->counts.stalls++;
    glGetNamedBufferSubData(buffer->name, (GLintptr)offset, (GLsizeiptr)size, data);
    return pt_gpu_check(buffer->gpu, "reading a buffer", err);
}
