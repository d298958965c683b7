/* Telling, without the cost of a context, whether the renderer is the one that baked before. */
#ifndef PT_GPU_FINGERPRINT_H
#define PT_GPU_FINGERPRINT_H

#include "base/sha256.h"
#include "gpu/device.h"

/* Covers the models of the devices that the request could lead to, the files of the EGL drivers,
 * the environment variables that steer those, and for software the processor's vector instructions.
 * Two cards of one model have one fingerprint. */
struct pt_digest pt_renderer_fingerprint(const struct pt_device_request *request);

#endif
