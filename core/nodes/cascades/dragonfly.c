#include "graph/node.h"
#include "nodes/cascades/shapes.h"

enum { FINE, MEDIUM, COARSE, LEVELS };

struct dragonfly {
    float color[4], wing_color[4], beat_rate, stroke;

    struct pt_shapes levels[LEVELS];
};

static const struct pt_param params[] = {
    PT_COLOR(struct dragonfly, color, .keyed = true, .def = "\"#18a8e8\"", .help = "of the body"),
    PT_COLOR(struct dragonfly, wing_color, .keyed = true, .def = "\"#dfe9ee\"",
             .help = "of the wings"),
    PT_FLOAT(struct dragonfly, beat_rate, .fixed = PT_IS_RATE, .def = "7", .min = 0, .max = 1000,
             .unit = "beats a second", .help = "of the wings; 0 holds them still"),
    PT_FLOAT(struct dragonfly, stroke, .keyed = true, .def = "28", .min = 0, .max = 80,
             .unit = "degrees", .help = "how far they swing up and down"),
    {0},
};

static const struct pt_port ports[] = {
    [FINE] = {"fine", PT_VALUE_MESH, "with eyes, legs and a banded tail"},
    [MEDIUM] = {"medium", PT_VALUE_MESH, "with a plainer body"},
    [COARSE] = {"coarse", PT_VALUE_MESH, "a sliver and four diamonds"},
    {0},
};

/* The body from tail to face. A section is left out of the levels after its `last`. */
static const struct section {
    float z, y, radius, shade;
    int last;
} BODY[] = {
    {-0.98F, 0.05F, 0.004F, 0.1F, COARSE}, {-0.9F, 0.035F, 0.036F, 1, MEDIUM},
    {-0.78F, 0.02F, 0.034F, 1, FINE},      {-0.74F, 0.015F, 0.026F, 0.05F, FINE},
    {-0.7F, 0.012F, 0.034F, 1, FINE},      {-0.54F, 0, 0.035F, 1, FINE},
    {-0.5F, 0, 0.027F, 0.05F, FINE},       {-0.46F, 0, 0.036F, 1, FINE},
    {-0.3F, 0, 0.038F, 1, FINE},           {-0.26F, 0, 0.03F, 0.05F, FINE},
    {-0.22F, 0, 0.04F, 1, FINE},           {0.02F, 0, 0.048F, 1, MEDIUM},
    {0.12F, -0.01F, 0.085F, 0.3F, FINE},   {0.28F, -0.015F, 0.11F, 0.8F, COARSE},
    {0.4F, -0.01F, 0.085F, 0.5F, FINE},    {0.46F, 0, 0.04F, 0.1F, MEDIUM},
    {0.54F, 0, 0.08F, 0.6F, MEDIUM},       {0.63F, -0.01F, 0.004F, 0.4F, COARSE},
};

static const struct pt_vec3 UP = {0, 1, 0};

static bool add_body(struct dragonfly *fly, int level, struct pt_error *err)
{
    static const int sides[LEVELS] = {8, 5, 3};
    struct pt_ring rings[PT_COUNT(BODY)];
    int count = 0;
    for (const struct section *s = BODY; s < BODY + PT_COUNT(BODY); s++)
        if (level <= s->last)
            rings[count++] = (struct pt_ring){
                {0, s->y, s->z}, UP, s->radius, pt_color_times(fly->color, s->shade)};
    return pt_shapes_tube(&fly->levels[level], rings, count, sides[level], err);
}

/* `side` is 1 or -1 along X. */
static bool add_eye_and_legs(struct dragonfly *fly, float side, struct pt_error *err)
{
    enum { EYE_RINGS = 6, LEGS = 3 };
    const float eye = 0.062F;
    const struct pt_vec4 dark = pt_color_times(fly->color, 0.03F);
    struct pt_ring rings[EYE_RINGS];
    for (int i = 0; i < EYE_RINGS; i++) {
        float angle = (float)PT_PI * ((float)i + 0.1F) / (EYE_RINGS - 0.8F);
        rings[i] = (struct pt_ring){{0.055F * side, 0.035F, 0.56F - eye * cosf(angle)},
                                    UP,
                                    eye * sinf(angle),
                                    pt_color_times(fly->color, 0.25F)};
    }
    bool ok = pt_shapes_tube(&fly->levels[FINE], rings, EYE_RINGS, 6, err);
    for (int i = 0; ok && i < LEGS; i++) {
        const float z = 0.2F + 0.08F * (float)i;
        const struct pt_vec3 ahead = {0, 0, 1};
        const struct pt_ring leg[] = {{{0.04F * side, -0.08F, z}, ahead, 0.012F, dark},
                                      {{0.13F * side, -0.17F, z + 0.06F}, ahead, 0.01F, dark},
                                      {{0.06F * side, -0.26F, z + 0.02F}, ahead, 0.003F, dark}};
        ok = pt_shapes_tube(&fly->levels[FINE], leg, PT_COUNT(leg), 3, err);
    }
    return ok;
}

/* The hind wings lead the fore wings by a quarter of a beat. */
static bool add_wing(struct dragonfly *fly, int level, float side, bool hind, double beats,
                     struct pt_error *err)
{
    static const struct pt_vec2 outlines[LEVELS][7] = {
        {{0, 0}, {0.08F, 0.45F}, {0.3F, 0.85F}, {0.6F, 1}, {0.85F, 0.8F}, {0.96F, 0.45F}, {1, 0}},
        {{0, 0}, {0.3F, 0.9F}, {0.85F, 0.9F}, {1, 0}},
        {{0, 0}, {0.65F, 1.3F}, {1, 0}},
    };
    static const int counts[LEVELS] = {7, 4, 3};
    const double angle = 2 * PT_PI * (beats + (hind ? 0.25 : 0));
    const float lift = (float)(fly->stroke * PT_PI / 180 * sin(angle));
    const struct pt_vec3 along =
        pt_normalize((struct pt_vec3){side * cosf(lift), sinf(lift), hind ? -0.25F : 0.15F});
    const struct pt_vec3 face = {0, 1, 0.4F * (float)cos(angle)};
    const struct pt_blade wing = {
        .base = {0.03F * side, 0.07F, hind ? 0.2F : 0.33F},
        .along = pt_scale(along, 0.82F),
        .across = pt_scale(pt_normalize(pt_cross(face, along)), hind ? 0.115F : 0.095F),
        .outline = outlines[level],
        .count = counts[level],
        .middle_color = pt_color_times(fly->wing_color, 1),
        .edge_color = pt_color_times(fly->wing_color, 0.6F),
    };
    return pt_shapes_blade(&fly->levels[level], &wing, err);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    const struct dragonfly *fly = node->state;
    node->animated = fly->beat_rate > 0;
    node->settle = 0;
    return true;
}

static bool produce(struct pt_node *node, int level, struct pt_error *err)
{
    struct dragonfly *fly = node->state;
    struct pt_shapes *shapes = &fly->levels[level];
    shapes->arena = node->arena;
    shapes->mesh.vertex_count = shapes->mesh.triangle_count = 0;
    const double beats = pt_node_loop_rate(node, fly->beat_rate) * (double)pt_node_phase(node) *
                         node->graph->clock.dt;
    bool ok = add_body(fly, level, err);
    for (int side = -1; ok && side <= 1; side += 2)
        ok = add_wing(fly, level, (float)side, false, beats, err) &&
             add_wing(fly, level, (float)side, true, beats, err) &&
             (level != FINE || add_eye_and_legs(fly, (float)side, err));
    return ok && pt_node_offer_mesh(node, level, &shapes->mesh, err);
}

const struct pt_node_type pt_dragonfly = {
    .name = "dragonfly",
    .summary = "a dragonfly with beating wings, at three levels of detail",
    .description = "It faces +Z, has vertex colours, and fits in a ball of radius 1, as a render's "
                   "\"instances\" expect. Each wing is one opaque sheet. All copies beat in time.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct dragonfly),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
