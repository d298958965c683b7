#include "gpu/device.h"

#include "base/budget.h"
#include "base/vector.h"
#include "gpu/choice.h"
#include "gpu/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ERRORS = 8 }; /* OpenGL has that many kinds */

static void GLAPIENTRY note_complaint(GLenum source, GLenum type, GLuint id, GLenum severity,
                                      GLsizei length, const GLchar *message, const void *context)
{
    (void)id, (void)severity, (void)length;
    struct pt_gpu *gpu;
    memcpy(&gpu, &context, sizeof context); /* GL hands our own pointer back as const */
    if (source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR && !gpu->complaint[0])
        snprintf(gpu->complaint, sizeof gpu->complaint, "%s", message);
}

static GLint64 query(GLenum name)
{
    GLint64 value = 0;
    glGetInteger64v(name, &value);
    return value;
}

static void set_up(struct pt_gpu *gpu)
{
    gpu->limits = (struct pt_gpu_limits){
        .texture_side = (int)query(GL_MAX_TEXTURE_SIZE),
        .volume_side = (int)query(GL_MAX_3D_TEXTURE_SIZE),
        .array_layers = (int)query(GL_MAX_ARRAY_TEXTURE_LAYERS),
        .samples = (int)PT_MIN(
            PT_MIN(query(GL_MAX_COLOR_TEXTURE_SAMPLES), query(GL_MAX_DEPTH_TEXTURE_SAMPLES)), 4),
        .buffer_texels = (size_t)query(GL_MAX_TEXTURE_BUFFER_SIZE),
        .storage_block_bytes = (size_t)query(GL_MAX_SHADER_STORAGE_BLOCK_SIZE),
    };
    glDebugMessageCallback(note_complaint, gpu);
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDisable(GL_DITHER);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glCreateFramebuffers(1, &gpu->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, gpu->framebuffer);
    glCreateVertexArrays(1, &gpu->vertex_array);
    glBindVertexArray(gpu->vertex_array);
}

static void release_gpu(void *memory)
{
    struct pt_gpu *gpu = memory;
    pt_arena_clear(&gpu->arena);
    pt_egl_close(&gpu->egl);
}

void pt_device_limit_software(int threads)
{
    char number[16];
    snprintf(number, sizeof number, "%d", threads);
    setenv("LP_NUM_THREADS", number, 0);
}

/* A driver that has no room to load looks just like one that is missing. */
static void blame_memory(struct pt_error *err)
{
    const size_t room_for_a_driver = (size_t)512 << 20;
    struct pt_budget cap = pt_budget_of_ulimit();
    if (cap.bytes < room_for_a_driver)
        pt_fail(err, err->status, "%s only %s of memory, which may be too little for a driver: %s",
                cap.source, pt_amount((double)cap.bytes).text, err->message);
}

struct pt_gpu *pt_gpu_open(struct pt_arena *arena, const struct pt_device_request *request,
                           struct pt_error *err)
{
    struct pt_gpu *gpu = PT_NEW(arena, struct pt_gpu, 1, err);
    if (!gpu || !pt_egl_start(&gpu->egl, err))
        return NULL;
    pt_on_free(gpu, release_gpu);
    struct pt_device_opener opener = {&gpu->egl, pt_egl_open, pt_egl_close};
    gpu->device = pt_device_choose(gpu->egl.devices, gpu->egl.count, request, &opener, err);
    if (!gpu->device) {
        blame_memory(err);
        return NULL;
    }
    set_up(gpu);
    return pt_gpu_check(gpu, "setting up the context", err) ? gpu : NULL;
}

const struct pt_device *pt_gpu_device(const struct pt_gpu *gpu)
{
    return gpu->device;
}

const struct pt_device *pt_gpu_passed_over(const struct pt_gpu *gpu)
{
    return gpu->device->software ? pt_device_unusable_card(gpu->egl.devices, gpu->egl.count) : NULL;
}

const struct pt_gpu_limits *pt_gpu_limits(const struct pt_gpu *gpu)
{
    return &gpu->limits;
}

bool pt_gpu_check(struct pt_gpu *gpu, const char *doing, struct pt_error *err)
{
    GLenum code = glGetError();
    if (code == GL_NO_ERROR)
        return true;
    /* A device may hold several errors, and a reset or a lack of memory explains the others. */
    for (int i = 0; i < MOST_ERRORS && code != GL_CONTEXT_LOST; i++) {
        GLenum next = glGetError();
        code = next == GL_CONTEXT_LOST || next == GL_OUT_OF_MEMORY ? next : code;
    }
    /* After either, the specification leaves the context's state undefined. */
    gpu->lost |= code == GL_CONTEXT_LOST || code == GL_OUT_OF_MEMORY;
    if (code == GL_OUT_OF_MEMORY)
        pt_fail(err, PT_FAILED, "the GPU ran out of memory (%s); bake at a smaller size", doing);
    else if (code == GL_CONTEXT_LOST)
        pt_fail(err, PT_FAILED,
                "the GPU was reset (%s), perhaps for a pass that took too long; bake at a smaller "
                "size, or see the system's log",
                doing);
    else
        pt_fail(err, PT_FAILED, "OpenGL error 0x%04x (%s): %s", code, doing, gpu->complaint);
    gpu->complaint[0] = '\0';
    return false;
}

bool pt_gpu_is_lost(const struct pt_gpu *gpu)
{
    return gpu->lost;
}

struct pt_gpu_counts pt_gpu_counts(const struct pt_gpu *gpu)
{
    return gpu->counts;
}

void pt_gpu_barrier(struct pt_gpu *gpu)
{
    const GLbitfield bits = pt_hazards_settle(&gpu->hazards);
    if (bits)
        glMemoryBarrier(bits);
    gpu->counts.barriers += bits != 0;
}

void pt_gpu_touch(struct pt_gpu *gpu, struct pt_usage *usage, GLbitfield bits)
{
    pt_hazards_use(&gpu->hazards, usage, bits, false);
    pt_gpu_barrier(gpu);
}

void pt_gpu_await(GLsync fence)
{
    const GLuint64 second = 1000000000;
    while (glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, second) == GL_TIMEOUT_EXPIRED)
        continue;
}

bool pt_gpu_pace(struct pt_gpu *gpu, struct pt_error *err)
{
    GLsync earlier = gpu->pace;
    gpu->pace = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    if (earlier)
        pt_gpu_await(earlier);
    glDeleteSync(earlier);
    return pt_gpu_check(gpu, "waiting for the GPU", err);
}

bool pt_gpu_finish(struct pt_gpu *gpu, struct pt_error *err)
{
    gpu->counts.stalls++;
    glFinish();
    return pt_gpu_check(gpu, "waiting for the GPU", err);
}

bool pt_device_list(struct pt_device devices[PT_MAX_DEVICES], int *count, struct pt_error *err)
{
    struct pt_egl egl = {0};
    if (!pt_egl_start(&egl, err))
        return false;
    for (*count = 0; *count < egl.count; ++*count) {
        if (pt_egl_open(&egl, &egl.devices[*count]))
            pt_egl_close(&egl);
        devices[*count] = egl.devices[*count];
    }
    return true;
}
