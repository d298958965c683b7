/* Attaches shaders/render/rock.frag to a mesh. */
#include "graph/volume.h"
#include "imaging/swatch.h"
#include "render/context.h"
#include "scene/flatten.h"

#include <stdio.h>

enum { RIPPLE_PERIOD = 4 }; /* as in render/wet.glsl */

static const float RIPPLES_TO_A_TILE = 28;
static const float STONE_DEPTH = 0.12F, MOSS_DEPTH = 0.06F; /* of a height of 1, in tiles */

/* A tiling material. Its images are generated unless they are given. */
struct coat {
    bool on;
    struct pt_input color, height;
    struct pt_ramp colors;
    float cover, scale;

    struct pt_texture *packed[2]; /* as render/rock_pack.frag makes them */
    uint64_t stamps[2];           /* of the inputs that they were packed from */
};

struct wet {
    bool on;
    float darkening, roughness, ripples, speed;
};

struct rock_material {
    struct pt_input mesh, wetness;
    struct coat stone, moss;
    struct wet wet;
    float scale, bump, grain, displacement, variation, roughness;
    int resolution;
    struct pt_procedural procedural;
    struct pt_scene scene;
};

// clang-format off
#define COAT_PARAMS(usual_colors) \
    PT_INPUT(struct coat, color, .absent = "generated", .reading = PT_AS_LIGHT, \
             .help = "a square image that tiles"), \
    PT_INPUT(struct coat, height, .absent = "generated", .help = "from 0 to 1, to go with it"), \
    PT_RAMP(struct coat, colors, .def = (usual_colors), .help = "of a generated one, dark first")
// clang-format on

static const struct pt_param stone_params[] = {
    COAT_PARAMS("[\"#54514e\", \"#77736c\", \"#938d82\", \"#a69a86\", \"#c4bcae\"]"),
    {0},
};

static const struct pt_param moss_params[] = {
    COAT_PARAMS("[\"#1c2010\", \"#36421c\", \"#52652a\", \"#78883a\", \"#aab262\"]"),
    PT_FLOAT(struct coat, cover, .keyed = true, .def = "0.5", .min = 0, .max = 1,
             .help = "how far it spreads from the ledges that face the sky"),
    PT_FLOAT(struct coat, scale, .def = "0.3", .min = 0.001, .max = 1000,
             .help = "the width of its image beside the stone's"),
    {0},
};

static const struct pt_param wet_params[] = {
    PT_FLOAT(struct wet, darkening, .keyed = true, .def = "0.68", .min = 0, .max = 1,
             .help = "the share of the colour that is lost"),
    PT_FLOAT(struct wet, roughness, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "of the water's film"),
    PT_FLOAT(struct wet, ripples, .keyed = true, .def = "0.5", .min = 0, .max = 4,
             .help = "how steep they are"),
    PT_FLOAT(struct wet, speed, .fixed = PT_IS_RATE, .def = "0.2", .min = 0, .max = 1000,
             .unit = "tiles a second",
             .help = "at which they drift down; in a loop, the nearest that repeats"),
    {0},
};

static const struct pt_param params[] = {
    PT_INPUT(struct rock_material, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "it needs no UVs; its vertex colours count as occlusion"),
    PT_FLOAT(struct rock_material, scale, .absent = "the mesh's width", .min = 1e-9, .max = 1e9,
             .unit = "mesh units", .help = "the width of a tile of the stone's image"),
    PT_GROUP(struct rock_material, stone, .def = "{}", .fields = stone_params,
             .help = "the bare rock's images"),
    PT_GROUP(struct rock_material, moss, .def = "{}", .fields = moss_params,
             .help = "what grows on it; false for nothing"),
    PT_INT(struct rock_material, resolution, .def = "768", .min = 4, .max = 4096, .unit = "texels",
           .help = "at which the images are generated or resampled"),
    PT_FLOAT(struct rock_material, bump, .keyed = true, .def = "1.2", .min = 0, .max = 10,
             .help = "how far the heights tilt the normal"),
    PT_FLOAT(struct rock_material, grain, .keyed = true, .def = "0.6", .min = 0, .max = 4,
             .help = "the strength of a finer copy of the stone's bumps and grain"),
    PT_FLOAT(struct rock_material, displacement, .def = "0.03", .min = 0, .max = 1, .unit = "tiles",
             .help = "how deep the relief seems, from a height of 0 to 1"),
    PT_FLOAT(struct rock_material, variation, .keyed = true, .def = "0.15", .min = 0, .max = 1,
             .help = "the share by which broad stains change the colour"),
    PT_FLOAT(struct rock_material, roughness, .keyed = true, .def = "0.6", .min = 0, .max = 1,
             .help = "of dry stone, before its bumps widen the highlights"),
    PT_INPUT(struct rock_material, wetness, .absent = "dry", .takes = PT_VALUE_VOLUME,
             .help = "from 0 for dry to 1 for running wet"),
    PT_GROUP(struct rock_material, wet, .def = "{}", .fields = wet_params,
             .help = "how wet rock looks"),
    {0},
};

static const struct pt_port ports[] = {
    {"mesh", PT_VALUE_MESH, "with the material, for a render or a bake_material"},
    {0},
};

static bool is_wet(const struct rock_material *rock)
{
    return rock->wetness.node && rock->wet.on;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct rock_material *rock = node->state;
    if (!rock->stone.on)
        return pt_refuse(err, pt_node_place(node, &rock->stone),
                         "\"stone\" cannot be turned off; leave it out for the usual stone");
    node->size[0] = node->size[1] = rock->resolution;
    node->animated = is_wet(rock) && rock->wet.speed > 0;
    node->settle = 0;
    /* Each coat is two images of four bytes a texel, with their mips. */
    node->memory.kept = (1 + rock->moss.on) * 2 * 4 * 1.25 * pt_node_texels(node);
    return true;
}

/* Fills in the images that were not given. */
static bool generate(struct pt_node *node, struct pt_arena *scratch, const struct coat *coat,
                     struct pt_texture *images[2], struct pt_error *err)
{
    bool moss = coat == &((struct rock_material *)node->state)->moss;
    struct pt_texture *made[2];
    for (int i = 0; i < 2; i++) {
        struct pt_texture_desc desc = {node->size[0], node->size[1],
                                       .format = i ? PT_R16F : PT_RGBA16F};
        if (!(made[i] = pt_texture_create(node->graph->gpu, scratch, &desc, err)))
            return false;
        images[i] = images[i] ? images[i] : made[i];
    }
    return pt_swatch_draw(node, moss ? PT_SWATCH_MOSS : PT_SWATCH_STONE, &coat->colors, made[0],
                          made[1], err);
}

static bool pack(struct pt_node *node, struct coat *coat, float depth, struct pt_error *err)
{
    if (!coat->on || (coat->packed[1] && coat->stamps[0] == coat->color.stamp &&
                      coat->stamps[1] == coat->height.stamp))
        return true;
    coat->stamps[0] = coat->color.stamp;
    coat->stamps[1] = coat->height.stamp;
    struct pt_texture_desc desc = {node->size[0], node->size[1], .format = PT_RGBA8,
                                   .levels = pt_full_mip_count(node->size[0], node->size[1])};
    for (int i = 0; i < 2; i++)
        if (!coat->packed[i] &&
            !(coat->packed[i] = pt_texture_create(node->graph->gpu, node->arena, &desc, err)))
            return false;
    struct pt_arena scratch = {0};
    struct pt_texture *images[] = {coat->color.value.image.texture,
                                   coat->height.value.image.texture};
    bool ok = (images[0] && images[1]) || generate(node, &scratch, coat, images, err);
    const struct pt_pass pass = {
        .shader = "render/rock_pack.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("color", images[0], PT_LINEAR | PT_WRAP),
                                PT_TEXTURE("height", images[1], PT_LINEAR | PT_WRAP),
                                PT_SET("depth", depth)),
        .targets = {coat->packed[0], coat->packed[1]},
    };
    ok = ok && pt_node_run(node, &pass, err) && pt_texture_make_mips(coat->packed[0], err) &&
         pt_texture_make_mips(coat->packed[1], err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool paint(struct pt_node *node, const struct pt_render_context *context,
                  struct pt_error *err)
{
    static const struct pt_volume dry = {.samples = {2, 2, 2}};
    const struct rock_material *rock = node->state;
    const struct pt_volume *wetness = is_wet(rock) ? rock->wetness.value.volume : &dry;
    double rate = pt_node_loop_rate(node, rock->wet.speed * RIPPLES_TO_A_TILE / RIPPLE_PERIOD);
    const unsigned smooth = PT_LINEAR | PT_MIPS | PT_WRAP;
    char defines[16];
    snprintf(defines, sizeof defines, "%s%s", rock->moss.on ? "MOSS" : "",
             is_wet(rock) ? " WET" : "");
    const struct pt_pass pass = {
        .shader = "render/rock.frag",
        .defines = defines,
        .bindings = PT_BINDINGS(
            PT_TEXTURE("stone_color", rock->stone.packed[0], smooth),
            PT_TEXTURE("stone_normal", rock->stone.packed[1], smooth),
            PT_TEXTURE("moss_color", rock->moss.packed[0], smooth),
            PT_TEXTURE("moss_normal", rock->moss.packed[1], smooth), PT_VOLUME("wetness", wetness),
            PT_SET("ripple_size", rock->scale / RIPPLES_TO_A_TILE),
            PT_SET("drift", fmod(rate * (double)pt_node_phase(node) * node->graph->clock.dt, 1))),
    };
    return pt_render_pass(context, node, &pass, err);
}

/* The middle one of the box's three sides. */
static bool choose_scale(struct rock_material *rock, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_mesh flat;
    bool ok = pt_scene_flatten(&scratch, &rock->scene, PT_FLAT_UNSPLIT, &flat, err);
    struct pt_box box = ok ? pt_mesh_bounds(&flat) : pt_box_empty();
    struct pt_vec3 sides = pt_sub(box.high, box.low);
    float middle = fmaxf(fminf(sides.x, sides.y), fminf(fmaxf(sides.x, sides.y), sides.z));
    rock->scale = middle > 0 ? middle : 1;
    pt_arena_clear(&scratch);
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct rock_material *rock = node->state;
    rock->procedural =
        (struct pt_procedural){.painter = {node, paint}, .scene_stamp = rock->mesh.stamp};
    rock->scene = *rock->mesh.value.scene;
    rock->scene.procedural = &rock->procedural;
    node->values[port].scene = &rock->scene;
    return (rock->scale > 0 || choose_scale(rock, err)) &&
           pack(node, &rock->stone, STONE_DEPTH, err) && pack(node, &rock->moss, MOSS_DEPTH, err);
}

const struct pt_node_type pt_rock_material = {
    .name = "rock_material",
    .summary = "mossy rock, dry or wet, on any mesh",
    .description =
        "Three planar projections of tiling images are blended by the normal. Up close, the eye's "
        "ray is marched through the stone's height in 10 steps and 5 of refinement, which gives "
        "parallax but leaves the outline alone. From afar, bumps too small to see widen the "
        "highlights instead. Files hold the material only after a bake_material.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct rock_material),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
