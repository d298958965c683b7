/* The endless rock column of Ryan Geiss and Michael Thompson, "NVIDIA Demo Team Secrets: Cascades"
 * (2007), weathered by strata, facets and cracks. */
#include "base/limits.h"
#include "nodes/volumes/field.h"

enum { APRON = 1 };

struct pillars {
    bool on;
    float weight, spread, wander, frequency;
    int count;
};

/* The terms have some of these each. */
struct term {
    bool on;
    float weight, depth, frequency;
    int octaves;
    float tilt;
};

struct rock {
    int resolution[3];
    float height_range[2], taper;
    struct pillars pillars;
    struct term channel, fence, helix, shelves, noise, strata, facets, cracks;

    struct pt_volume volume;
};

// clang-format off
#define WEIGHT(owner, value) \
    PT_FLOAT(owner, weight, .def = (value), .min = -100, .max = 100, \
             .help = "its share of the shape")
#define DEPTH(value) \
    PT_FLOAT(struct term, depth, .keyed = true, .def = (value), .min = 0, .max = 10, \
             .help = "how far it moves the surface")
#define FREQUENCY(owner, value, in, text) \
    PT_FLOAT(owner, frequency, .def = (value), .min = 0, .max = 1000, .unit = (in), .help = (text))
// clang-format on

static const struct pt_param pillar_fields[] = {
    WEIGHT(struct pillars, "1"),
    PT_INT(struct pillars, count, .def = "3", .min = 1, .max = 16, .help = "how many"),
    PT_FLOAT(struct pillars, spread, .keyed = true, .def = "0.45", .min = 0, .max = 1,
             .help = "their distance from the axis"),
    PT_FLOAT(struct pillars, wander, .keyed = true, .def = "0.25", .min = 0, .max = 1,
             .help = "how far each strays"),
    FREQUENCY(struct pillars, "0.5", "bends to a unit of height", "how often they turn"),
    {0},
};

static const struct pt_param channel_fields[] = {WEIGHT(struct term, "1.35"), {0}};
static const struct pt_param fence_fields[] = {WEIGHT(struct term, "4.5"), {0}};

static const struct pt_param helix_fields[] = {
    WEIGHT(struct term, "1.8"),
    FREQUENCY(struct term, "1.6", "radians to a unit of height", "how fast it winds"),
    {0},
};

static const struct pt_param shelf_fields[] = {
    WEIGHT(struct term, "0.6"),
    FREQUENCY(struct term, "4.5", "radians to a unit of height", "more puts them closer"),
    {0},
};

static const struct pt_param noise_fields[] = {
    DEPTH("0.022"),
    FREQUENCY(struct term, "3.2", "features to a unit", "of the first octave"),
    PT_INT(struct term, octaves, .def = "4", .min = 1, .max = 12,
           .help = "each is turned at random, half as strong and nearly twice as fine"),
    {0},
};

static const struct pt_param strata_fields[] = {
    DEPTH("0.042"),
    FREQUENCY(struct term, "6.5", "beds to a unit of height", "more makes them thinner"),
    PT_FLOAT(struct term, tilt, .keyed = true, .def = "12", .min = -80, .max = 80,
             .unit = "degrees", .help = "how steeply they dip; the seed picks the direction"),
    {0},
};

static const struct pt_param facet_fields[] = {
    DEPTH("0.09"),
    FREQUENCY(struct term, "1.8", "blocks to a unit", "more makes them smaller"),
    PT_INT(struct term, octaves, .def = "2", .min = 1, .max = 8,
           .help = "each chips smaller blocks off the last; finer resolutions have room for more"),
    {0},
};

static const struct pt_param crack_fields[] = {
    DEPTH("0.08"),
    FREQUENCY(struct term, "2", "cracks to a unit", "more makes them closer and finer"),
    {0},
};

static const struct pt_param params[] = {
    PT_INTS(struct rock, resolution, .def = "[96, 256, 96]", .min = 2,
            .max = PT_MAX_VOLUME_SIDE - 2 * APRON, .unit = "samples", .help = "along X, Y and Z"),
    PT_FLOATS(struct rock, height_range, .def = "[-2.6667, 2.6667]", .min = -10000, .max = 10000,
              .help = "the heights between which the column is taken; X and Z run from -1 to 1"),
    PT_FLOAT(struct rock, taper, .keyed = true, .def = "0", .min = 0, .max = 10000,
             .help =
                 "ends the column in a dome that falls by this much from the axis to the walls"),
    PT_GROUP(struct rock, pillars, .def = "{}", .fields = pillar_fields,
             .help = "1 / distance - 1 from each of some wandering lines"),
    PT_GROUP(struct rock, channel, .def = "{}", .fields = channel_fields,
             .help = "1 - 1 / r, which hollows out the middle"),
    PT_GROUP(struct rock, fence, .def = "{}", .fields = fence_fields,
             .help = "minus r cubed, which keeps the rock off the walls"),
    PT_GROUP(struct rock, helix, .def = "{}", .fields = helix_fields,
             .help = "x cos y + z sin y, a bulge that winds upward"),
    PT_GROUP(struct rock, shelves, .def = "{}", .fields = shelf_fields,
             .help = "cos y, which makes ledges"),
    PT_GROUP(struct rock, noise, .def = "{}", .fields = noise_fields, .help = "lumps and grain"),
    PT_GROUP(struct rock, strata, .def = "{}", .fields = strata_fields,
             .help = "beds of harder and softer stone"),
    PT_GROUP(struct rock, facets, .def = "{}", .fields = facet_fields,
             .help = "flat faces where blocks have broken off"),
    PT_GROUP(struct rock, cracks, .def = "{}", .fields = crack_fields,
             .help = "joints, most of them steep"),
    {0},
};

static const struct pt_port ports[] = {{"volume", PT_VALUE_VOLUME, "positive is solid"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct rock *rock = node->state;
    if (rock->height_range[1] - rock->height_range[0] < 1e-3F)
        return pt_refuse(
            err, pt_node_place(node, rock->height_range),
            "\"height_range\" must be [bottom, top], with the top at least 0.001 higher");
    rock->volume = (struct pt_volume){
        .box = {{-1, rock->height_range[0], -1}, {1, rock->height_range[1], 1}},
        .samples = {rock->resolution[0], rock->resolution[1], rock->resolution[2]},
        .apron = APRON,
    };
    return pt_volume_offer(node, 0, &rock->volume, rock->resolution, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct rock *rock = node->state;
    return pt_field_fill(node, &rock->volume, &(struct pt_pass){.shader = "volumes/rock.comp"},
                         (struct pt_field_work){.cost = 1, .runs = true}, err);
}

const struct pt_node_type pt_rock = {
    .name = "rock",
    .summary = "the density of an endless, weathered rock column",
    .description =
        "The shape is the sum of pillars, channel, fence, helix and shelves, with r the distance "
        "from the Y axis. It is divided by its slope, so that noise, strata, facets and cracks "
        "wear it as deeply everywhere. False turns a term off. Two stretches meet exactly if one's "
        "height_range ends where the other's starts, and they agree in the seed, the node's name, "
        "the terms and the resolution along X and Z.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct rock),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
