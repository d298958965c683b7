#include "base/limits.h"
#include "graph/node.h"

struct toksvig_table {
    float power;
    int size[2];
};

static const struct pt_param params[] = {
    PT_FLOAT(struct toksvig_table, power, .keyed = true, .def = "32", .min = 1, .max = 1e4,
             .help = "the specular power s of a smooth surface"),
    PT_INTS(struct toksvig_table, size, .def = "128", .min = 2, .max = PT_MAX_IMAGE_SIDE,
            .unit = "texels", .help = "the table's width and height"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "the highlight, as data"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    const struct toksvig_table *table = node->state;
    node->size[0] = table->size[0];
    node->size[1] = table->size[1];
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    return pt_node_draw(node, port, 1, PT_IMAGE_DATA,
                        &(struct pt_pass){.shader = "materials/toksvig_table.frag"}, err);
}

const struct pt_node_type pt_toksvig_table = {
    .name = "toksvig_table",
    .summary = "the highlight for a normal that mips have shortened",
    .description = "Holds f (N.H / |N|)^(f s), where f = 1 / (1 + s (1 / |N| - 1)) is Toksvig's "
                   "factor. N.H runs from 0 in the first column to 1 in the last, and N.N from 0 "
                   "in the top row to 1 in the bottom one.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct toksvig_table),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
