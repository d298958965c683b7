#include "gpu/egl.h"

#include "base/loaded.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* Newer than libepoxy 1.5. */
#ifndef EGL_RENDERER_EXT
#define EGL_RENDERER_EXT 0x335F
#endif
#ifndef EGL_DRM_RENDER_NODE_FILE_EXT
#define EGL_DRM_RENDER_NODE_FILE_EXT 0x3377
#endif

static bool has_word(const char *words, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = words; at && (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

/* libepoxy aborts on a missing library, so look first. */
static bool find_libraries(struct pt_error *err)
{
    if (!epoxy_has_egl())
        return pt_fail(err, PT_NO_DEVICE,
                       "cannot load libEGL.so.1; install the packages libegl1 and libegl-mesa0");
    if (!dlopen("libOpenGL.so.0", RTLD_LAZY) && !dlopen("libGL.so.1", RTLD_LAZY))
        return pt_fail(err, PT_NO_DEVICE,
                       "cannot load libOpenGL.so.0; install the package libopengl0");
    return true;
}

static void list_devices(struct pt_egl *egl)
{
    EGLint count = 0;
    if (!eglQueryDevicesEXT(PT_MAX_DEVICES - 1, egl->handles, &count))
        return;
    for (egl->count = 0; egl->count < count; egl->count++) {
        EGLDeviceEXT handle = egl->handles[egl->count];
        const char *extensions = eglQueryDeviceStringEXT(handle, EGL_EXTENSIONS);
        EGLAttrib cuda = -1;
        if (has_word(extensions, "EGL_NV_device_cuda"))
            eglQueryDeviceAttribEXT(handle, EGL_CUDA_DEVICE_NV, &cuda);
        egl->devices[egl->count] = (struct pt_device){
            .index = egl->count,
            .software = has_word(extensions, "EGL_MESA_device_software"),
            .cuda_index = (int)cuda,
        };
    }
}

bool pt_egl_start(struct pt_egl *egl, struct pt_error *err)
{
    if (!find_libraries(err))
        return false;
    const char *offered = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    if (!has_word(offered, "EGL_EXT_platform_base"))
        return true;
    if (has_word(offered, "EGL_EXT_platform_device") &&
        has_word(offered, "EGL_EXT_device_enumeration") &&
        has_word(offered, "EGL_EXT_device_query"))
        list_devices(egl);

    /* The surfaceless platform comes last, since beside an NVIDIA card it may silently be software.
     * It adds nothing when Mesa has listed its own devices, of which software is always one. */
    bool mesa_listed = false;
    for (int i = 0; i < egl->count; i++)
        mesa_listed |= egl->devices[i].software;
    if (!mesa_listed && has_word(offered, "EGL_MESA_platform_surfaceless")) {
        egl->handles[egl->count] = NULL;
        egl->devices[egl->count] = (struct pt_device){.index = egl->count, .cuda_index = -1};
        egl->count++;
    }
    return true;
}

static const char *ask_device(EGLDeviceEXT handle, const char *extension, EGLint name)
{
    bool offered = handle && has_word(eglQueryDeviceStringEXT(handle, EGL_EXTENSIONS), extension);
    return offered ? eglQueryDeviceStringEXT(handle, name) : NULL;
}

const char *pt_egl_model(const struct pt_egl *egl, int index)
{
    return ask_device(egl->handles[index], "EGL_EXT_device_query_name", EGL_RENDERER_EXT);
}

const char *pt_egl_node(const struct pt_egl *egl, int index)
{
    EGLDeviceEXT handle = egl->handles[index];
    const char *node =
        ask_device(handle, "EGL_EXT_device_drm_render_node", EGL_DRM_RENDER_NODE_FILE_EXT);
    return node ? node : ask_device(handle, "EGL_EXT_device_drm", EGL_DRM_DEVICE_FILE_EXT);
}

static EGLContext create_context(EGLDisplay display)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_DONT_CARE, EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT, EGL_NONE};
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint found = 0;
    if (!has_word(eglQueryString(display, EGL_EXTENSIONS), "EGL_KHR_no_config_context") &&
        !(eglChooseConfig(display, wanted, &config, 1, &found) && found))
        return EGL_NO_CONTEXT;
    EGLint attributes[][2] = {
        {EGL_CONTEXT_MAJOR_VERSION, 4},
        {EGL_CONTEXT_MINOR_VERSION, 5},
        {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE},
        {EGL_NONE},
    };
    /* Not every driver can make a user's stray fetch harmless, or tell of a reset. */
    EGLContext context = EGL_NO_CONTEXT;
    for (int count = 5; !context && count >= 3; count--) {
        attributes[count][0] = EGL_NONE;
        context = eglCreateContext(display, config, EGL_NO_CONTEXT, *attributes);
    }
    return context;
}

/* Returns what is wrong with the device, or NULL. */
static const char *make_current(struct pt_egl *egl, EGLDeviceEXT handle)
{
    EGLenum platform = handle ? EGL_PLATFORM_DEVICE_EXT : EGL_PLATFORM_SURFACELESS_MESA;
    egl->display = eglGetPlatformDisplayEXT(platform, handle, NULL);
    if (!egl->display || !eglInitialize(egl->display, NULL, NULL))
        return "its driver does not start";
    if (!eglBindAPI(EGL_OPENGL_API) || !(egl->context = create_context(egl->display)))
        return "it does not offer OpenGL 4.5 core";
    if (!eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl->context))
        return "it cannot work without a window";
    return epoxy_gl_version() < 45 ? "its OpenGL is older than 4.5" : NULL;
}

bool pt_egl_open(void *context, struct pt_device *device)
{
    struct pt_egl *egl = context;
    const char *problem = make_current(egl, egl->handles[device->index]);
    if (problem) {
        snprintf(device->problem, sizeof device->problem, "device %d was found, but %s",
                 device->index, problem);
        pt_egl_close(egl);
        return false;
    }
    snprintf(device->name, sizeof device->name, "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(device->version, sizeof device->version, "%s", (const char *)glGetString(GL_VERSION));
    device->software |= strstr(device->name, "llvmpipe") || strstr(device->name, "softpipe");
    return true;
}

static void note_path(void *path, const char *library)
{
    snprintf(path, PATH_MAX, "%s", library);
}

/* Mesa unloads its driver with the display, and so loses what the driver's globals point to. That
 * takes time, and leak checkers can no longer tell whose memory it was. */
static void keep_driver_loaded(void)
{
    char path[PATH_MAX] = "";
    pt_each_library("*_dri.so", note_path, path);
    if (path[0])
        dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
}

void pt_egl_close(void *context)
{
    struct pt_egl *egl = context;
    keep_driver_loaded();
    if (egl->context) {
        eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(egl->display, egl->context);
    }
    if (egl->display)
        eglTerminate(egl->display);
    egl->context = EGL_NO_CONTEXT;
    egl->display = EGL_NO_DISPLAY;
}
