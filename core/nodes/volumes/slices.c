#include "base/limits.h"
#include "graph/volume.h"

struct slices {
    struct pt_input input;
    int axis, columns;
    float range[2];

    int cell[2];
};

static const struct pt_param params[] = {
    PT_INPUT(struct slices, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "the volume"),
    PT_CHOICE(struct slices, axis, .def = "\"z\"", .choices = PT_CHOICES("x", "y", "z"),
              .help = "along which the slices follow each other"),
    PT_INT(struct slices, columns, .absent = "as many as make the atlas about square", .min = 1,
           .max = PT_MAX_VOLUME_SIDE, .help = "slices to a row"),
    PT_FLOATS(struct slices, range, .absent = "[-1, 1] for a density, else [0, 1]", .min = -1e30,
              .max = 1e30, .help = "the values that become black and white"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "the atlas, as grey data"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct slices *slices = node->state;
    const struct pt_volume *volume = pt_volume_offered(&slices->input);
    if (!pt_node_given(node, slices->range)) {
        slices->range[0] = volume->kind == PT_VOLUME_DENSITY ? -1 : 0;
        slices->range[1] = 1;
    }
    if (slices->range[0] == slices->range[1])
        return pt_refuse(err, pt_node_place(node, slices->range),
                         "\"range\" needs two different values, as [black, white]");
    int count = volume->samples[slices->axis];
    slices->cell[0] = volume->samples[slices->axis == 0 ? 2 : 0];
    slices->cell[1] = volume->samples[slices->axis == 1 ? 2 : 1];
    if (!slices->columns) {
        int square = (int)ceil(sqrt((double)count * slices->cell[1] / slices->cell[0]));
        slices->columns = PT_MIN(square, count);
    }
    node->size[0] = slices->cell[0] * slices->columns;
    node->size[1] = slices->cell[1] * pt_divide_up(count, slices->columns);
    return PT_MAX(node->size[0], node->size[1]) <= PT_MAX_IMAGE_SIDE ||
           pt_refuse(err, pt_node_place(node, &slices->columns),
                     "the atlas would be %d x %d, but the limit is %d on a side; change "
                     "\"columns\", or lower the volume's resolution",
                     node->size[0], node->size[1], PT_MAX_IMAGE_SIDE);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct slices *slices = node->state;
    const struct pt_volume *volume = slices->input.value.volume;
    return pt_node_draw(
        node, port, 1, PT_IMAGE_DATA,
        &(struct pt_pass){
            .shader = "volumes/slices.frag",
            .bindings = PT_BINDINGS(PT_VOLUME("volume", volume),
                                    PT_SET("cell", slices->cell[0], slices->cell[1])),
        },
        err);
}

const struct pt_node_type pt_slices = {
    .name = "slices",
    .summary = "a volume as an atlas of slices",
    .description =
        "A texel is a sample. The lowest slice is at the top left, and the rest follow along rows "
        "without gutters. Each is seen from the high end of the axis with Y up, or along Y with X "
        "to the right. A PNG clips at black and white; an EXR keeps the values beyond.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct slices),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
