#include "gpu/fingerprint.h"

#include "base/file.h"
#include "base/glob.h"
#include "base/loaded.h"
#include "gpu/choice.h"
#include "gpu/egl.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Packages give a file the same size and time on every machine, and hashing LLVM would take longer
 * than opening a context. */
static void add_library(struct pt_sha256 *hash, const char *path)
{
    struct stat status;
    if (stat(path, &status))
        return;
    pt_sha256_add_text(hash, pt_path_name(path));
    pt_sha256_add(hash, (int64_t[]){status.st_size, status.st_mtime}, 2 * sizeof(int64_t));
}

/* Mesa loads its compilers only with a context. They lie beside its EGL library. */
static void add_driver(void *hash, const char *path)
{
    static const char *const compilers[] = {"dri/*_dri.so", "libLLVM*.so.*"};
    add_library(hash, path);
    struct pt_arena scratch = {0};
    struct pt_texts files = {0};
    struct pt_error unreadable;
    for (size_t i = 0; strstr(pt_path_name(path), "mesa") && i < PT_COUNT(compilers); i++) {
        const char *pattern = pt_path_beside(&scratch, path, compilers[i], &unreadable);
        if (pattern)
            pt_glob(&scratch, pattern, &files, &unreadable);
    }
    for (size_t i = 0; i < files.count; i++)
        add_library(hash, files.items[i]);
    pt_arena_clear(&scratch);
}

static void add_environment(struct pt_sha256 *hash)
{
    static const char *const names[] = {
        "GALLIUM_DRIVER",         "GALLIUM_OVERRIDE_CPU_CAPS", "GALLIVM_PERF",
        "LIBGL_ALWAYS_SOFTWARE",  "LIBGL_DRIVERS_PATH",        "LP_PERF",
        "LP_NATIVE_VECTOR_WIDTH", "MESA_GL_VERSION_OVERRIDE",  "MESA_LOADER_DRIVER_OVERRIDE",
    };
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        const char *value = getenv(names[i]);
        pt_sha256_add_text(hash, value ? value : "");
    }
}

/* A software renderer's rounding depends on the instructions that it may use. */
static void add_processor(struct pt_sha256 *hash)
{
    pt_sha256_add_text(hash, "software");
#ifdef __x86_64__
    const bool features[] = {__builtin_cpu_supports("sse4.1"),  __builtin_cpu_supports("avx"),
                             __builtin_cpu_supports("avx2"),    __builtin_cpu_supports("fma"),
                             __builtin_cpu_supports("avx512f"), __builtin_cpu_is("amd")};
    pt_sha256_add(hash, features, sizeof features);
#endif
}

static void add_card(struct pt_sha256 *hash, const struct pt_egl *egl, int index)
{
    static const char *const identifiers[] = {"vendor", "device"};
    const char *name = pt_egl_model(egl, index), *node = pt_egl_node(egl, index);
    pt_sha256_add_text(hash, name ? name : "hardware");
    if (!node)
        return;
    /* A card that may not be opened is passed over. */
    pt_sha256_add_text(hash, access(node, R_OK | W_OK) ? "closed" : "open");
    for (size_t i = 0; i < PT_COUNT(identifiers); i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "/sys/class/drm/%s/device/%s", pt_path_name(node),
                 identifiers[i]);
        pt_sha256_add_text(hash, pt_digest_file(path).hex);
    }
}

struct pt_digest pt_renderer_fingerprint(const struct pt_device_request *request)
{
    struct pt_sha256 hash = pt_sha256_begin();
    struct pt_egl egl = {0};
    struct pt_error no_driver; /* pt_gpu_open tells of it, if anything is to be baked */
    long index = pt_device_index(request->choice);
    if (request->choice && index < 0)
        pt_sha256_add_text(&hash, request->choice);
    pt_egl_start(&egl, &no_driver);
    for (int i = 0; i < egl.count; i++) {
        if (index >= 0 && index != i)
            continue;
        if (egl.devices[i].software || !egl.handles[i])
            add_processor(&hash);
        else
            add_card(&hash, &egl, i);
    }
    pt_each_library("libEGL*", add_driver, &hash);
    add_environment(&hash);
    return pt_sha256_end(&hash);
}
