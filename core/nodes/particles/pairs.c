/* What each particle feels of all the others. Every sum runs in the order of the slots, so it is
 * the same however the work is scheduled. */
#include "nodes/particles/system.h"

#include <stdio.h>

enum {
    GROUP = 32, /* as in pairs.comp */
    /* A software renderer's cost is in fetching the other particle, so there an invocation uses it
     * for several of its own. Hardware would rather have the invocations. */
    SOFTWARE_BLOCK = 16,
    /* Within llvmpipe's limit on loops, and short of any driver's watchdog. */
    SOURCES_PER_PASS = 4096,
    PAIRS_PER_PASS = 1 << 28,
};

static const double MAX_PAIRS = 0x1p36;

bool pt_pairs_check(const struct pt_node *node, struct pt_error *err)
{
    const struct pt_system *system = node->state;
    const struct pt_emitter *emitter = system->emitters.items;
    double sources = 0;
    for (int i = 0; i < system->emitters.count; i++, emitter++)
        if (system->flock.on || (system->gravitation.on && emitter->mass > 0))
            sources += emitter->slots;
    return sources * system->value.count <= MAX_PAIRS ||
           pt_refuse(err, pt_node_place(node, &system->emitters),
                     "these particles make %.3g pairs, and the limit is %.3g; use fewer%s",
                     sources * system->value.count, MAX_PAIRS,
                     system->flock.on ? "" : ", or give most of them a \"mass\" of 0");
}

/* Adds to the sums what the slots from `first` up to `end` do. */
static bool add_sources(struct pt_node *node, const char *kind, int first, int end, double mass,
                        bool *begun, struct pt_error *err)
{
    struct pt_system *system = node->state;
    struct pt_graph *graph = node->graph;
    int count = system->value.count;
    int block = pt_gpu_device(graph->gpu)->software ? SOFTWARE_BLOCK : 1;
    int stretch = PT_MIN(PAIRS_PER_PASS / count, SOURCES_PER_PASS);
    char defines[48];
    snprintf(defines, sizeof defines, "%s BLOCK=%d", kind, block);
    for (int from = first; from < end; from += stretch, *begun = true) {
        const struct pt_binding *bindings = PT_BINDINGS(
            PT_TEXTURE("midway", system->midway, PT_NEAREST),
            PT_TEXTURE("velocities", system->velocity.front, PT_NEAREST),
            PT_TEXTURE("pull", system->pull, 0), PT_TEXTURE("crowding", system->crowding, 0),
            PT_TEXTURE("heading", system->heading, 0), PT_TEXTURE("centre", system->centre, 0),
            PT_SET("sources", from, PT_MIN(from + stretch, end)), PT_SET("count", count),
            PT_SET("mass", mass), PT_SET("begun", *begun));
        /* In two dimensions, since one holds only 65,535 groups. */
        int groups = pt_divide_up(count, GROUP * block), rows = pt_divide_up(groups, 32768);
        struct pt_pass pass = {"particles/pairs.comp", defines, .bindings = bindings,
                               .groups = {pt_divide_up(groups, rows), rows}};
        if (!pt_node_run(node, &pass, err))
            return false;
        if ((double)count * (end - first) > 4.0 * PAIRS_PER_PASS &&
            !(pt_gpu_pace(graph->gpu, err) &&
              pt_progress(graph->monitor, "summing pairs", (double)(from - first) / (end - first),
                          err)))
            return false;
    }
    return true;
}

bool pt_pairs_run(struct pt_node *node, double ahead, struct pt_error *err)
{
    struct pt_system *system = node->state;
    if (!system->midway)
        return true;
    bool ok = pt_node_run(
        node,
        &(struct pt_pass){
            .shader = "particles/midway.frag",
            .targets = {system->midway},
            .bindings = PT_BINDINGS(PT_TEXTURE("positions", system->position.front, PT_NEAREST),
                                    PT_TEXTURE("velocities", system->velocity.front, PT_NEAREST),
                                    PT_SET("ahead", ahead)),
        },
        err);
    const char *kind = system->gravitation.repulsion > 0 ? "REPULSION" : "";
    const struct pt_emitter *emitter = system->emitters.items;
    bool pulled = false, flocked = false;
    for (int i = 0; ok && system->gravitation.on && i < system->emitters.count; i++, emitter++)
        ok = emitter->mass == 0 ||
             add_sources(node, kind, emitter->first_slot, emitter->first_slot + emitter->slots,
                         (double)emitter->mass / emitter->slots, &pulled, err);
    return ok && (!system->flock.on ||
                  add_sources(node, "FLOCK", 0, system->value.count, 0, &flocked, err));
}
