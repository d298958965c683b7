/* The waterfalls of Ryan Geiss and Michael Thompson, "NVIDIA Demo Team Secrets: Cascades" (2007).
 */
#include "base/limits.h"
#include "nodes/cascades/flow.h"
#include "nodes/cascades/paint.h"

static const struct pt_param params[] = {
    PT_INPUT(struct pt_waterfall, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "the rock's density"),
    PT_INPUT(struct pt_waterfall, occlusion, .absent = "all is open", .takes = PT_VALUE_VOLUME,
             .help = "as volume_occlusion offers it; it darkens water in recesses"),
    PT_INT(struct pt_waterfall, springs, .def = "3", .min = 1, .max = PT_MAX_SPRINGS,
           .help = "the emitters, each of which finds its own place"),
    PT_FLOATS(struct pt_waterfall, height_range, .def = "[0.6, 0.95]", .min = 0, .max = 1,
              .help = "between which they look, from 0 at the bottom of the box to 1 at its top"),
    PT_FLOAT(struct pt_waterfall, azimuth, .def = "0", .min = -360, .max = 360, .unit = "degrees",
             .help = "the side on which they look, as a camera has it"),
    PT_FLOAT(struct pt_waterfall, arc, .def = "360", .min = 0, .max = 360, .unit = "degrees",
             .help = "how much of the way round they share out"),
    PT_FLOAT(struct pt_waterfall, interval, .absent = "never", .min = 0.1, .max = 1e6,
             .unit = "seconds",
             .help = "between a spring's moves to another place; in a loop none moves"),
    PT_FLOAT(struct pt_waterfall, duration, .absent = "without end", .min = 0.001, .max = 1e6,
             .unit = "seconds", .help = "for which the springs run, from the first step"),
    PT_FLOAT(struct pt_waterfall, rate, .def = "600", .min = 1, .max = 1e6,
             .unit = "particles a second", .help = "from each spring"),
    PT_FLOAT(struct pt_waterfall, width, .def = "0.1", .min = 0, .max = 100, .help = "of a spring"),
    PT_FLOAT(struct pt_waterfall, speed, .keyed = true, .def = "0.2", .min = 0.001, .max = 100,
             .unit = "a second", .help = "at which water wells out"),
    PT_FLOAT(struct pt_waterfall, lifetime, .def = "4", .min = 0.1, .max = 100, .unit = "seconds",
             .help = "the longest that water lasts"),
    PT_FLOAT(struct pt_waterfall, gravity, .keyed = true, .def = "2.6", .min = 0, .max = 100,
             .unit = "a second squared", .help = "downward; less makes the rock seem larger"),
    PT_FLOAT(struct pt_waterfall, drag, .keyed = true, .def = "0.7", .min = 0, .max = 100,
             .unit = "a second", .help = "how fast falling water takes on the wind's velocity"),
    PT_FLOAT(struct pt_waterfall, friction, .keyed = true, .def = "3", .min = 0, .max = 100,
             .unit = "a second", .help = "how fast sliding water slows"),
    PT_FLOAT(struct pt_waterfall, cling, .keyed = true, .def = "0.7", .min = 0, .max = 10,
             .help = "the rock's pull on sliding water beside gravity; 1 holds it under a roof"),
    PT_FLOAT(struct pt_waterfall, turbulence, .keyed = true, .def = "0.12", .min = 0, .max = 10,
             .help = "random jostling, which spreads a stream"),
    PT_FLOATS(struct pt_waterfall, wind, .keyed = true, .def = "0", .min = -100, .max = 100,
              .unit = "a second", .help = "the air's velocity"),
    PT_FLOAT(struct pt_waterfall, spray, .keyed = true, .def = "0.35", .min = 0, .max = 100,
             .unit = "a second", .help = "how often a falling particle sheds a puff"),
    PT_FLOAT(struct pt_waterfall, mist, .keyed = true, .def = "0.2", .min = 0, .max = 1,
             .help = "the share of the water that a hard landing turns to mist"),
    PT_FLOAT(struct pt_waterfall, soak, .def = "1", .min = 0, .max = 1000,
             .help = "how much water wets the rock; more widens the trail"),
    PT_FLOAT(struct pt_waterfall, drying_time, .def = "4", .min = 0.001, .max = 1000,
             .unit = "seconds", .help = "in which soaked rock dries"),
    PT_INTS(struct pt_waterfall, resolution, .absent = "half the input's", .min = 2,
            .max = PT_MAX_VOLUME_SIDE, .unit = "samples",
            .help = "of the wetness; water wets those within two of it"),
    PT_FLOAT(struct pt_waterfall, radius, .def = "0.014", .min = 1e-4, .max = 1,
             .help = "of a particle of water, which shows several drops; puffs are larger"),
    PT_COLOR(struct pt_waterfall, color, .keyed = true, .def = "\"#eefaff\"",
             .help = "of foam and mist"),
    PT_FLOAT(struct pt_waterfall, opacity, .keyed = true, .def = "0.6", .min = 0, .max = 10,
             .help = "scales that of every particle"),
    PT_FLOAT(struct pt_waterfall, glints, .keyed = true, .def = "3", .min = 0, .max = 100,
             .help = "how brightly drops and ripples catch the sun"),
    {0},
};

static const struct pt_port ports[] = {
    [PT_WATERFALL_OVERLAY] = {"overlay", PT_VALUE_OVERLAY, "for a render's \"overlays\""},
    [PT_WATERFALL_WETNESS] = {"wetness", PT_VALUE_VOLUME,
                              "from 0 for dry to 1, for a rock_material"},
    [PT_WATERFALL_DROPS] = {"drops", PT_VALUE_IMAGE,
                            "falling water's tiling normals, with coverage as alpha; they wiggle"},
    [PT_WATERFALL_SHEET] = {"sheet", PT_VALUE_IMAGE,
                            "sliding water's tiling normals, with foam as alpha"},
    [PT_WATERFALL_PARTICLES] = {"springs", PT_VALUE_PARTICLES, "the emitters"},
    {"falling", PT_VALUE_PARTICLES, "water in the air"},
    {"sliding", PT_VALUE_PARTICLES, "water on the rock"},
    {"spray", PT_VALUE_PARTICLES, "puffs that were shed in flight"},
    {"mist", PT_VALUE_PARTICLES, "puffs from landings"},
    {0},
};

static int kind_on(int port)
{
    return PT_WATER_SPRING + port - PT_WATERFALL_PARTICLES;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    const struct pt_volume *rock = pt_volume_expect(&water->input, PT_VOLUME_DENSITY, err);
    if (!rock ||
        (water->occlusion.node && !pt_volume_expect(&water->occlusion, PT_VOLUME_OCCLUSION, err)))
        return false;
    water->wetness = pt_volume_over(rock, PT_VOLUME_WETNESS, water->resolution);
    if (!pt_volume_offer(node, PT_WATERFALL_WETNESS, &water->wetness, water->resolution, err) ||
        !pt_waterfall_plan(node, err))
        return false;
    for (int port = PT_WATERFALL_PARTICLES; ports[port].name; port++) {
        struct pt_particles *particles = &water->kinds[kind_on(port)];
        *particles = (struct pt_particles){.count = water->slot_count, .expected = rock->box};
        node->values[port].particles = particles;
    }
    return true;
}

static bool produce_particles(struct pt_node *node, int kind, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    struct pt_particles *particles = &water->kinds[kind];
    const struct pt_texture_desc desc = {water->positions->width, water->positions->height,
                                         .format = PT_RGBA32F};
    particles->position = water->positions;
    particles->velocity = water->velocities;
    if (!particles->traits)
        particles->traits = pt_texture_create(node->graph->gpu, node->arena, &desc, err);
    const struct pt_pass pass = {
        .shader = "cascades/traits.frag",
        .bindings = PT_BINDINGS(PT_WATERFALL(water), PT_SET("kind", kind)),
        .targets = {particles->traits},
    };
    return particles->traits && pt_node_run(node, &pass, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    if (!pt_waterfall_check_springs(node, err))
        return false;
    if (port >= PT_WATERFALL_PARTICLES)
        return produce_particles(node, kind_on(port), err);
    if (port == PT_WATERFALL_WETNESS)
        return true;
    if (!pt_waterfall_textures(node, err))
        return false;
    water->overlay =
        (struct pt_overlay){.painter = {node, pt_waterfall_paint}, .bounds = water->wetness.box};
    if (port == PT_WATERFALL_OVERLAY)
        node->values[port].overlay = &water->overlay;
    else
        node->values[port].image = (struct pt_image){
            port == PT_WATERFALL_DROPS ? water->drops : water->sheet, 4, .kind = PT_IMAGE_NORMAL};
    return true;
}

const struct pt_node_type pt_waterfall_node = {
    .name = "waterfall",
    .summary = "water that falls, slides and mists over a rock, and wets it",
    .description =
        "Each spring tries 64 places, lets a drop run from each, and takes the ledge whose drop "
        "falls and slides farthest in plain sight, clear of other springs. Sliding water clings "
        "until an overhang or its speed round an edge frees it. Falling water sheds spray, and on "
        "landing slides or turns to mist. Particles do not feel each other, so there are no pools, "
        "and they end at the bottom of the box. Lengths are the volume's. Loops are exact.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_waterfall),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .start = pt_waterfall_start,
    .step = pt_waterfall_step,
    .produce = produce,
};
