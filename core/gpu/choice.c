#include "gpu/choice.h"

#include <stdlib.h>
#include <string.h>

long pt_device_index(const char *choice)
{
    bool digits = choice && choice[0] && !choice[strspn(choice, "0123456789")];
    return digits ? strtol(choice, NULL, 10) : -1;
}

static bool matches(const struct pt_device *device, const char *choice)
{
    return !choice || pt_device_index(choice) >= 0 || strcasestr(device->name, choice);
}

const struct pt_device *pt_device_unusable_card(const struct pt_device *devices, int count)
{
    for (int i = 0; i < count; i++)
        if (devices[i].problem[0] && !devices[i].software)
            return &devices[i];
    return NULL;
}

static void explain(const struct pt_device *devices, int count,
                    const struct pt_device_request *request, struct pt_error *err)
{
    const struct pt_device *broken = NULL, *software = NULL;
    for (int i = count - 1; i >= 0; i--) {
        if (devices[i].problem[0])
            broken = &devices[i];
        else if (devices[i].name[0] && matches(&devices[i], request->choice))
            software = &devices[i];
    }
    const struct pt_device *card = pt_device_unusable_card(devices, count);
    if (software && card)
        pt_fail(err, PT_NO_DEVICE,
                "a hardware GPU is required: %s; mend its driver, or leave out --require-gpu",
                card->problem);
    else if (software)
        pt_fail(err, PT_NO_DEVICE,
                "a hardware GPU is required, but %s is a software renderer; install the GPU's EGL "
                "driver, or leave out --require-gpu",
                software->name);
    else if (request->choice && !(broken && pt_device_index(request->choice) >= 0))
        pt_fail(err, PT_NO_DEVICE, "there is no usable device \"%s\"; see \"proctex devices\"",
                request->choice);
    else
        pt_fail(err, PT_NO_DEVICE,
                "no usable OpenGL 4.5 device: %s; install or update your GPU's EGL driver, or the "
                "packages libegl-mesa0 and libgl1-mesa-dri for software rendering",
                broken ? broken->problem : "EGL finds no driver");
}

struct pt_device *pt_device_choose(struct pt_device *devices, int count,
                                   const struct pt_device_request *request,
                                   const struct pt_device_opener *opener, struct pt_error *err)
{
    long index = pt_device_index(request->choice);
    for (int round = 0; round < 2; round++) {
        bool software = round == 1;
        for (struct pt_device *device = devices; device < devices + count; device++) {
            if (device->software != software || (index >= 0 && device->index != index) ||
                device->problem[0] || !opener->open(opener->context, device))
                continue;
            /* Opening may have shown it to be software; then its turn comes in the next round. */
            if (device->software == software && matches(device, request->choice) &&
                !(software && request->require_hardware))
                return device;
            opener->close(opener->context);
        }
    }
    explain(devices, count, request, err);
    return NULL;
}
