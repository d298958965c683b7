/* What the files of core/gpu share. Private to it. */
#ifndef PT_GPU_STATE_H
#define PT_GPU_STATE_H

#include "gpu/egl.h"
#include "gpu/hazards.h"
#include "gpu/pass.h"

struct pt_gpu {
    struct pt_egl egl;
    const struct pt_device *device;
    struct pt_gpu_limits limits;
    struct pt_arena arena; /* holds the programs, which all jobs share */
    struct pt_program *programs;
    GLuint framebuffer, vertex_array;
    GLuint samplers[PT_SAMPLING_END]; /* made on first use */
    struct pt_hazards hazards;
    struct pt_gpu_counts counts;
    GLsync pace;
    bool lost;
    char complaint[512]; /* the driver's words on its first unread error */
};

struct pt_format_info {
    GLenum internal, layout, type;
    int channels, bytes; /* of a texel */
};

const struct pt_format_info *pt_format_info(enum pt_format format);

static inline bool pt_format_is_integer(enum pt_format format)
{
    GLenum layout = pt_format_info(format)->layout;
    return layout == GL_RED_INTEGER || layout == GL_RG_INTEGER || layout == GL_RGBA_INTEGER;
}

/* To be called just before a command, once its uses have been told to the hazards. */
void pt_gpu_barrier(struct pt_gpu *gpu);

/* Both of those, for a command that uses one thing. */
void pt_gpu_touch(struct pt_gpu *gpu, struct pt_usage *usage, GLbitfield bits);

void pt_gpu_await(GLsync fence);

/* Turns a pending GL error into one of ours, which says what we were `doing`. */
bool pt_gpu_check(struct pt_gpu *gpu, const char *doing, struct pt_error *err);

#endif
