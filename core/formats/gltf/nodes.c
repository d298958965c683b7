#include "formats/gltf/nodes.h"

#include "formats/gltf/accessor.h"
#include "formats/gltf/extensions.h"

#include <string.h>

static const struct pt_trs unmoved = {.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};

static struct pt_transform read_transform(struct pt_gltf *gltf, const struct pt_json *node)
{
    double columns[16];
    if (pt_gltf_numbers(gltf, node, "matrix", columns, 16)) {
        struct pt_transform transform;
        for (int k = 0; k < 12; k++)
            transform.rows[k % 3][k / 3] = columns[4 * (k / 3) + k % 3];
        return transform;
    }
    struct pt_trs parts = unmoved;
    pt_gltf_numbers(gltf, node, "translation", parts.translation, 3);
    pt_gltf_numbers(gltf, node, "rotation", parts.rotation, 4);
    pt_gltf_numbers(gltf, node, "scale", parts.scale, 3);
    return pt_transform_of_trs(&parts);
}

static bool read_nodes(struct pt_gltf *gltf, struct pt_scene_node *nodes)
{
    const int32_t count = gltf->counts[PT_GLTF_NODES];
    for (int32_t i = 0; i < count; i++) {
        const struct pt_json *item = gltf->items[PT_GLTF_NODES][i];
        nodes[i] = (struct pt_scene_node){.name = pt_json_text(item, "name"),
                                          .parent = -1,
                                          .transform = read_transform(gltf, item)};
    }
    for (int32_t i = 0; i < count; i++) {
        PT_EACH_ITEM (
            item, pt_gltf_member(gltf, gltf->items[PT_GLTF_NODES][i], "children", PT_JSON_ARRAY)) {
            const int32_t child = pt_gltf_reference(gltf, item, PT_GLTF_NODES);
            if (child >= 0 && nodes[child].parent >= 0)
                return pt_gltf_refuse(gltf, item, "nodes[%d] is a child of nodes[%d] already",
                                      child, nodes[child].parent);
            if (child >= 0)
                nodes[child].parent = i;
        }
    }
    return !gltf->edit.failed;
}

static bool is_hidden(const struct pt_json *node)
{
    const struct pt_json *visible =
        pt_json_get(pt_gltf_extension(node, PT_GLTF_VISIBILITY), "visible");
    return visible && visible->type == PT_JSON_BOOL && visible->number == 0;
}

struct node_walk {
    struct pt_gltf *gltf;
    bool visible_only;
    bool *seen;
    int32_t *order;
    uint32_t count;
    const struct pt_json **pending; /* for each level, the next child */
};

/* Lists a node and all below it. It keeps its own stack, since a tree may be very deep. */
static void walk_from(struct node_walk *walk, int32_t root)
{
    size_t depth = 0;
    for (int32_t index = root;;) {
        const struct pt_json *node = pt_gltf_item(walk->gltf, PT_GLTF_NODES, index);
        if (node && !walk->seen[index] && !(walk->visible_only && is_hidden(node))) {
            walk->seen[index] = true;
            walk->order[walk->count++] = index;
            walk->pending[depth++] = pt_json_first(pt_json_get(node, "children"), PT_JSON_ARRAY);
        }
        while (depth && !walk->pending[depth - 1])
            depth--;
        if (!depth)
            return;
        index = pt_gltf_peek(walk->gltf, walk->pending[depth - 1], PT_GLTF_NODES);
        walk->pending[depth - 1] = walk->pending[depth - 1]->next;
    }
}

/* From the roots that `scene` lists, or from all if it is NULL. */
static bool list_nodes(struct node_walk *walk, const struct pt_scene_node *nodes,
                       const struct pt_json *scene)
{
    struct pt_gltf *gltf = walk->gltf;
    const int32_t count = gltf->counts[PT_GLTF_NODES];
    walk->seen = pt_gltf_alloc(gltf, count, sizeof *walk->seen);
    walk->order = pt_gltf_alloc(gltf, count, sizeof *walk->order);
    walk->pending = pt_gltf_alloc(gltf, count, sizeof(void *));
    if (!walk->seen || !walk->order || !walk->pending)
        return false;
    for (int32_t i = 0; !scene && i < count; i++)
        if (nodes[i].parent < 0)
            walk_from(walk, i);
    PT_EACH_ITEM (root, pt_gltf_member(gltf, scene, "nodes", PT_JSON_ARRAY))
        walk_from(walk, pt_gltf_reference(gltf, root, PT_GLTF_NODES));
    return !gltf->edit.failed;
}

/* A lower level takes the place of the finest, under that one's parent. */
static void add_levels(struct node_walk *walk, struct pt_scene_node *nodes,
                       struct pt_transform *world)
{
    for (uint32_t i = 0, drawn = walk->count; i < drawn; i++) {
        const int32_t finest = walk->order[i], parent = nodes[finest].parent;
        const struct pt_json *node = walk->gltf->items[PT_GLTF_NODES][finest];
        uint32_t level = 0;
        PT_EACH_ITEM (id, pt_json_get(pt_gltf_extension(node, PT_GLTF_LOD), "ids")) {
            const int32_t lower = pt_gltf_peek(walk->gltf, id, PT_GLTF_NODES);
            if (lower < 0 || lower == finest || nodes[lower].lod_of)
                continue;
            nodes[finest].lod_of = nodes[lower].lod_of = finest + 1;
            nodes[lower].lod = ++level;
            uint32_t added = walk->count;
            if (nodes[lower].parent < 0)
                walk_from(walk, lower);
            for (; parent >= 0 && added < walk->count; added++)
                world[walk->order[added]] =
                    pt_transform_compose(&world[parent], &world[walk->order[added]]);
        }
    }
}

static void mark_animated(const struct pt_gltf *gltf, struct pt_scene_node *nodes)
{
    PT_EACH_ITEM (animation, pt_json_get(gltf->root, "animations")) {
        PT_EACH_ITEM (channel, pt_json_get(animation, "channels")) {
            const struct pt_json *target = pt_json_get(channel, "target");
            const int32_t node = pt_gltf_peek(gltf, pt_json_get(target, "node"), PT_GLTF_NODES);
            const char *path = pt_json_text(target, "path");
            if (node >= 0 && path && strcmp(path, "weights") != 0)
                nodes[node].animated = true;
        }
    }
}

bool pt_gltf_read_tree(struct pt_gltf *gltf, struct pt_scene *scene, struct pt_gltf_tree *tree)
{
    scene->node_count = gltf->counts[PT_GLTF_NODES];
    scene->nodes = pt_gltf_alloc(gltf, scene->node_count, sizeof *scene->nodes);
    tree->world = pt_gltf_alloc(gltf, scene->node_count, sizeof *tree->world);
    struct node_walk all = {.gltf = gltf}, shown = {.gltf = gltf, .visible_only = true};
    if (!scene->nodes || !tree->world || !read_nodes(gltf, scene->nodes) ||
        !list_nodes(&all, scene->nodes, NULL))
        return false;
    for (uint32_t i = 0; i < scene->node_count; i++)
        if (!all.seen[i])
            return pt_gltf_refuse(gltf, gltf->items[PT_GLTF_NODES][i],
                                  "its parents run in a circle");
    for (uint32_t i = 0; i < all.count; i++) {
        const struct pt_scene_node *node = &scene->nodes[all.order[i]];
        tree->world[all.order[i]] =
            node->parent < 0 ? node->transform
                             : pt_transform_compose(&tree->world[node->parent], &node->transform);
    }
    const int32_t chosen =
        pt_gltf_reference(gltf, pt_json_get(gltf->root, "scene"), PT_GLTF_SCENES);
    if (!list_nodes(&shown, scene->nodes, pt_gltf_item(gltf, PT_GLTF_SCENES, PT_MAX(chosen, 0))))
        return false;
    tree->drawn_count = shown.count;
    add_levels(&shown, scene->nodes, tree->world);
    mark_animated(gltf, scene->nodes);
    tree->shown = shown.order;
    tree->shown_count = shown.count;
    return true;
}

static const float *read_part(struct pt_gltf *gltf, const struct pt_json *member, int width,
                              uint32_t count)
{
    const int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
    if (accessor < 0)
        return NULL;
    if (gltf->accessors[accessor].width != width || gltf->accessors[accessor].count != count)
        pt_gltf_refuse(gltf, member, "accessors[%d] is not %u of VEC%d", accessor, count, width);
    return pt_gltf_floats(gltf, accessor, width, false);
}

bool pt_gltf_read_copies(struct pt_gltf *gltf, const struct pt_json *node,
                         struct pt_gltf_copies *copies)
{
    const struct pt_json *given =
        pt_json_get(pt_gltf_extension(node, PT_GLTF_INSTANCING), "attributes");
    const int32_t first =
        pt_gltf_reference(gltf, pt_json_first(given, PT_JSON_OBJECT), PT_GLTF_ACCESSORS);
    copies->count = first < 0 ? 0 : gltf->accessors[first].count;
    copies->translations = read_part(gltf, pt_json_get(given, "TRANSLATION"), 3, copies->count);
    copies->rotations = read_part(gltf, pt_json_get(given, "ROTATION"), 4, copies->count);
    copies->scales = read_part(gltf, pt_json_get(given, "SCALE"), 3, copies->count);
    return !gltf->edit.failed;
}

struct pt_trs pt_gltf_copy_at(const struct pt_gltf_copies *copies, uint32_t index)
{
    struct pt_trs parts = unmoved;
    for (size_t k = 0; k < 4; k++) {
        if (copies->translations && k < 3)
            parts.translation[k] = copies->translations[3 * (size_t)index + k];
        if (copies->rotations)
            parts.rotation[k] = copies->rotations[4 * (size_t)index + k];
        if (copies->scales && k < 3)
            parts.scale[k] = copies->scales[3 * (size_t)index + k];
    }
    return parts;
}
