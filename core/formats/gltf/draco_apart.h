/* Draco can crash on damaged data, so it runs in the second process, if there is one. Private to
 * this folder. */
#ifndef PT_FORMATS_GLTF_DRACO_APART_H
#define PT_FORMATS_GLTF_DRACO_APART_H

#include "base/memory.h"

#include <stdint.h>

enum { PT_DRACO_MAX_ATTRIBUTES = 64 };

struct pt_draco_job {
    const void *bytes;
    size_t size;
    int attribute_count;
    struct pt_draco_wanted {
        uint32_t id;
        int component, width;
        size_t stride;
        void *values; /* a result */
    } attributes[PT_DRACO_MAX_ATTRIBUTES];
    /* The other results. */
    uint32_t vertex_count, triangle_count;
    uint32_t *indices;
};

/* Errors have no place. A build without Draco names the package. */
bool pt_draco_run(struct pt_arena *arena, struct pt_draco_job *job, struct pt_error *err);

bool pt_draco_available(void);

#endif
