/* Which of several devices to use. It knows no EGL, so tests can give it any list. */
#ifndef PT_GPU_CHOICE_H
#define PT_GPU_CHOICE_H

#include "gpu/device.h"

struct pt_device_opener {
    void *context;
    /* Fills in the name and version and corrects `software`, or else fills in the problem. */
    bool (*open)(void *context, struct pt_device *device);
    void (*close)(void *context);
};

/* The index that a request's choice gives; -1 when it is absent or a name. */
long pt_device_index(const char *choice);

/* Leaves the chosen device open and returns it. Hardware goes before software, and a device that
 * fails to open is passed over. */
struct pt_device *pt_device_choose(struct pt_device *devices, int count,
                                   const struct pt_device_request *request,
                                   const struct pt_device_opener *opener, struct pt_error *err);

/* The first that is not software, and that failed to open; or NULL. */
const struct pt_device *pt_device_unusable_card(const struct pt_device *devices, int count);

#endif
