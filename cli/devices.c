#include "commands.h"

#include <stdio.h>

bool command_devices(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    struct pt_device *devices = PT_NEW(arena, struct pt_device, PT_MAX_DEVICES, err);
    int count = 0, usable = 0;
    if (!devices || !pt_device_list(devices, &count, err))
        return false;
    for (const struct pt_device *device = devices; device < devices + count; device++) {
        if (device->problem[0]) {
            printf("%d  unusable  %s\n", device->index, device->problem);
            continue;
        }
        printf("%d  %s  %s, OpenGL %s", device->index, device->software ? "software" : "hardware",
               device->name, device->version);
        if (device->cuda_index >= 0)
            printf(", CUDA device %d", device->cuda_index);
        putchar('\n');
        usable++;
    }
    /* With none, opening one gives the error that says what to install. */
    return usable || pt_gpu_open(arena, &options->batch.device, err);
}
