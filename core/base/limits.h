/* Limits on what users may ask for. Each is checked before anything is allocated. */
#ifndef PT_BASE_LIMITS_H
#define PT_BASE_LIMITS_H

#include <stddef.h>

enum {
    PT_MAX_IMAGE_SIDE = 16384, /* what every OpenGL 4.5 device offers */
    PT_MAX_VOLUME_SIDE = 2048, /* likewise */
    PT_MAX_NODES = 1024,
    PT_MAX_OUTPUTS = 1024,
    PT_MAX_FILES = 1000000, /* that one job writes */
    PT_MAX_JSON_DEPTH = 32,
    PT_MAX_FRAMES = 100000,
    PT_MAX_STEPS_PER_FRAME = 10000,
    PT_MAX_STEPS = 100000000,
    PT_MAX_TRIANGLES = 50000000,
    PT_MAX_INSTANCES = 1000000,
    PT_MAX_THREADS = 256,
    PT_MAX_SHARDS = 65536,
};

#define PT_MAX_PRESET_BYTES ((size_t)16 << 20) /* presets and shaders */
#define PT_MAX_FILE_BYTES ((size_t)2047 << 20) /* images, meshes and patterns */

#endif
