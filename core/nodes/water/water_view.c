#include "nodes/water/optics.h"

struct sun {
    bool on;
    float direction[3], color[4];
};

struct water_view {
    struct pt_optics optics; /* first, for PT_OPTICS_PARAMS */
    struct pt_input floor, caustics, sky;
    float floor_color[4], color[4], clarity, tilt;
    struct sun sun;
};

static const struct pt_param sun_params[] = {
    PT_FLOATS(struct sun, direction, .keyed = true, .def = "[0.314, 0.674, 0.669]", .min = -1e6,
              .max = 1e6, .help = "toward the sun: right, up the image and out of the water"),
    PT_COLOR(struct sun, color, .keyed = true, .def = "\"#fff4e0\"", .help = "of its glints"),
    {0},
};

static const struct pt_param params[] = {
    PT_OPTICS_PARAMS,
    PT_INPUT(struct water_view, floor, .absent = "plain", .reading = PT_AS_LIGHT,
             .help = "the floor's pattern, stretched over the image"),
    PT_COLOR(struct water_view, floor_color, .absent = "sand, or white with a floor",
             .help = "tints the floor"),
    PT_INPUT(struct water_view, caustics, .absent = "even light", .reading = PT_AS_LIGHT,
             .help = "the light on the floor, from a caustics node with a brightness of about 1"),
    PT_INPUT(struct water_view, sky, .absent = "a clear day", .reading = PT_AS_LIGHT,
             .help = "an equirectangular image to reflect"),
    PT_COLOR(struct water_view, color, .keyed = true, .def = "\"#0a5670\"",
             .help = "of deep water"),
    PT_FLOAT(struct water_view, clarity, .keyed = true, .def = "150", .min = 0.01, .max = 1e6,
             .unit = "texels",
             .help = "the way through the water in which half of the green light is lost"),
    PT_FLOAT(struct water_view, tilt, .keyed = true, .def = "62", .min = 0, .max = 88,
             .unit = "degrees",
             .help = "how far the eye looks toward the top of the image, from straight down"),
    PT_GROUP(struct water_view, sun, .def = "true", .fields = sun_params,
             .help = "a distant light"),
    {0},
};

static const struct pt_port ports[] = {{"color", PT_VALUE_IMAGE, "the shaded water"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    static const float sand[] = {0.62F, 0.55F, 0.4F};
    struct water_view *view = node->state;
    for (int i = 0; i < 3 && !pt_node_given(node, view->floor_color); i++)
        view->floor_color[i] = view->floor.node ? 1 : sand[i];
    const float *toward = view->sun.direction;
    if (view->sun.on && pt_length(pt_vector(toward)) < 1e-6F)
        return pt_refuse(err, pt_node_place(node, toward),
                         "the sun's direction is zero; for no sun, give \"sun\": false");
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct water_view *view = node->state;
    const struct pt_texture *sky =
        view->sky.node ? view->sky.value.image.texture : node->graph->black;
    return pt_node_draw(node, port, 3, PT_IMAGE_LIGHT,
                        &(struct pt_pass){
                            .shader = "water/view.frag",
                            .bindings = PT_BINDINGS(PT_TEXTURE("sky", sky, PT_LINEAR | PT_WRAP_X)),
                        },
                        err);
}

const struct pt_node_type pt_water_view = {
    .name = "water_view",
    .summary = "water shaded with reflection, refraction and Fresnel's law",
    .description = "Every texel is seen from the same direction, so water that tiles still does.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct water_view),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .prepare = prepare,
    .produce = produce,
};
