/* Embers whose heat is carried upward and cooled, after Greg James, "Operations for
 * Hardware-Accelerated Procedural Texture Animation" (2001). Curl noise (Bridson, Hourihan and
 * Nordenstam, 2007) stirs the air, and cooling that comes in rising patches cuts out the tongues.
 */
#include "graph/cycle.h"
#include "graph/keys.h"
#include "graph/unstepped.h"

struct fire {
    struct pt_input embers;
    float bed[2], intensity, speed, wind, turbulence, frequency, cooling;
    struct pt_ramp colors;
    float smoke, smoke_fade, smoke_color[4];

    struct pt_pair state;
    struct pt_texture *flow;
};

static const struct pt_param params[] = {
    PT_INPUT(struct fire, embers, .absent = "an even bed",
             .help = "white burns; it is stretched over the image"),
    PT_FLOATS(struct fire, bed, .keyed = true, .absent = "[0.7, 0.16], or 1 with embers",
              .min = 0.01, .max = 1, .unit = "of the image",
              .help =
                  "the width and height of the patch at the bottom that burns; 1 sets no bound"),
    PT_FLOAT(struct fire, intensity, .keyed = true, .def = "1", .min = 0, .max = 100,
             .help = "the heat of a white ember"),
    PT_FLOAT(struct fire, speed, .keyed = true, .def = "0.75", .min = 0.01, .max = 20,
             .unit = "image heights a second", .help = "how fast the flames rise"),
    PT_FLOAT(struct fire, wind, .keyed = true, .def = "0", .min = -20, .max = 20,
             .unit = "image heights a second", .help = "to the right"),
    PT_FLOAT(struct fire, turbulence, .keyed = true, .def = "0.42", .min = 0, .max = 4,
             .help = "the speed of the eddies, beside that of the flames"),
    PT_FLOAT(struct fire, frequency, .def = "7", .min = 1, .max = 64,
             .unit = "eddies to an image height", .help = "more makes narrower tongues"),
    PT_FLOAT(struct fire, cooling, .keyed = true, .def = "1.4", .min = 0.01, .max = 100,
             .unit = "heat a second", .help = "more makes lower flames"),
    PT_RAMP(struct fire, colors,
            .def = "[[0.02, \"#b0200000\"], [0.14, \"#e04600b8\"], [0.33, \"#ff7208\"], [0.6, "
                   "\"#ffb62e\"], "
                   "[0.85, \"#ffe47a\"], [1, \"#fff8d8\"]]",
            .help = "the flame's colour and alpha at each heat"),
    PT_FLOAT(struct fire, smoke, .keyed = true, .def = "1.2", .min = 0, .max = 100,
             .help = "how thick the smoke is"),
    PT_FLOAT(struct fire, smoke_fade, .keyed = true, .def = "1", .min = 0.01, .max = 100,
             .unit = "a second", .help = "how fast it thins"),
    PT_COLOR(struct fire, smoke_color, .keyed = true, .def = "\"#625c58\"", .help = "its colour"),
    {0},
};

enum { COLOR, HEAT, MOTION };

static const struct pt_port ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "flame over smoke, with alpha"},
    [HEAT] = {"heat", PT_VALUE_IMAGE, "from 0 to 1"},
    [MOTION] = {"motion", PT_VALUE_IMAGE, "motion vectors"},
    {0},
};

static struct pt_texture_desc flow_desc(const struct pt_node *node)
{
    /* Enough for the finest octave to look smooth. */
    const double texels_per_eddy = 24;
    const struct fire *fire = node->state;
    double share = fmin(1, texels_per_eddy * fire->frequency / node->size[1]);
    return (struct pt_texture_desc){(int)ceil(node->size[0] * share),
                                    (int)ceil(node->size[1] * share), .format = PT_RGBA32F};
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct fire *fire = node->state;
    if (!pt_node_given(node, fire->bed)) {
        fire->bed[0] = fire->embers.node ? 1 : 0.7F;
        fire->bed[1] = fire->embers.node ? 1 : 0.16F;
    }
    /* Air has left the image, or cooled and cleared, well within this. */
    double seconds = fminf(3 / fire->speed, 4 / fire->cooling + 6 / fire->smoke_fade);
    node->settle = (int64_t)ceil(seconds / node->graph->clock.dt);
    struct pt_texture_desc flow = flow_desc(node);
    int port_bytes = 16 * node->wanted[COLOR] + 4 * node->wanted[HEAT] + 16 * node->wanted[MOTION];
    node->memory.kept = port_bytes * pt_node_texels(node) + 16.0 * flow.width * flow.height;
    pt_warn_if_unstepped(node, 2);
    return true;
}

/* No component of the air's velocity is let past this, in image heights a second. */
static double fastest(const struct pt_node *node)
{
    const struct fire *fire = node->state;
    return pt_keys_peak(node, &fire->speed) * (1.5 + 1.5 * pt_keys_peak(node, &fire->turbulence)) +
           fabsf(pt_keys_peak(node, &fire->wind));
}

static bool stir(struct pt_node *node, struct pt_error *err)
{
    const struct fire *fire = node->state;
    double cells = (double)pt_keys_peak(node, &fire->speed) * fire->frequency;
    struct pt_cycle risen = pt_cycle_at(node, 0.42 * cells),
                    changed = pt_cycle_at(node, 0.25 * cells);
    return pt_node_run(
        node,
        &(struct pt_pass){
            .shader = "fire/flow.frag",
            .targets = {fire->flow},
            .bindings = PT_BINDINGS(PT_SET("grid", fire->flow->width, fire->flow->height),
                                    PT_SET("travel", risen.done, changed.done),
                                    PT_SET("cycle", risen.length, changed.length)),
        },
        err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct fire *fire = node->state;
    struct pt_texture_desc flow = flow_desc(node);
    return pt_node_pair(node, PT_RG32F, &fire->state, err) &&
           (fire->flow = pt_texture_create(node->graph->gpu, node->arena, &flow, err)) &&
           stir(node, err);
}

static bool run(struct pt_node *node, const char *shader, const char *defines,
                struct pt_texture *target, struct pt_error *err)
{
    const struct fire *fire = node->state;
    /* Smoke spreads along another line in each step. */
    double turn = 2.4 * (double)(pt_node_phase(node) % PT_LONGEST_CYCLE);
    return pt_node_run(
        node,
        &(struct pt_pass){
            .shader = shader,
            .defines = defines,
            .targets = {target},
            .bindings =
                PT_BINDINGS(PT_TEXTURE("state", fire->state.front, PT_LINEAR | PT_ZERO_BORDER),
                            PT_TEXTURE("flow", fire->flow, PT_LINEAR),
                            PT_SET("fastest", fastest(node)), PT_SET("line", cos(turn), sin(turn))),
        },
        err);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct fire *fire = node->state;
    return stir(node, err) && run(node, "fire/step.frag", NULL, fire->state.back, err) &&
           pt_swap(&fire->state);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    static const struct {
        const char *define;
        int channels;
        enum pt_image_kind kind;
    } forms[] = {
        [COLOR] = {"COLOR", 4, PT_IMAGE_LIGHT},
        [HEAT] = {"HEAT", 1, PT_IMAGE_DATA},
        [MOTION] = {"MOTION", 3, PT_IMAGE_MOTION},
    };
    struct pt_texture *target =
        pt_node_image(node, port, forms[port].channels, forms[port].kind, err);
    node->values[MOTION].image.reach =
        (float)(fastest(node) * node->graph->clock.dt * node->size[1] / node->size[0]);
    return target && run(node, "fire/show.frag", forms[port].define, target, err);
}

const struct pt_node_type pt_fire = {
    .name = "fire",
    .summary = "flames that rise from embers and thin into smoke",
    .description =
        "It starts cold, and is fully alight after about two seconds. It looks the same at "
        "any size; the fewer seconds a step lasts, the smoother it is.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct fire),
    .texel_bytes = 2 * 8,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
