#include "imaging/filter.h"

struct tv_noise {
    struct pt_input input;
    float strength, scanlines, jitter, fringe, bar, speed;
};

static const struct pt_param params[] = {
    PT_INPUT(struct tv_noise, input, .absent = "nothing but snow", .reading = PT_AS_LIGHT,
             .help = "the picture"),
    PT_FLOAT(struct tv_noise, strength, .keyed = true, .absent = "0.2, or 1 without an input",
             .min = 0, .max = 1, .help = "the share of snow"),
    PT_FLOAT(struct tv_noise, scanlines, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "how much darker every other row is"),
    PT_FLOAT(struct tv_noise, jitter, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .unit = "texels",
             .help = "how far rows slip sideways; several times as far in the bar"),
    PT_FLOAT(struct tv_noise, fringe, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .unit = "texels", .help = "how far red and blue lie to either side of green"),
    PT_FLOAT(struct tv_noise, bar, .keyed = true, .def = "0.4", .min = 0, .max = 1,
             .help = "the darkness of the bar that rolls down the picture"),
    PT_FLOAT(struct tv_noise, speed, .fixed = PT_IS_RATE, .def = "0.5", .min = -1000, .max = 1000,
             .unit = "images a second", .help = "how fast the bar rolls"),
    {0},
};

static const struct pt_port ports[] = {{"color", PT_VALUE_IMAGE, "with the input's alpha"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct tv_noise *tv = node->state;
    if (!pt_node_given(node, &tv->strength))
        tv->strength = tv->input.node ? 0.2F : 1;
    node->memory.kept = (tv->input.node ? 12 : 0) * pt_node_texels(node);
    node->animated = true;
    node->settle = 0;
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct tv_noise *tv = node->state;
    struct pt_image like = {.channels = 1, .kind = PT_IMAGE_LIGHT};
    if (tv->input.node)
        like = pt_image_as_rgb(tv->input.value.image);
    double time = (double)pt_node_phase(node) * node->graph->clock.dt;
    struct pt_pass pass = {
        .shader = "filters/tv_noise.frag",
        .bindings = PT_BINDINGS(PT_SET("roll", fmod(pt_node_loop_rate(node, tv->speed) * time, 1))),
    };
    return pt_filter_needs_flat(node, &tv->input, err) && pt_filter_draw(node, &like, &pass, err);
}

const struct pt_node_type pt_tv_noise = {
    .name = "tv_noise",
    .summary = "a badly tuned television",
    .description =
        "The snow is new in every step. In a loop, the speed is rounded to whole cycles.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct tv_noise),
    .sizing = PT_SIZE_INPUT,
    .prepare = prepare,
    .produce = produce,
};
