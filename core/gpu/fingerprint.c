#include "gpu/fingerprint.h"

#include "base/file.h"
#include "base/glob.h"
#include "base/loaded.h"
#include "gpu/choice.h"
#include "gpu/egl.h"

#include <fnmatch.h>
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
    static const char *const compilers[] = {"dri/*_dri.so", "libgallium*.so", "libvulkan_*.so",
                                            "libLLVM*.so.*"};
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

/* Mesa takes any of its driconf options from a variable of that name, which is in lower case. */
static bool steers_driver(const char *variable)
{
    static const char *const steering[] = {
        "MESA_*",    "GALLIUM_*", "GALLIVM_*", "LIBGL_*",     "LP_*",      "LVP_*",
        "ST_*",      "NIR_*",     "TGSI_*",    "DRAW_*",      "DRI_PRIME", "SOFTPIPE_*",
        "ZINK_*",    "VK_*",      "AMD_*",     "ACO_*",       "RADV_*",    "RADEON*",
        "R600_*",    "INTEL_*",   "NOUVEAU_*", "NVK_*",       "NV50_*",    "D3D12_*",
        "VIRGL_*",   "__GL_*",    "__NV_*",    "*glsl_*",     "force_*",   "allow_*",
        "disable_*", "ignore_*",  "mesa_*",    "vs_*",        "pp_*",      "radeonsi_*",
        "intel_*",   "gles_*",    "*_trig",    "transcode_*", "*_shader*", "*_texture*",
        "*_depth*",  "lower_*",   "do_dce_*"};
    /* These change only its speed, or what it keeps and tells. */
    static const char *const harmless[] = {"*_CACHE*", "*_THREAD*",  "*_LOG_*",    "*_CAPTURE_PATH",
                                           "*_DUMP*",  "MESA_DEBUG", "LIBGL_DEBUG"};
    char name[128];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(variable, "="), variable);
    bool steers = false;
    for (size_t i = 0; !steers && i < PT_COUNT(steering); i++)
        steers = !fnmatch(steering[i], name, 0);
    for (size_t i = 0; steers && i < PT_COUNT(harmless); i++)
        steers = fnmatch(harmless[i], name, 0) != 0;
    return steers;
}

/* Those options may come from files too. */
static void add_settings(struct pt_sha256 *hash)
{
    const char *folder = getenv("DRIRC_CONFIGDIR");
    struct pt_arena scratch = {0};
    struct pt_texts variables = {0}, files = {0};
    struct pt_error unreadable;
    for (char **variable = environ; *variable; variable++)
        if (steers_driver(*variable))
            pt_texts_add(&scratch, &variables, *variable, &unreadable);
    pt_texts_sort(&variables);
    for (size_t i = 0; i < variables.count; i++)
        pt_sha256_add_text(hash, variables.items[i]);
    const char *patterns[] = {
        pt_format(&scratch, &unreadable, "%s/*.conf", folder ? folder : "/usr/share/drirc.d"),
        "/etc/drirc", pt_path_from_home(&scratch, "~/.drirc", &unreadable)};
    for (size_t i = 0; i < PT_COUNT(patterns); i++)
        if (patterns[i])
            pt_glob(&scratch, patterns[i], &files, &unreadable);
    for (size_t i = 0; i < files.count; i++)
        pt_sha256_add_text(hash, pt_digest_file(files.items[i]).hex);
    pt_arena_clear(&scratch);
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
    add_settings(&hash);
    return pt_sha256_end(&hash);
}
