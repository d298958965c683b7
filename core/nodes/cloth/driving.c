#include "nodes/cloth/driving.h"

#include "base/hash.h"
#include "physics/motion.h"

static const struct pt_param params[] = {
    PT_FLOATS(struct pt_anchor, from, .required = true, .min = 0, .max = 1, .unit = "UV",
              .help = "the point that is held; [0, 1] is the top left"),
    PT_FLOATS(struct pt_anchor, to, .absent = "that point alone", .min = 0, .max = 1, .unit = "UV",
              .help = "the whole line to here is held"),
    PT_FLOATS(struct pt_anchor, shift, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "it eases this far from where it starts, and stays"),
    PT_FLOAT(struct pt_anchor, shift_time, .def = "1", .min = 0.001, .max = 1e6, .unit = "seconds",
             .help = "how long that takes"),
    PT_FLOATS(struct pt_anchor, sway, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "it swings this far to either side, on a sine"),
    PT_FLOAT(struct pt_anchor, period, .def = "2", .min = 0.001, .max = 1e6, .unit = "seconds",
             .help = "the time for one swing there and back"),
    {0},
};

const struct pt_param pt_anchor_item = {
    .type = PT_PARAM_GROUP, .size = sizeof(struct pt_anchor), .fields = params};

static void place_anchor(const struct pt_node *node, const struct pt_anchor *anchor, double share,
                         float packed[8])
{
    const struct pt_cloth *cloth = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    const float *to = pt_node_given(node, anchor->to) ? anchor->to : anchor->from;
    for (int i = 0; i < 2; i++) {
        packed[i] = roundf(anchor->from[i] * (float)(cloth->resolution[i] - 1));
        packed[2 + i] = roundf(to[i] * (float)(cloth->resolution[i] - 1));
    }
    double t = fmin(((double)clock->step - 1 + share) * clock->dt / anchor->shift_time, 1);
    double swing = sin(pt_angle_at(node, 1 / anchor->period, share));
    for (int i = 0; i < 3; i++)
        packed[4 + i] = (float)(anchor->shift[i] * t * t * (3 - 2 * t) + anchor->sway[i] * swing);
}

static struct pt_vec3 random_vector(uint32_t seed)
{
    return (struct pt_vec3){2 * pt_hash_unit(pt_hash_next(seed, 0)) - 1,
                            2 * pt_hash_unit(pt_hash_next(seed, 1)) - 1,
                            2 * pt_hash_unit(pt_hash_next(seed, 2)) - 1};
}

/* The first wave is a slow swell of the wind itself. The others run downwind, a little askew, and
 * blow across it: level for the most part, since that is what a hanging sheet feels. */
static void place_gust(const struct pt_node *node, int index, double share, float packed[8])
{
    static const float lengths[PT_GUST_WAVES] = {9, 2.3F, 1.3F, 1, 0.7F, 0.45F};
    static const float strengths[PT_GUST_WAVES] = {0.6F, 0.5F, 0.6F, 1, 0.6F, 0.5F};
    const float carried = 0.5F; /* eddies beside a surface lag the wind */
    const struct pt_cloth *cloth = node->state;
    uint32_t seed = pt_hash_next(node->seed, index);
    struct pt_vec3 wind = pt_vector(cloth->wind);
    struct pt_vec3 downwind = pt_normalize(wind);
    struct pt_vec3 run = pt_normalize(pt_add(downwind, pt_scale(random_vector(seed), 0.55F)));
    struct pt_vec3 upright =
        pt_add((struct pt_vec3){0, 1, 0}, pt_scale(random_vector(~seed), 0.7F));
    struct pt_vec3 blow = index ? pt_normalize(pt_cross(run, upright)) : downwind;
    float length = cloth->eddy_size * lengths[index], speed = pt_length(wind);
    run = pt_scale(run, (float)(2 * PT_PI) / length);
    blow = pt_scale(blow, cloth->turbulence * speed * strengths[index]);
    double angle =
        2 * PT_PI * pt_hash_unit(seed) - pt_angle_at(node, carried * speed / length, share);
    const float wave[8] = {run.x, run.y, run.z, (float)angle, blow.x, blow.y, blow.z};
    for (int i = 0; i < 8; i++)
        packed[i] = wave[i];
}

void pt_cloth_drive(const struct pt_node *node, double share, struct pt_driving *driving)
{
    const struct pt_cloth *cloth = node->state;
    const struct pt_anchor *anchors = cloth->anchors.items;
    *driving = (struct pt_driving){0};
    for (int i = 0; i < cloth->anchors.count; i++)
        place_anchor(node, &anchors[i], share, driving->anchors[i]);
    for (int i = 0; i < PT_GUST_WAVES; i++)
        place_gust(node, i, share, driving->gusts[i]);
}
