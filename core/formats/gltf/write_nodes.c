/* The nodes, and a mesh for each way in which they draw one. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/nodes.h"
#include "formats/gltf/writer.h"

static void set_trs(struct pt_json_editor *edit, struct pt_json *node, struct pt_trs trs)
{
    const double *t = trs.translation, *s = trs.scale;
    double *r = trs.rotation, length = sqrt(r[0] * r[0] + r[1] * r[1] + r[2] * r[2] + r[3] * r[3]);
    for (int i = 0; length > 0 && i < 4; i++)
        r[i] /= length;
    if (t[0] != 0 || t[1] != 0 || t[2] != 0)
        pt_json_set_numbers(edit, node, "translation", t, 3);
    if (r[0] != 0 || r[1] != 0 || r[2] != 0)
        pt_json_set_numbers(edit, node, "rotation", r, 4);
    if (s[0] != 1 || s[1] != 1 || s[2] != 1)
        pt_json_set_numbers(edit, node, "scale", s, 3);
}

static void adopt(struct pt_gltf *gltf, struct pt_json *parent, const char *key, int32_t child)
{
    pt_json_set_number(&gltf->edit, pt_json_need(&gltf->edit, parent, key, PT_JSON_ARRAY), NULL,
                       child);
}

static const char *name_or_default(const struct pt_gltf_writer *writer, const char *name)
{
    return name || writer->scene->node_count > 1 ? name : writer->options->name;
}

static void describe_nodes(struct pt_gltf_writer *writer)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_scene *scene = writer->scene;
    pt_json_set_number(&gltf->edit, gltf->root, "scene", 0);
    struct pt_json *roots = pt_gltf_append(gltf, PT_GLTF_SCENES);
    for (uint32_t i = 0; i < scene->node_count; i++) {
        struct pt_json *node = pt_gltf_append(gltf, PT_GLTF_NODES);
        pt_json_set_text(&gltf->edit, node, "name", name_or_default(writer, scene->nodes[i].name));
        set_trs(&gltf->edit, node, pt_transform_to_trs(&scene->nodes[i].transform));
    }
    for (int32_t i = 0; i < (int32_t)scene->node_count; i++) {
        struct pt_json *parent = pt_gltf_item(gltf, PT_GLTF_NODES, scene->nodes[i].parent);
        adopt(gltf, parent ? parent : roots, parent ? "children" : "nodes", i);
    }
}

static bool is_empty(const struct pt_json *primitive, const void *context)
{
    (void)context;
    return primitive->type == PT_JSON_NULL;
}

static void edit_primitives(struct pt_gltf_writer *writer, const struct pt_instance *instance,
                            struct pt_json *item)
{
    const struct pt_scene_mesh *mesh = &writer->scene->meshes[instance->mesh];
    struct pt_json *list = pt_json_get(item, "primitives"),
                   *given = pt_json_first(list, PT_JSON_ARRAY);
    const int32_t accessors = writer->gltf.counts[PT_GLTF_ACCESSORS];
    for (uint32_t p = 0, number = 0; given && p < mesh->primitive_count; given = given->next) {
        if (number++ != mesh->primitives[p].source)
            continue;
        if (mesh->primitives[p].mesh.triangle_count)
            pt_gltf_write_primitive(writer, instance, p, given);
        else
            given->type = PT_JSON_NULL;
        p++;
    }
    pt_json_remove_if(list, is_empty, NULL);
    bool changed = accessors != writer->gltf.counts[PT_GLTF_ACCESSORS] || instance->places;
    if (changed && pt_gltf_extension(item, PT_GLTF_MANIFOLD)) {
        pt_gltf_remove_extension(item, PT_GLTF_MANIFOLD);
        writer->lost_manifold = true;
    }
}

/* -1 if nothing is left of it. */
static int32_t write_mesh(struct pt_gltf_writer *writer, const struct pt_instance *instance)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_scene_mesh *mesh = &writer->scene->meshes[instance->mesh];
    if (!pt_scene_mesh_triangles(mesh))
        return -1;
    if (writer->edits && !writer->mesh_taken[mesh->source]) {
        writer->mesh_taken[mesh->source] = true;
        edit_primitives(writer, instance, gltf->items[PT_GLTF_MESHES][mesh->source]);
        return (int32_t)mesh->source;
    }
    struct pt_json *item = pt_gltf_append(gltf, PT_GLTF_MESHES);
    if (writer->edits) {
        pt_json_assign(&gltf->edit, item, writer->source->items[PT_GLTF_MESHES][mesh->source]);
        edit_primitives(writer, instance, item);
        return gltf->counts[PT_GLTF_MESHES] - 1;
    }
    pt_json_set_text(&gltf->edit, item, "name", name_or_default(writer, mesh->name));
    struct pt_json *list = pt_json_set(&gltf->edit, item, "primitives", PT_JSON_ARRAY);
    for (uint32_t p = 0; p < mesh->primitive_count; p++)
        if (mesh->primitives[p].mesh.triangle_count)
            pt_gltf_write_primitive(writer, instance, p,
                                    pt_json_set(&gltf->edit, list, NULL, PT_JSON_OBJECT));
    return gltf->counts[PT_GLTF_MESHES] - 1;
}

/* Its animated weights go to the `count` nodes from `first`, if there are any. */
static void remove_mesh(struct pt_gltf *gltf, int32_t index, int32_t first, int32_t count)
{
    struct pt_json *node = pt_gltf_item(gltf, PT_GLTF_NODES, index);
    pt_json_remove(node, "mesh");
    pt_json_remove(node, "skin");
    pt_json_remove(node, "weights");
    pt_gltf_remove_extension(node, PT_GLTF_INSTANCING);
    pt_gltf_remove_extension(node, "EXT_instance_features");
    pt_gltf_move_weight_channels(gltf, index, first, count);
}

/* `written` holds, for each of the scene's meshes, two more than its number once it has one. */
static void give_mesh(struct pt_gltf_writer *writer, const struct pt_instance *instance,
                      int32_t node, int32_t *written)
{
    const bool own = instance->places && pt_material_has_baked_map(writer->scene->materials);
    if (own || !written[instance->mesh])
        written[instance->mesh] = write_mesh(writer, instance) + 2;
    writer->placed += own && instance->places->transform.on;
    if (written[instance->mesh] < 2)
        remove_mesh(&writer->gltf, node, 0, 0);
    else
        pt_json_set_number(&writer->gltf.edit, pt_gltf_item(&writer->gltf, PT_GLTF_NODES, node),
                           "mesh", written[instance->mesh] - 2);
}

/* The copies that one node draws have one material, so those that differ become its children. */
static void expand_copies(struct pt_gltf_writer *writer, const struct pt_instance *instances,
                          uint32_t count, int32_t *written)
{
    struct pt_gltf *gltf = &writer->gltf;
    struct pt_json *node = gltf->items[PT_GLTF_NODES][instances->node];
    const int32_t first = gltf->counts[PT_GLTF_NODES];
    struct pt_gltf_copies copies;
    if (!pt_gltf_read_copies(gltf, node, &copies))
        return;
    PT_EACH_MEMBER (member, pt_json_get(pt_gltf_extension(node, PT_GLTF_INSTANCING), "attributes"))
        writer->lost_copy_attributes |= member->key[0] == '_';
    for (uint32_t i = 0; i < count && !gltf->edit.failed; i++) {
        struct pt_json *child = pt_gltf_append(gltf, PT_GLTF_NODES);
        set_trs(&gltf->edit, child, pt_gltf_copy_at(&copies, instances[i].copy));
        if (pt_json_get(node, "weights"))
            pt_json_assign(&gltf->edit, pt_json_set(&gltf->edit, child, "weights", PT_JSON_ARRAY),
                           pt_json_get(node, "weights"));
        adopt(gltf, node, "children", first + (int32_t)i);
        give_mesh(writer, &instances[i], first + (int32_t)i, written);
    }
    remove_mesh(gltf, (int32_t)instances->node, first, (int32_t)count);
    writer->expanded_nodes++;
}

static void reserve_material(struct pt_gltf_writer *writer, const struct pt_json *user)
{
    const int32_t material =
        pt_gltf_peek(writer->source, pt_json_get(user, "material"), PT_GLTF_MATERIALS);
    if (material >= 0)
        writer->material_taken[material] = true;
}

/* What is not baked keeps its materials as they are. */
static void reserve_materials(struct pt_gltf_writer *writer, int32_t index,
                              const struct pt_scene_mesh *baked)
{
    uint32_t number = 0, p = 0;
    PT_EACH_ITEM (primitive, pt_json_get(writer->gltf.items[PT_GLTF_MESHES][index], "primitives")) {
        const bool drawn =
            baked && p < baked->primitive_count && baked->primitives[p].source == number;
        number++;
        p += drawn;
        if (drawn)
            continue;
        reserve_material(writer, primitive);
        PT_EACH_ITEM (mapping,
                      pt_json_get(pt_gltf_extension(primitive, PT_GLTF_VARIANTS), "mappings"))
            reserve_material(writer, mapping);
    }
}

/* A node that the scene does not draw keeps its mesh as it is, unless only some were asked for.
 * Returns which meshes a node had. */
static bool *spare_the_rest(struct pt_gltf_writer *writer)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_scene *scene = writer->scene;
    const int32_t meshes = gltf->counts[PT_GLTF_MESHES];
    bool *drawn = pt_gltf_alloc(gltf, scene->node_count, sizeof *drawn);
    bool *had = pt_gltf_alloc(gltf, meshes, sizeof *had);
    const struct pt_scene_mesh **baked = pt_gltf_alloc(gltf, meshes, sizeof(void *));
    if (!drawn || !had || !baked)
        return NULL;
    for (const struct pt_instance *at = scene->instances;
         at < scene->instances + scene->instance_count; at++) {
        drawn[at->node] = true;
        if (pt_scene_mesh_triangles(&scene->meshes[at->mesh]))
            baked[scene->meshes[at->mesh].source] = &scene->meshes[at->mesh];
    }
    for (int32_t i = 0; i < (int32_t)scene->node_count; i++) {
        int32_t mesh =
            pt_gltf_peek(gltf, pt_json_get(gltf->items[PT_GLTF_NODES][i], "mesh"), PT_GLTF_MESHES);
        if (mesh < 0)
            continue;
        had[mesh] = true;
        if (!drawn[i] && scene->partial)
            remove_mesh(gltf, i, 0, 0);
        else if (!drawn[i])
            writer->mesh_taken[mesh] = true;
    }
    for (int32_t i = 0; i < meshes; i++)
        reserve_materials(writer, i, writer->mesh_taken[i] ? NULL : baked[i]);
    return had;
}

/* Drops the meshes that have lost their nodes, if nothing else can be referring to one. */
static void drop_meshes(struct pt_gltf_writer *writer, const bool *had)
{
    struct pt_gltf *gltf = &writer->gltf;
    const int32_t count = gltf->counts[PT_GLTF_MESHES];
    int32_t *numbers = pt_gltf_alloc(gltf, count, sizeof *numbers), kept = 0;
    if (!numbers || gltf->foreign || writer->animates_pointers)
        return;
    for (int32_t i = 0; i < count; i++) {
        numbers[i] = kept;
        if (i >= writer->source->counts[PT_GLTF_MESHES] || !had[i] || writer->mesh_taken[i])
            gltf->items[PT_GLTF_MESHES][kept++] = gltf->items[PT_GLTF_MESHES][i];
    }
    for (int32_t i = 0; kept < count && i < gltf->counts[PT_GLTF_NODES]; i++) {
        struct pt_json *member = pt_json_get(gltf->items[PT_GLTF_NODES][i], "mesh");
        if (pt_gltf_peek(gltf, member, PT_GLTF_MESHES) >= 0)
            pt_json_renumber(member, numbers[(int32_t)member->number]);
    }
    gltf->counts[PT_GLTF_MESHES] = kept;
    pt_json_set_items(pt_json_get(gltf->root, "meshes"), gltf->items[PT_GLTF_MESHES], kept);
}

void pt_gltf_write_nodes(struct pt_gltf_writer *writer)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_scene *scene = writer->scene;
    const bool *had = writer->edits ? spare_the_rest(writer) : NULL;
    if (!writer->edits)
        describe_nodes(writer);
    int32_t *written = pt_gltf_alloc(gltf, scene->mesh_count, sizeof *written);
    const struct pt_instance *at = scene->instances, *end = at + scene->instance_count;
    for (uint32_t count; written && !gltf->edit.failed && at < end; at += count) {
        for (count = 1; at + count < end && at[count].node == at->node;)
            count++;
        if (count > 1 && (at->places || at[1].mesh != at->mesh))
            expand_copies(writer, at, count, written);
        else
            give_mesh(writer, at, (int32_t)at->node, written);
    }
    if (had)
        drop_meshes(writer, had);
    if (writer->placed)
        pt_gltf_require(gltf, PT_GLTF_UV_TRANSFORM);
    if (writer->expanded_nodes || scene->partial)
        pt_gltf_unlist(gltf, PT_GLTF_INSTANCING);
    if (writer->lost_manifold)
        pt_gltf_unlist(gltf, PT_GLTF_MANIFOLD);
}
