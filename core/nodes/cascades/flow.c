#include "nodes/cascades/flow.h"

#include "graph/stopwatch.h"

enum { SLOTS_IN_ROW = 256, DROPS_IN_GROUP = 64, DRYING_GROUP_SIDE = 8 }; /* as in the shaders */
enum { MAX_DROPS = 1 << 20, MAX_SUBSTEPS = 256 };

static const double PUFF_LIFETIME = 1.6;      /* seconds, at most */
static const double SUBSTEPS_A_SECOND = 120;  /* so that a fall passes through no thin ledge */
static const double SOAKING_FLOW = 1.0 / 120; /* seconds of a spring's water that soak a spot */

/* In a loop, springs keep their places. */
static bool springs_move(const struct pt_node *node)
{
    const struct pt_waterfall *water = node->state;
    return water->interval > 0 && !node->graph->clock.period;
}

static bool wets(const struct pt_node *node)
{
    return node->wanted[PT_WATERFALL_WETNESS];
}

bool pt_waterfall_plan(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    const double dt = node->graph->clock.dt;
    /* A slot comes round again only when its drop and that drop's last puff have gone. */
    double ring = ceil((water->lifetime + PUFF_LIFETIME) / dt) + 2;
    double births = water->springs * ceil(water->rate * dt);
    if (ring * births > MAX_DROPS)
        return pt_refuse(err, pt_node_place(node, &water->rate),
                         "these springs need room for %.0f drops, but the limit is %d; lower "
                         "\"rate\", \"springs\" or \"lifetime\"",
                         ring * births, MAX_DROPS);
    water->births = (int)births;
    water->drop_count = (int)(ring * births);
    water->slot_count = water->springs + 2 * water->drop_count;
    node->memory.kept += (double)water->slot_count * sizeof(struct pt_vec4[4]);
    const int *samples = water->wetness.samples;
    if (wets(node))
        node->memory.kept += (double)samples[0] * samples[1] * samples[2] * sizeof(uint32_t);
    double drying = wets(node) ? water->drying_time : 0;
    node->settle = (int64_t)(ring + ceil((water->duration + drying) / dt));
    return true;
}

static bool place_spring(struct pt_node *node, int spring, int64_t generation, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    const struct pt_pass pass = {
        .shader = "cascades/spring.comp",
        .bindings = PT_BINDINGS(PT_WATERFALL(water), PT_BUFFER("Outcome", water->outcome),
                                PT_SET("spring", spring),
                                PT_SET("generation", (double)(generation % INT32_MAX))),
    };
    water->generations[spring] = generation;
    water->unchecked = true;
    return pt_node_run(node, &pass, err);
}

bool pt_waterfall_check_springs(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    uint32_t dry = 0;
    if (water->unchecked && !water->warned &&
        !pt_buffer_read(water->outcome, 0, sizeof dry, &dry, err))
        return false;
    if (dry)
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, water->height_range),
               "a spring found no rock, and stays dry; change \"height_range\", \"azimuth\" or "
               "\"arc\"");
    water->warned |= dry != 0;
    water->unchecked = false;
    return true;
}

bool pt_waterfall_start(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    struct pt_gpu *gpu = node->graph->gpu;
    /* The step needs something to bind, even if it wets nothing. */
    static const int one[3] = {1, 1, 1};
    const int *samples = wets(node) ? water->wetness.samples : one;
    const struct pt_texture_desc slots = {
        SLOTS_IN_ROW, pt_divide_up(water->slot_count, SLOTS_IN_ROW), .format = PT_RGBA32F};
    struct pt_texture **state[] = {&water->positions, &water->velocities, &water->poses,
                                   &water->natures};
    for (size_t i = 0; i < PT_COUNT(state); i++)
        if (!(*state[i] = pt_texture_create(gpu, node->arena, &slots, err)))
            return false;
    struct pt_texture_desc grid = {samples[0], samples[1], samples[2], PT_R32F,
                                   .shape = PT_TEXTURE_3D};
    water->wetness.texture = pt_texture_create(gpu, node->arena, &grid, err);
    grid.format = PT_R32UI;
    water->splashes = pt_texture_create(gpu, node->arena, &grid, err);
    water->outcome = pt_buffer_create(gpu, node->arena, sizeof(uint32_t), NULL, err);
    bool ok = water->wetness.texture && water->splashes && water->outcome;
    for (int i = 0; ok && i < water->springs; i++)
        ok = place_spring(node, i, 0, err);
    return ok && pt_waterfall_check_springs(node, err);
}

/* The springs take turns to move. */
static bool move_springs(struct pt_node *node, double intervals, struct pt_error *err)
{
    const struct pt_waterfall *water = node->state;
    for (int i = 0; i < water->springs; i++) {
        int64_t generation = (int64_t)(intervals + (double)i / water->springs);
        if (generation != water->generations[i] && !place_spring(node, i, generation, err))
            return false;
    }
    return true;
}

static bool move_water(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    const double dt = node->graph->clock.dt, now = (double)node->graph->clock.step * dt;
    const bool running = water->duration == 0 || now <= water->duration;
    const struct pt_pass pass = {
        .shader = "cascades/step.comp",
        .bindings = PT_BINDINGS(
            PT_WATERFALL(water), PT_TEXTURE("splashes", water->splashes, PT_NEAREST),
            PT_GRID("wetness", &water->wetness), PT_SET("wets", wets(node)),
            PT_SET("first_born", water->next_born), PT_SET("births", water->births),
            PT_SET("puff_lifetime", PUFF_LIFETIME),
            PT_SET("substeps", fmin(ceil(dt * SUBSTEPS_A_SECOND), MAX_SUBSTEPS)),
            PT_SET("chance", running ? water->rate * dt * water->springs / water->births : 0),
            PT_SET("cycle", springs_move(node) ? fmod(now / water->interval, 1) : -1)),
        .groups = {pt_divide_up(water->drop_count, DROPS_IN_GROUP)},
    };
    water->next_born = (water->next_born + water->births) % water->drop_count;
    return (!springs_move(node) || move_springs(node, now / water->interval, err)) &&
           pt_node_run(node, &pass, err);
}

static bool dry(struct pt_node *node, struct pt_error *err)
{
    const struct pt_waterfall *water = node->state;
    const int *samples = water->wetness.samples;
    const struct pt_pass pass = {
        .shader = "cascades/dry.comp",
        .bindings = PT_BINDINGS(PT_TEXTURE("splashes", water->splashes, PT_NEAREST),
                                PT_TEXTURE("wetness", water->wetness.texture, PT_NEAREST),
                                PT_SET("dried", node->graph->clock.dt / water->drying_time),
                                PT_SET("gain", water->soak / (water->rate * SOAKING_FLOW))),
        .groups = {pt_divide_up(samples[0], DRYING_GROUP_SIDE),
                   pt_divide_up(samples[1], DRYING_GROUP_SIDE), samples[2]},
    };
    return !wets(node) || pt_node_run(node, &pass, err);
}

bool pt_waterfall_step(struct pt_node *node, struct pt_error *err)
{
    struct pt_stopwatch watch;
    return pt_stopwatch_start(&watch, node, err) && move_water(node, err) &&
           pt_stopwatch_lap(&watch, "water", err) && dry(node, err) &&
           pt_stopwatch_lap(&watch, "wetness", err);
}
