/* Illumination maps, after Miller and Hoffman, "Illumination and Reflection Maps" (1984): all the
 * light that reaches a surface, tabulated by its normal or by the reflected direction. */
#include "graph/parts.h"

enum {
    MAX_LIGHTS = 1024,
    FEWEST_ROWS = 24,   /* of patches */
    WIDEST_PATCH = 128, /* in texels of the panorama, to stay within llvmpipe's loop limit */
    SMALLEST_FACE = 32, /* of the filtered panorama */
};

struct light {
    bool on;
    float direction[3], color[4], intensity;
};

struct light_cube {
    struct pt_input input;
    float intensity, azimuth;
    struct pt_list lights;
    float ambient_color[4], power;
    int resolution;

    struct pt_buffer *buffer;
    int count;
};

static const struct pt_param light_params[] = {
    PT_FLOATS(struct light, direction, .keyed = true, .def = "[0.5, 0.7, 0.5]", .min = -1e6,
              .max = 1e6, .help = "toward the light, with +Y up; its length does not matter"),
    PT_COLOR(struct light, color, .keyed = true, .def = "\"#ffffff\"", .help = "its colour"),
    PT_FLOAT(struct light, intensity, .keyed = true, .def = "1", .min = 0, .max = 1e4,
             .help = "scales it"),
    {0},
};

static const struct pt_param params[] = {
    PT_INPUT(struct light_cube, input, .absent = "none", .reading = PT_AS_LIGHT,
             .help = "an equirectangular panorama, with +Y at the top and -Z in the middle"),
    PT_FLOAT(struct light_cube, intensity, .keyed = true, .def = "1", .min = 0, .max = 1e4,
             .help = "scales the panorama"),
    PT_FLOAT(struct light_cube, azimuth, .keyed = true, .def = "0", .min = -360, .max = 360,
             .unit = "degrees", .help = "turns the panorama anticlockwise, seen from above"),
    PT_LIST(struct light_cube, lights, .absent = "a sun and a blue fill, or none with a panorama",
            .max = MAX_LIGHTS,
            .item = PT_ITEM(struct light, .type = PT_PARAM_GROUP, .fields = light_params),
            .help = "directional lights"),
    PT_COLOR(struct light_cube, ambient_color, .keyed = true, .def = "\"#000000\"",
             .help = "light from all around"),
    PT_FLOAT(struct light_cube, power, .keyed = true, .def = "64", .min = 1, .max = 8192,
             .help = "the Phong exponent of the specular cube; more is glossier"),
    PT_INT(struct light_cube, resolution, .def = "64", .min = 1, .max = 2048, .unit = "texels",
           .help = "the side of a face"),
    {0},
};

enum { DIFFUSE, SPECULAR, SKY };

static const struct pt_port ports[] = {
    [DIFFUSE] = {"diffuse", PT_VALUE_IMAGE,
                 "a cube of the light on a white surface, by its normal"},
    [SPECULAR] = {"specular", PT_VALUE_IMAGE, "a cube of highlights, by the reflected direction"},
    [SKY] = {"sky", PT_VALUE_IMAGE, "a cube of the panorama and the ambient light, unblurred"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    static const struct light daylight[] = {
        {true, {0.5F, 0.7F, 0.5F}, {1, 0.9F, 0.75F}, 0.9F},
        {true, {-0.5F, 0.5F, -0.6F}, {0.4F, 0.6F, 1}, 0.3F},
    };
    struct light_cube *cube = node->state;
    node->size[0] = 6 * cube->resolution;
    node->size[1] = cube->resolution;
    int wanted = node->wanted[DIFFUSE] + node->wanted[SPECULAR] + node->wanted[SKY];
    node->memory.kept = 16 * PT_MAX(wanted - 1, 0) * pt_node_texels(node);
    if (!cube->input.node && !pt_node_given(node, &cube->lights)) {
        cube->lights.count = PT_COUNT(daylight);
        cube->lights.items = pt_copy(node->arena, daylight, 1, sizeof daylight, err);
        return cube->lights.items != NULL;
    }
    const struct light *lights = cube->lights.items;
    for (int i = 0; i < cube->lights.count; i++)
        if (lights[i].on && pt_length(pt_vector(lights[i].direction)) == 0)
            return pt_refuse(err, pt_node_place(node, lights[i].direction),
                             "a light's direction is zero; point it toward the light, such as "
                             "[0, 1, 0] for overhead");
    return true;
}

static bool pack_lights(struct pt_node *node, struct pt_error *err)
{
    struct light_cube *cube = node->state;
    const struct light *lights = cube->lights.items;
    /* A direction and a colour for each, and room for one more, as no buffer may be empty. */
    size_t length = 2 * ((size_t)cube->lights.count + 1);
    pt_free(cube->buffer);
    cube->count = 0;
    struct pt_vec4 *packed = PT_NEW(node->arena, struct pt_vec4, length, err), *next = packed;
    if (!packed)
        return false;
    for (int i = 0; i < cube->lights.count; i++) {
        if (!lights[i].on)
            continue;
        struct pt_vec3 toward = pt_normalize(pt_vector(lights[i].direction));
        const float *color = lights[i].color, scale = lights[i].intensity;
        *next++ = (struct pt_vec4){toward.x, toward.y, toward.z, 0};
        *next++ = (struct pt_vec4){color[0] * scale, color[1] * scale, color[2] * scale, 0};
        cube->count++;
    }
    cube->buffer =
        pt_buffer_create(node->graph->gpu, node->arena, length * sizeof *packed, packed, err);
    pt_free(packed);
    return cube->buffer != NULL;
}

static struct pt_binding panorama_of(const struct pt_node *node)
{
    const struct pt_input *input = &((const struct light_cube *)node->state)->input;
    return (struct pt_binding)PT_TEXTURE(
        "panorama", input->node ? input->value.image.texture : node->graph->black,
        PT_LINEAR | PT_WRAP_X);
}

/* Of each of this many texels, which between them sample all of the panorama. */
static double sample_cost(const struct pt_texture *panorama, double texels)
{
    return 10 * fmax((double)panorama->width * panorama->height / texels, 1);
}

/* A cube of the panorama under a lobe. The lobe is about 1 / sqrt(exponent) radians wide, and the
 * patches and the cube's texels need only be a fraction of that. */
static const struct pt_texture *filter_panorama(struct pt_node *node, struct pt_arena *scratch,
                                                double exponent, struct pt_error *err)
{
    const struct pt_texture *panorama = panorama_of(node).texture;
    int rows = pt_divide_up(PT_MAX(panorama->width / 2, panorama->height), WIDEST_PATCH);
    rows = PT_MAX(PT_MAX(rows, FEWEST_ROWS), (int)ceil(2 * PT_PI * sqrt(exponent)));
    int side = PT_MIN(node->size[1], PT_MAX(SMALLEST_FACE, (int)ceil(8 * sqrt(exponent))));

    struct pt_gpu *gpu = node->graph->gpu;
    struct pt_pair patches;
    struct pt_texture *filtered = pt_texture_create(
        gpu, scratch, &(struct pt_texture_desc){6 * side, side, .format = PT_RGBA32F}, err);
    bool ok = filtered &&
              pt_pair_create(gpu, scratch,
                             &(struct pt_texture_desc){2 * rows, rows, .format = PT_RGBA32F},
                             &patches, err) &&
              pt_run_in_bands(
                  node,
                  &(struct pt_pass){
                      .shader = "lighting/patches.frag",
                      .targets = {patches.front, patches.back},
                      .bindings = PT_BINDINGS(panorama_of(node), PT_SET("grid", 2 * rows, rows)),
                  },
                  sample_cost(panorama, 2.0 * rows * rows), err);
    for (int face = 0; ok && face < 6; face++)
        ok = pt_progress(node->graph->monitor, "filtering the panorama", face / 6.0, err) &&
             pt_node_run(node,
                         &(struct pt_pass){
                             .shader = "lighting/lobe.frag",
                             .targets = {filtered},
                             .area = {face * side, 0, side, side},
                             .bindings = PT_BINDINGS(PT_TEXTURE("energy", patches.front, 0),
                                                     PT_TEXTURE("direction", patches.back, 0),
                                                     PT_SET("strip", 6 * side, side),
                                                     PT_SET("exponent", exponent)),
                         },
                         err);
    return ok ? filtered : NULL;
}

static bool draw_lighting(struct pt_node *node, struct pt_texture *target, double exponent,
                          struct pt_error *err)
{
    const struct light_cube *cube = node->state;
    struct pt_arena scratch = {0};
    const struct pt_texture *filtered =
        cube->input.node ? filter_panorama(node, &scratch, exponent, err) : node->graph->black;
    struct pt_pass pass = {
        .shader = "lighting/lights.frag",
        .targets = {target},
        .bindings = PT_BINDINGS(PT_TEXTURE("filtered", filtered, PT_LINEAR),
                                PT_BUFFER("lights", cube->buffer), PT_SET("count", cube->count),
                                PT_SET("exponent", exponent)),
    };
    bool ok = filtered && pt_run_in_bands(node, &pass, 5 + 2 * cube->count, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct light_cube *cube = node->state;
    if (cube->input.value.image.cube)
        return pt_refuse(err, cube->input.place,
                         "\"%s\" is a cube map; give an equirectangular panorama",
                         cube->input.reference);
    node->values[port].image.cube = true;
    struct pt_texture *target = pt_node_image(node, port, 3, PT_IMAGE_LIGHT, err);
    if (!target || !pack_lights(node, err))
        return false;
    if (port != SKY)
        return draw_lighting(node, target, port == DIFFUSE ? 1 : cube->power, err);
    struct pt_binding panorama = panorama_of(node);
    struct pt_pass pass = {"lighting/sky.frag", .targets = {target},
                           .bindings = PT_BINDINGS(panorama)};
    return pt_run_in_bands(node, &pass, sample_cost(panorama.texture, pt_node_texels(node)), err);
}

const struct pt_node_type pt_light_cube = {
    .name = "light_cube",
    .summary = "diffuse and specular lighting as cube maps",
    .description =
        "A light adds its colour times max(0, N.L) to the diffuse cube, and times max(0, R.L) to "
        "the power to the specular one. The panorama adds its mean under the same lobes, summed "
        "over the whole sphere without random sampling, so an even sky keeps its brightness and a "
        "small sun leaves no speckles. Values may pass 1. A cube is six faces in a row: +X, -X, "
        "+Y, -Y, +Z, -Z, each as OpenGL has it.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct light_cube),
    .sizing = PT_SIZE_OTHER,
    .texel_bytes = 16,
    .prepare = prepare,
    .produce = produce,
};
