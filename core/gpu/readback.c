#include "gpu/readback.h"

#include "gpu/state.h"

struct pt_readback {
    struct pt_gpu *gpu;
    GLuint buffer;
    GLsync fence;
    uint64_t passes; /* that came before the fence */
    void *texels;
};

static void release_readback(void *memory)
{
    struct pt_readback *readback = memory;
    glDeleteSync(readback->fence);
    glDeleteBuffers(1, &readback->buffer);
}

struct pt_readback *pt_readback_create(struct pt_gpu *gpu, struct pt_arena *arena, size_t size,
                                       struct pt_error *err)
{
    struct pt_readback *readback = PT_NEW(arena, struct pt_readback, 1, err);
    if (!readback || !pt_charge(readback, size, err))
        return NULL;
    GLbitfield access = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    readback->gpu = gpu;
    glCreateBuffers(1, &readback->buffer);
    pt_on_free(readback, release_readback);
    glNamedBufferStorage(readback->buffer, (GLsizeiptr)size, NULL, access | GL_CLIENT_STORAGE_BIT);
    readback->texels = glMapNamedBufferRange(readback->buffer, 0, (GLsizeiptr)size, access);
    return pt_gpu_check(gpu, "making room for a frame", err) ? readback : NULL;
}

static void fence_off(struct pt_readback *readback)
{
    glDeleteSync(readback->fence);
    readback->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    readback->passes = readback->gpu->counts.passes;
}

bool pt_readback_start(struct pt_readback *readback, const struct pt_texture *texture,
                       struct pt_error *err)
{
    /* With a pack buffer bound, the address is an offset into it. */
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    bool ok = pt_texture_read(texture, NULL, err);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    fence_off(readback);
    return ok;
}

bool pt_readback_start_buffer(struct pt_readback *readback, const struct pt_buffer *buffer,
                              struct pt_error *err)
{
    pt_gpu_touch(buffer->gpu, buffer->usage, GL_BUFFER_UPDATE_BARRIER_BIT);
    glCopyNamedBufferSubData(buffer->name, readback->buffer, 0, 0, (GLsizeiptr)buffer->size);
    fence_off(readback);
    return pt_gpu_check(buffer->gpu, "reading a buffer", err);
}

void *pt_readback_wait(struct pt_readback *readback, struct pt_error *err)
{
    readback->gpu->counts.stalls += readback->passes == readback->gpu->counts.passes;
    pt_gpu_await(readback->fence);
    return pt_gpu_check(readback->gpu, "reading results", err) ? readback->texels : NULL;
}
