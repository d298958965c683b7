#include "base/limits.h"
#include "nodes/volumes/field.h"
#include "nodes/volumes/own_names.h"

struct density {
    struct pt_user_code code;
    int resolution[3];

    const char *defines;
    struct pt_volume volume;
};

static const struct pt_param params[] = {
    PT_USER_CODE_PARAMS,
    PT_INTS(struct density, resolution, .def = "96", .min = 2, .max = PT_MAX_VOLUME_SIDE,
            .unit = "samples",
            .help = "along X, Y and Z; the outer ones lie on the faces of the cube from -1 to 1"),
    {0},
};

static const struct pt_port ports[] = {{"volume", PT_VALUE_VOLUME, "positive is solid"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    static const char *const libraries[] = {"lib/hash.glsl", "lib/noise.glsl", "lib/stone.glsl",
                                            "lib/volume.glsl", NULL};
    struct density *density = node->state;
    const int *samples = density->resolution;
    density->volume = (struct pt_volume){.box = {{-1, -1, -1}, {1, 1, 1}},
                                         .samples = {samples[0], samples[1], samples[2]}};
    if (!pt_volume_offer(node, 0, &density->volume, density->resolution, err) ||
        !pt_user_code_prepare(node, &density->code, "float density(vec3 p)", err))
        return false;
    node->animated = pt_user_code_mentions(&density->code, "iTime") ||
                     pt_user_code_mentions(&density->code, "iFrame");
    return pt_own_names_free(node->arena, &density->code, libraries, &density->defines, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct density *density = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    return pt_field_fill(node, &density->volume,
                         &(struct pt_pass){
                             .shader = "volumes/density.comp",
                             .defines = density->defines,
                             .code = &density->code.source,
                             .bindings = PT_BINDINGS(
                                 PT_SET("iSeed", node->seed), PT_SET("iFrame", (double)clock->step),
                                 PT_SET("iTime", (double)clock->step * clock->dt)),
                             .look_up = pt_user_code_look_up,
                             .context = &density->code,
                         },
                         (struct pt_field_work){.cost = 1}, err);
}

const struct pt_node_type pt_density = {
    .name = "density",
    .summary = "a volume from your own GLSL",
    .description =
        "The code defines float density(vec3 p), positive in the solid, and may use the uint "
        "iSeed, iTime and iFrame. At hand are float noise(vec3 p, uint seed), float fbm(vec3 p, "
        "int octaves, uint seed), vec2 cells(vec3 p, uint seed), and float strata, facets and "
        "cracks, "
        "which take what noise does. A function or global of your own with one of the library's "
        "names replaces it, and the library's is then proctex_NAME. NaN is an error. On llvmpipe, "
        "loops stop silently after about 65,000 rounds in one sample.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct density),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
