/* EGL's devices and contexts. Private to core/gpu. */
#ifndef PT_GPU_EGL_H
#define PT_GPU_EGL_H

#include "gpu/device.h"

#include <epoxy/egl.h>

struct pt_egl {
    struct pt_device devices[PT_MAX_DEVICES];
    EGLDeviceEXT handles[PT_MAX_DEVICES]; /* NULL stands for the surfaceless platform */
    int count;
    EGLDisplay display; /* of the device that is open */
    EGLContext context;
};

/* Loads the libraries and lists the devices, without opening any. */
bool pt_egl_start(struct pt_egl *egl, struct pt_error *err);

/* What EGL tells of a device that is not open: its model, and its file under /dev/dri. Either may
 * be NULL. */
const char *pt_egl_model(const struct pt_egl *egl, int index);
const char *pt_egl_node(const struct pt_egl *egl, int index);

/* A pt_device_opener whose context is a struct pt_egl. An open device's context is current. */
bool pt_egl_open(void *context, struct pt_device *device);
void pt_egl_close(void *context);

#endif
