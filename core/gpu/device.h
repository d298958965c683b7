/* Finding a device and opening an OpenGL 4.5 core context on it, with no display. */
#ifndef PT_GPU_DEVICE_H
#define PT_GPU_DEVICE_H

#include "base/memory.h"

#include <stdint.h>

enum { PT_MAX_DEVICES = 64 };

struct pt_device {
    int index;
    bool software;
    int cuda_index;    /* -1 if it has none */
    char name[256];    /* the renderer, once it has been opened */
    char version[128]; /* of OpenGL and the driver, likewise */
    char problem[256]; /* why it cannot be used; empty if it can */
};

struct pt_device_request {
    const char *choice; /* an index or part of a name; NULL for the best there is */
    bool require_hardware;
};

/* Caps the threads of Mesa's software renderer. It sets an environment variable, so it must come
 * before any thread is started. */
void pt_device_limit_software(int threads);

struct pt_gpu_limits {
    int texture_side, volume_side, array_layers;
    int samples;                /* of a multisample texture: 4, unless the device has fewer */
    size_t buffer_texels;       /* in a PT_TEXTURE_LIST */
    size_t storage_block_bytes; /* that one binding of a buffer may cover */
};

/* A context, used by the thread that opened it. It must outlive every object made with it. */
struct pt_gpu;

/* Every failure is PT_NO_DEVICE, with the package to install where that would help. */
struct pt_gpu *pt_gpu_open(struct pt_arena *arena, const struct pt_device_request *request,
                           struct pt_error *err);

const struct pt_device *pt_gpu_device(const struct pt_gpu *gpu);
const struct pt_gpu_limits *pt_gpu_limits(const struct pt_gpu *gpu);

/* The device was reset, or ran out of memory. Free the context, and open another. */
bool pt_gpu_is_lost(const struct pt_gpu *gpu);

/* What the context has been asked so far. A stall is a wait for the latest pass, which leaves the
 * GPU with nothing to do. */
struct pt_gpu_counts {
    uint64_t passes, barriers, stalls;
};

struct pt_gpu_counts pt_gpu_counts(const struct pt_gpu *gpu);

/* Of a texture or buffer: the last two commands that used it, and that stored to it. */
struct pt_usage {
    uint64_t used[2], stored[2];
};

/* Sends off the work given so far, and waits only for what came before the last such call. Long
 * work calls it between parts, so that progress is true and the GPU always has a part in hand. */
bool pt_gpu_pace(struct pt_gpu *gpu, struct pt_error *err);

/* Waits for all work given so far. */
bool pt_gpu_finish(struct pt_gpu *gpu, struct pt_error *err);

/* A card that could not be used, if this is software for that reason; else NULL. */
const struct pt_device *pt_gpu_passed_over(const struct pt_gpu *gpu);

/* Tries each device in turn and describes it. No context may be open. */
bool pt_device_list(struct pt_device devices[PT_MAX_DEVICES], int *count, struct pt_error *err);

#endif
