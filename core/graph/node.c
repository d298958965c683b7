#include "graph/node.h"

#include "base/embedded.h"

#include <string.h>

struct pt_place pt_node_place(const struct pt_node *node, const void *field)
{
    const struct pt_given *given = pt_given_find(node->given, field);
    return given ? given->place : node->place;
}

bool pt_node_given(const struct pt_node *node, const void *field)
{
    return pt_given_find(node->given, field) != NULL;
}

int64_t pt_node_phase(const struct pt_node *node)
{
    const struct pt_clock *clock = &node->graph->clock;
    return clock->period ? clock->step % clock->period : clock->step;
}

double pt_node_loop_rate(const struct pt_node *node, double rate)
{
    double seconds = (double)node->graph->clock.period * node->graph->clock.dt;
    if (seconds == 0 || rate == 0)
        return rate;
    return copysign(fmax(round(fabs(rate) * seconds), 1), rate) / seconds;
}

bool pt_node_depend(struct pt_node *node, const char *path, bool found, struct pt_error *err)
{
    struct pt_graph *graph = node->graph;
    struct pt_dependency **end = &graph->dependencies;
    for (; *end; end = &(*end)->next)
        if (!strcmp((*end)->path, path))
            return true;
    struct pt_dependency made = {.path = pt_format(graph->arena, err, "%s", path),
                                 .missing = !found};
    *end = made.path ? pt_copy(graph->arena, &made, 1, sizeof made, err) : NULL;
    return *end != NULL;
}

bool pt_node_read(struct pt_node *node, const char *const *field, size_t limit,
                  struct pt_file *file, struct pt_error *err)
{
    const char *asset = pt_builtin_name(*field);
    if (!asset)
        return (pt_file_read(node->arena, *field, limit, file, err) &&
                pt_node_depend(node, *field, true, err)) ||
               pt_locate(err, pt_node_place(node, field));
    const struct pt_file *embedded = pt_embedded("presets/assets/", asset);
    if (!embedded)
        return pt_refuse(err, pt_node_place(node, field), "there is no built-in file \"%s\"",
                         asset);
    *file = (struct pt_file){*field, embedded->data, embedded->size};
    return true;
}

bool pt_node_blame(const struct pt_node *node, const char *const *field, struct pt_error *err)
{
    if (!err->line)
        pt_error_set(err, err->status, pt_node_place(node, field), "%s%s%s", err->file,
                     err->file[0] ? ": " : "", err->message);
    return false;
}

bool pt_node_offer_mesh(struct pt_node *node, int port, const struct pt_mesh *mesh,
                        struct pt_error *err)
{
    struct pt_lone_scene **lone = &node->generated[port];
    if (!*lone && !(*lone = PT_NEW(node->arena, struct pt_lone_scene, 1, err)))
        return false;
    node->values[port].scene = pt_scene_of_mesh(*lone, mesh);
    return true;
}

struct pt_texture *pt_node_image(struct pt_node *node, int port, int channels,
                                 enum pt_image_kind kind, struct pt_error *err)
{
    struct pt_image *image = &node->values[port].image;
    if (!image->texture) {
        struct pt_texture_desc desc = {node->size[0], node->size[1], .grey = true,
                                       .format = channels == 1 ? PT_R32F : PT_RGBA32F};
        image->texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err);
    }
    image->channels = channels;
    image->kind = kind;
    return image->texture;
}

struct pt_texture *pt_node_texture(struct pt_node *node, enum pt_format format,
                                   struct pt_error *err)
{
    struct pt_texture_desc desc = {node->size[0], node->size[1], .format = format};
    return pt_texture_create(node->graph->gpu, node->arena, &desc, err);
}

bool pt_node_pair(struct pt_node *node, enum pt_format format, struct pt_pair *pair,
                  struct pt_error *err)
{
    struct pt_texture_desc desc = {node->size[0], node->size[1], .format = format};
    return pt_pair_create(node->graph->gpu, node->arena, &desc, pair, err);
}
