#include "graph/graph.h"

#include "base/limits.h"
#include "graph/keys.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* An input that closes a cycle is its node's business. */
#define EACH_SOURCE(input, owner)                                                       \
    for (struct pt_input * (input) = (owner)->inputs; (input); (input) = (input)->next) \
        if (!(input)->delayed)

int pt_port_find(const struct pt_node_type *type, const char *name)
{
    for (int i = 0; type->ports[i].name; i++)
        if (!strcasecmp(type->ports[i].name, name))
            return i;
    return -1;
}

/* The chain of readers that led to a node. */
struct trail {
    const struct pt_node *node;
    const struct trail *reader;
};

static bool refuse_cycle(const struct pt_input *input, const struct trail *trail,
                         struct pt_error *err)
{
    char names[400];
    size_t length = snprintf(names, sizeof names, "%s", input->node->name);
    for (; trail && length < sizeof names;
         trail = trail->node == input->node ? NULL : trail->reader)
        length += snprintf(names + length, sizeof names - length, " -> %s", trail->node->name);
    return pt_refuse(err, input->place,
                     "the nodes feed each other in a cycle (%s); remove one of these inputs",
                     names);
}

static bool place_in_order(struct pt_node *node, const struct trail *reader, int *placed,
                           struct pt_error *err)
{
    struct pt_node **order = node->graph->order;
    for (int i = 0; i < *placed; i++)
        if (order[i] == node)
            return true;
    const struct trail here = {node, reader};
    for (const struct pt_input *input = node->inputs; input; input = input->next) {
        if (input->delayed)
            continue;
        for (const struct trail *trail = &here; trail; trail = trail->reader)
            if (trail->node == input->node)
                return refuse_cycle(input, &here, err);
        if (!place_in_order(input->node, &here, placed, err))
            return false;
    }
    order[(*placed)++] = node;
    return true;
}

static bool reads(const struct pt_node *node, const struct pt_node *source, bool *seen)
{
    bool found = node == source;
    seen[node - node->graph->nodes] = true;
    for (const struct pt_input *input = node->inputs; input && !found; input = input->next)
        found = !seen[input->node - node->graph->nodes] && reads(input->node, source, seen);
    return found;
}

/* As on Shadertoy, buffers run in the order in which they are written. */
static void find_delays(struct pt_node *node)
{
    for (struct pt_input *input = node->inputs; input; input = input->next)
        input->delayed = input->param->feedback && input->node->type == node->type &&
                         input->node >= node && reads(input->node, node, (bool[PT_MAX_NODES]){0});
}

bool pt_graph_sort(struct pt_graph *graph, struct pt_error *err)
{
    graph->order = PT_NEW(graph->arena, struct pt_node *, graph->node_count, err);
    bool ok = graph->order;
    for (int i = 0; i < graph->node_count; i++)
        find_delays(&graph->nodes[i]);
    for (int i = 0, placed = 0; ok && i < graph->node_count; i++)
        ok = place_in_order(&graph->nodes[i], NULL, &placed, err);
    return ok;
}

void pt_graph_want(const struct pt_input *input)
{
    struct pt_node *node = input->node;
    node->wanted[input->port] = true;
    if (node->used)
        return;
    node->used = true;
    for (const struct pt_input *source = node->inputs; source; source = source->next)
        pt_graph_want(source);
}

static const struct pt_input *first_image(const struct pt_node *node)
{
    EACH_SOURCE (input, node)
        if (input->param->takes == PT_VALUE_IMAGE)
            return input;
    return NULL;
}

static bool follow_size(struct pt_node *node, struct pt_error *err)
{
    const struct pt_input *input = first_image(node);
    if (!input || !input->node->picks_size ||
        !memcmp(node->size, input->node->size, sizeof node->size))
        return true;
    if (node->changed)
        return pt_refuse(err, input->place, "\"%s\" changes its size between frames",
                         input->reference);
    memcpy(node->size, input->node->size, sizeof node->size);
    return node->picks_size = true;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    if (node->type->sizing == PT_SIZE_INPUT && first_image(node))
        memcpy(node->size, first_image(node)->node->size, sizeof node->size);
    node->animated = node->type->step != NULL;
    node->settle = PT_NEVER;
    if (node->type->prepare && !node->type->prepare(node, err))
        return pt_locate(err, node->place);
    pt_keys_prepare(node);

    int64_t own = node->animated ? node->settle : 0, slowest = 0;
    node->varies = node->animated;
    EACH_SOURCE (input, node) {
        int64_t settle = input->node->settle_with_inputs;
        node->varies |= input->node->varies;
        slowest = slowest == PT_NEVER || settle == PT_NEVER ? PT_NEVER : PT_MAX(slowest, settle);
    }
    node->settle_with_inputs = own == PT_NEVER || slowest == PT_NEVER ? PT_NEVER : own + slowest;
    return true;
}

bool pt_graph_prepare(struct pt_graph *graph, struct pt_error *err)
{
    for (int i = 0; i < graph->node_count; i++)
        if (!prepare(graph->order[i], err))
            return false;
    return true;
}

/* Pulls the node's inputs, and notes whether anything has changed for it. */
static bool refresh(struct pt_node *node, struct pt_error *err)
{
    struct pt_graph *graph = node->graph;
    if (node->changed && node->seen_step == graph->clock.step)
        return true;
    bool changed = !node->changed || node->animated;
    EACH_SOURCE (input, node) {
        uint64_t before = input->stamp;
        if (!pt_graph_pull(input, err))
            return false;
        changed |= input->stamp != before;
    }
    if (node->type->sizing == PT_SIZE_INPUT && !follow_size(node, err))
        return false;
    node->seen_step = graph->clock.step;
    if (changed)
        node->changed = ++graph->stamps;
    return true;
}

static bool convert(struct pt_input *input, struct pt_error *err)
{
    struct pt_image *image = &input->value.image;
    if (image->next_tile)
        return pt_refuse(
            err, input->place,
            "\"%s\" has several UDIM tiles or atlases, which only an output can take; bake it "
            "with one tile, or write it as it is",
            input->reference);
    enum pt_reading reading = input->param->reading;
    bool encode = reading == PT_AS_DATA && image->kind == PT_IMAGE_LIGHT;
    bool decode = reading == PT_AS_LIGHT ? image->kind != PT_IMAGE_LIGHT
                                         : reading == PT_AS_IS && image->kind == PT_IMAGE_SRGB;
    if (!encode && !decode)
        return true;
    struct pt_graph *graph = input->node->graph;
    struct pt_texture_desc desc = {image->texture->width, image->texture->height, .grey = true,
                                   .format = image->channels == 1 ? PT_R32F : PT_RGBA32F};
    if (!input->converted &&
        !(input->converted = pt_texture_create(graph->gpu, graph->gpu_arena, &desc, err)))
        return false;
    bool ok =
        pt_pass_run(graph->gpu,
                    &(struct pt_pass){
                        .shader = "graph/convert.frag",
                        .defines = encode ? "ENCODE" : NULL,
                        .targets = {input->converted},
                        .bindings = PT_BINDINGS(PT_TEXTURE("image", image->texture, PT_NEAREST)),
                    },
                    err);
    *image =
        (struct pt_image){input->converted, image->channels, .cube = image->cube,
                          .udim = image->udim, .kind = encode ? PT_IMAGE_SRGB : PT_IMAGE_LIGHT};
    return ok;
}

/* What is made of a lone UDIM tile is that tile, whatever other images go into it. */
static bool pass_on_tile(struct pt_node *node, struct pt_image *made, struct pt_error *err)
{
    int udim = 0;
    EACH_SOURCE (input, node) {
        if (input->param->takes == PT_VALUE_MESH)
            return true;
        const int own = input->param->takes == PT_VALUE_IMAGE ? input->value.image.udim : 0;
        if (own > PT_FIRST_UDIM && udim && own != udim)
            return pt_refuse(err, input->place,
                             "\"%s\" is UDIM tile %d, but another input is tile %d",
                             input->reference, own, udim);
        udim = own > PT_FIRST_UDIM ? own : udim;
    }
    made->udim = udim ? udim : made->udim;
    return true;
}

bool pt_graph_pull(struct pt_input *input, struct pt_error *err)
{
    struct pt_node *node = input->node;
    if (!refresh(node, err))
        return false;
    if (node->produced[input->port] != node->changed) {
        if (!node->type->produce(node, input->port, err) ||
            (node->type->ports[input->port].type == PT_VALUE_IMAGE &&
             !pass_on_tile(node, &node->values[input->port].image, err)))
            return pt_locate(err, node->place);
        node->produced[input->port] = node->changed;
    }
    if (input->stamp == node->changed)
        return true;
    input->stamp = node->changed;
    input->value = node->values[input->port];
    return !input->param || input->param->takes != PT_VALUE_IMAGE || convert(input, err);
}

bool pt_graph_start(struct pt_graph *graph, struct pt_gpu *gpu, struct pt_arena *arena,
                    struct pt_error *err)
{
    graph->gpu = gpu;
    graph->gpu_arena = arena;
    graph->black =
        pt_texture_create(gpu, arena, &(struct pt_texture_desc){.format = PT_RGBA8}, err);
    if (!graph->black)
        return false;
    for (int i = 0; i < graph->node_count; i++) {
        graph->nodes[i].arena = arena;
        pt_keys_apply(&graph->nodes[i]);
    }
    for (int i = 0; i < graph->node_count; i++) {
        struct pt_node *node = graph->order[i];
        if (node->used && node->type->start &&
            !(refresh(node, err) && node->type->start(node, err)))
            return pt_locate(err, node->place);
    }
    return true;
}

bool pt_graph_step(struct pt_graph *graph, struct pt_error *err)
{
    const struct pt_gpu_counts before = pt_gpu_counts(graph->gpu);
    graph->clock.step++;
    for (int i = 0; i < graph->node_count; i++)
        pt_keys_apply(&graph->nodes[i]);
    for (int i = 0; i < graph->node_count; i++) {
        struct pt_node *node = graph->order[i];
        if (node->used && node->animated && node->type->step &&
            !(refresh(node, err) && node->type->step(node, err)))
            return pt_locate(err, node->place);
    }
    const struct pt_gpu_counts after = pt_gpu_counts(graph->gpu);
    graph->in_steps.passes += after.passes - before.passes;
    graph->in_steps.barriers += after.barriers - before.barriers;
    graph->in_steps.stalls += after.stalls - before.stalls;
    return true;
}
