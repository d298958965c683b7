#include "base/limits.h"
#include "imaging/filter.h"
#include "imaging/resample.h"

enum { MAX_LAYERS = 32 };
enum { COLOR, HEIGHT, WEIGHTS, SUMS };
enum { MODE_OVER, MODE_WEIGHTS };

struct layer {
    bool on;
    struct pt_input input, height, weight;
    float color[4], repeat[2], height_range[2], slope_range[2], height_fade, slope_fade;
};

struct terrain {
    struct pt_input input;
    float strength;
    struct pt_list layers;
    int mode;
    float sharpness, relief;
    int edges;

    struct pt_pair sums[SUMS]; /* one for each port */
    struct pt_texture *fitted_ground, *fitted_weight;
    uint64_t blended; /* the node's `changed` when they were */
};

static const struct pt_param layer_params[] = {
    PT_INPUT(struct layer, input, .absent = "a plain colour", .reading = PT_AS_LIGHT,
             .help = "a texture that tiles; its alpha scales the weight"),
    PT_COLOR(struct layer, color, .keyed = true, .def = "\"#ffffff\"",
             .help = "multiplies the texture"),
    PT_INPUT(struct layer, height, .absent = "level at 0.5", .help = "the texture's own heights"),
    PT_FLOATS(struct layer, repeat, .def = "4", .min = 0.01, .max = 16384,
              .help = "its tiles across and down; whole numbers keep the result tiling"),
    PT_INPUT(struct layer, weight, .absent = "everywhere",
             .help = "white where it lies; it is stretched over the image"),
    PT_FLOATS(struct layer, height_range, .keyed = true, .def = "[0, 1]", .min = 0, .max = 1,
              .help = "the lowest and highest ground that it lies on"),
    PT_FLOATS(struct layer, slope_range, .keyed = true, .def = "[0, 90]", .min = 0, .max = 90,
              .unit = "degrees", .help = "the flattest and steepest"),
    PT_FLOAT(struct layer, height_fade, .keyed = true, .def = "0.1", .min = 0, .max = 1,
             .help = "the heights over which it fades, about each limit"),
    PT_FLOAT(struct layer, slope_fade, .keyed = true, .def = "15", .min = 0, .max = 90,
             .unit = "degrees", .help = "the slopes, likewise"),
    {0},
};

static const struct pt_param params[] = {
    PT_INPUT(struct terrain, input, .absent = "none",
             .help = "the heights of the ground; they are stretched over the image"),
    PT_FLOAT(struct terrain, strength, .keyed = true, .def = "16", .min = 0, .max = 1e6,
             .unit = "texels of the input", .help = "what a height of 1 stands for"),
    PT_LIST(struct terrain, layers, .required = true, .min = 1, .max = MAX_LAYERS,
            .item = PT_ITEM(struct layer, .type = PT_PARAM_GROUP, .fields = layer_params),
            .help = "the textures; the first shows wherever no other does"),
    PT_CHOICE(struct terrain, mode, .def = "\"over\"", .choices = PT_CHOICES("over", "weights"),
              .help = "each layer covers those before it, or all share in proportion to their "
                      "weights, as in a splat map"),
    PT_FLOAT(struct terrain, sharpness, .keyed = true, .def = "1", .min = 1, .max = 64,
             .help = "1 fades the layers evenly, and more favours the strongest"),
    PT_FLOAT(struct terrain, relief, .keyed = true, .def = "0.5", .min = 0, .max = 4,
             .help = "how much a layer's own heights add to its strength, so that stones stand "
                     "out of sand"),
    PT_EDGES(struct terrain, "wrap"),
    {0},
};

static const struct pt_port ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "the blended textures"},
    [HEIGHT] = {"height", PT_VALUE_IMAGE, "the layers' own heights, blended alike"},
    [WEIGHTS] = {"weights", PT_VALUE_IMAGE, "the shares of the first four layers, as a splat map"},
    {0},
};

static bool check_range(const struct pt_node *node, const float range[2], const char *name,
                        struct pt_error *err)
{
    const struct terrain *terrain = node->state;
    if (pt_node_given(node, range) && !terrain->input.node)
        return pt_refuse(err, pt_node_place(node, range),
                         "\"%s\" needs the heights of the ground; give the terrain an \"input\"",
                         name);
    return range[0] < range[1] ||
           pt_refuse(err, pt_node_place(node, range),
                     "\"%s\" runs from %g to %g, which leaves nothing; give two numbers, the lower "
                     "first",
                     name, range[0], range[1]);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct terrain *terrain = node->state;
    const struct layer *layers = terrain->layers.items;
    if (!layers[0].on)
        return pt_refuse(err, pt_node_place(node, &terrain->layers),
                         "the first layer fills what the others leave, so it cannot be false; "
                         "remove it instead");
    for (int i = 0; i < terrain->layers.count; i++)
        if (layers[i].on && !(check_range(node, layers[i].height_range, "height_range", err) &&
                              check_range(node, layers[i].slope_range, "slope_range", err)))
            return false;
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct terrain *terrain = node->state;
    bool ok = true;
    for (int i = 0; ok && i < SUMS; i++)
        ok = pt_node_pair(node, PT_RGBA32F, &terrain->sums[i], err);
    return ok;
}

static bool resize(struct pt_image *image, const int size[2], struct pt_arena *scratch,
                   struct pt_error *err)
{
    if (size[0] == image->texture->width && size[1] == image->texture->height)
        return true;
    struct pt_image from = *image;
    struct pt_resampling how = {PT_KERNEL_CUBIC, .wrap = true,
                                .premultiply = pt_image_is_color(image), .restore = &from};
    struct pt_texture_desc desc = {size[0], size[1], .format = PT_RGBA32F};
    image->texture = pt_texture_create(from.texture->gpu, scratch, &desc, err);
    return image->texture && pt_resample(from.texture, image->texture, &how, err);
}

/* The input with no more detail than one of its tiles has room for. */
static const struct pt_texture *tile_of(struct pt_node *node, const struct pt_input *input,
                                        const float repeat[2], struct pt_arena *scratch,
                                        struct pt_error *err)
{
    if (!input->node)
        return node->graph->black;
    struct pt_image image = input->value.image;
    int own[2] = {image.texture->width, image.texture->height}, fitted[2], smooth[2];
    for (int axis = 0; axis < 2; axis++) {
        float room = (float)node->size[axis] / repeat[axis];
        fitted[axis] = PT_CLAMP((int)room, 1, own[axis]);
        /* Linear filtering beats against texels of nearly its own spacing, so those are doubled. */
        bool beats = room != (float)fitted[axis] && room < 2 * (float)fitted[axis];
        smooth[axis] = beats ? PT_MIN(2 * fitted[axis], PT_MAX_IMAGE_SIDE) : fitted[axis];
    }
    return resize(&image, fitted, scratch, err) && resize(&image, smooth, scratch, err)
               ? image.texture
               : NULL;
}

static bool add_layer(struct pt_node *node, int index, bool topmost,
                      const struct pt_texture *ground, struct pt_arena *scratch,
                      struct pt_error *err)
{
    struct terrain *terrain = node->state;
    const struct layer *layer = (const struct layer *)terrain->layers.items + index;
    const struct pt_texture *color, *height, *weight;
    if (!(color = tile_of(node, &layer->input, layer->repeat, scratch, err)) ||
        !(height = tile_of(node, &layer->height, layer->repeat, scratch, err)) ||
        !(weight = pt_filter_fit(node, &layer->weight, terrain->edges == PT_EDGES_WRAP,
                                 &terrain->fitted_weight, err)))
        return false;
    const int *ground_size = terrain->input.node ? terrain->input.node->size : node->size;
    struct pt_pair *sums = terrain->sums;
    struct pt_pass pass = {
        .shader = "surfaces/terrain.frag",
        .targets = {sums[COLOR].back, sums[HEIGHT].back, sums[WEIGHTS].back},
        .bindings = PT_BINDINGS(
            PT_TEXTURE("colors_so_far", sums[COLOR].front, PT_NEAREST),
            PT_TEXTURE("sums_so_far", sums[HEIGHT].front, PT_NEAREST),
            PT_TEXTURE("shares_so_far", sums[WEIGHTS].front, PT_NEAREST),
            PT_TEXTURE("ground", ground, PT_NEAREST),
            PT_TEXTURE("layer_color", color, PT_LINEAR | PT_WRAP),
            PT_TEXTURE("layer_height", height, PT_LINEAR | PT_WRAP),
            PT_TEXTURE("layer_weight", weight, PT_NEAREST),
            PT_SET("given", !!layer->input.node, !!layer->height.node, !!layer->weight.node),
            PT_ARRAY("tint", layer->color, 4), PT_ARRAY("repeat", layer->repeat, 2),
            PT_ARRAY("height_range", layer->height_range, 2),
            PT_ARRAY("slope_range", layer->slope_range, 2),
            PT_SET("fades", layer->height_fade, layer->slope_fade),
            PT_SET("steepness", (double)terrain->strength * node->size[0] / ground_size[0],
                   (double)terrain->strength * node->size[1] / ground_size[1]),
            PT_SET("index", index), PT_SET("topmost", topmost),
            PT_SET("over", terrain->mode == MODE_OVER)),
    };
    return pt_node_run(node, &pass, err) && pt_swap(&sums[COLOR]) && pt_swap(&sums[HEIGHT]) &&
           pt_swap(&sums[WEIGHTS]);
}

static bool blend(struct pt_node *node, struct pt_error *err)
{
    struct terrain *terrain = node->state;
    const struct layer *layers = terrain->layers.items;
    const struct pt_texture *ground = pt_filter_fit(
        node, &terrain->input, terrain->edges == PT_EDGES_WRAP, &terrain->fitted_ground, err);
    bool ok = ground, topmost = true;
    for (int i = terrain->layers.count - 1; ok && i >= 0; i--) {
        if (!layers[i].on)
            continue;
        struct pt_arena scratch = {0};
        ok = add_layer(node, i, topmost, ground, &scratch, err);
        pt_arena_clear(&scratch);
        topmost = false;
    }
    terrain->blended = node->changed;
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct terrain *terrain = node->state;
    int channels = port == HEIGHT ? 1 : port == WEIGHTS && terrain->layers.count > 3 ? 4 : 3;
    return (terrain->blended == node->changed || blend(node, err)) &&
           pt_node_draw(
               node, port, channels, port == COLOR ? PT_IMAGE_LIGHT : PT_IMAGE_DATA,
               &(struct pt_pass){
                   .shader = "surfaces/terrain_show.frag",
                   .bindings = PT_BINDINGS(PT_TEXTURE("sum", terrain->sums[port].front, PT_NEAREST),
                                           PT_SET("opaque", channels < 4)),
               },
               err);
}

const struct pt_node_type pt_terrain = {
    .name = "terrain",
    .summary = "tiled textures blended by weight maps, height and slope",
    .description =
        "A layer's weight is the product of its weight map, its alpha and its limits of height "
        "and slope. Colours are mixed in linear light, and each texture is first filtered down to "
        "the size of its tiles, so that it cannot alias. A layer with no weight never shows, "
        "whatever its heights.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct terrain),
    .texel_bytes = SUMS * 2 * 16 + 4,
    .prepare = prepare,
    .start = start,
    .produce = produce,
};
