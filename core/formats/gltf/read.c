/* The instances that a glTF draws at rest. */
#include "formats/gltf/read.h"

#include "formats/gltf/accessor.h"
#include "formats/gltf/extensions.h"
#include "formats/gltf/load.h"
#include "formats/gltf/nodes.h"
#include "formats/gltf/reader.h"

struct gltf_walk {
    struct pt_gltf_reader reader;
    struct pt_gltf_tree tree;
    int32_t *mesh_of;  /* for each of the document's, ours plus one; or -1 if it has no triangles */
    size_t *triangles; /* of each of ours */
    struct pt_transform **joints; /* for each skin */
    size_t drawn;
};

/* NULL if the mesh has no triangles. */
static struct pt_scene_mesh *need_mesh(struct gltf_walk *walk, int32_t index)
{
    struct pt_scene *scene = walk->reader.scene;
    if (!walk->mesh_of[index]) {
        struct pt_scene_mesh *mesh = &scene->meshes[scene->mesh_count];
        const size_t before = walk->reader.triangle_count;
        bool read = pt_gltf_read_mesh(&walk->reader, index, mesh);
        walk->triangles[scene->mesh_count] = walk->reader.triangle_count - before;
        walk->mesh_of[index] = read && mesh->primitive_count ? (int32_t)++scene->mesh_count : -1;
    }
    return walk->mesh_of[index] < 0 ? NULL : &scene->meshes[walk->mesh_of[index] - 1];
}

/* NULL if all are zero. */
static const float *read_weights(struct pt_gltf *gltf, const struct pt_json *node,
                                 const struct pt_json *mesh)
{
    const struct pt_json *given = pt_gltf_member(gltf, node, "weights", PT_JSON_ARRAY);
    given = given ? given : pt_gltf_member(gltf, mesh, "weights", PT_JSON_ARRAY);
    const uint32_t count = given ? pt_gltf_target_count(mesh) : 0;
    float *weights = NULL;
    const struct pt_json *item = pt_json_first(given, PT_JSON_ARRAY);
    for (uint32_t i = 0; item && i < count; i++, item = item->next) {
        if (item->type != PT_JSON_NUMBER || fabs(item->number) > 1e30)
            pt_gltf_refuse(gltf, item, "expected a number that a float can hold");
        else if (item->number != 0 &&
                 (weights || (weights = pt_gltf_alloc(gltf, count, sizeof *weights))))
            weights[i] = (float)item->number;
    }
    return weights;
}

/* What takes a vertex to the world, for each joint. */
static struct pt_transform *read_skin(struct gltf_walk *walk, const struct pt_json *skin)
{
    struct pt_gltf *gltf = walk->reader.gltf;
    const struct pt_json *list = pt_gltf_member(gltf, skin, "joints", PT_JSON_ARRAY);
    const struct pt_json *member = pt_json_get(skin, "inverseBindMatrices");
    const int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
    if (!list || !list->count) {
        pt_gltf_refuse(gltf, skin, "it has no \"joints\"");
        return NULL;
    }
    if (accessor >= 0 && (gltf->accessors[accessor].width != 16 ||
                          gltf->accessors[accessor].count < (uint32_t)list->count))
        pt_gltf_refuse(gltf, member, "accessors[%d] lacks a MAT4 for each of the %d joints",
                       accessor, list->count);
    const float *binds = accessor < 0 ? NULL : pt_gltf_floats(gltf, accessor, 16, false);
    struct pt_transform *joints = pt_gltf_alloc(gltf, list->count, sizeof *joints);
    size_t i = 0;
    for (const struct pt_json *item = list->first; joints && item; item = item->next, i++) {
        const int32_t node = pt_gltf_reference(gltf, item, PT_GLTF_NODES);
        struct pt_transform bind = pt_transform_scaling(1);
        for (int k = 0; binds && k < 12; k++)
            bind.rows[k % 3][k / 3] = binds[16 * i + 4 * (k / 3) + k % 3];
        joints[i] = node < 0 ? bind : pt_transform_compose(&walk->tree.world[node], &bind);
    }
    return joints;
}

static bool add_instance(struct gltf_walk *walk, const struct pt_json *node,
                         struct pt_instance instance)
{
    struct pt_gltf *gltf = walk->reader.gltf;
    struct pt_scene *scene = walk->reader.scene;
    walk->drawn += walk->triangles[instance.mesh];
    if (!pt_mesh_check_size(walk->drawn, gltf->edit.err) ||
        !pt_scene_add_instance(gltf->edit.arena, scene, instance, gltf->edit.err))
        return pt_gltf_blame(gltf, node);
    return true;
}

static bool add_copies(struct gltf_walk *walk, const struct pt_json *node,
                       const struct pt_instance *first)
{
    struct pt_gltf_copies copies;
    bool ok = pt_gltf_read_copies(walk->reader.gltf, node, &copies);
    for (uint32_t i = 0; ok && i < copies.count; i++) {
        const struct pt_trs parts = pt_gltf_copy_at(&copies, i);
        const struct pt_transform own = pt_transform_of_trs(&parts);
        struct pt_instance instance = *first;
        instance.copy = (int32_t)i;
        instance.world = pt_transform_compose(&first->world, &own);
        ok = add_instance(walk, node, instance);
    }
    return ok;
}

static bool draw_node(struct gltf_walk *walk, int32_t index, bool chosen, bool hidden)
{
    struct pt_gltf *gltf = walk->reader.gltf;
    const struct pt_json *node = gltf->items[PT_GLTF_NODES][index];
    const int32_t source = pt_gltf_reference(gltf, pt_json_get(node, "mesh"), PT_GLTF_MESHES);
    const struct pt_json *given = pt_gltf_item(gltf, PT_GLTF_MESHES, source);
    const char *name = pt_json_text(given, "name");
    chosen = chosen || (name && pt_read_options_select(walk->reader.options, name));
    const struct pt_scene_mesh *mesh = given && chosen ? need_mesh(walk, source) : NULL;
    if (!mesh)
        return !gltf->edit.failed;
    const int32_t skin = pt_gltf_reference(gltf, pt_json_get(node, "skin"), PT_GLTF_SKINS);
    if (skin >= 0 && !walk->joints[skin])
        walk->joints[skin] = read_skin(walk, gltf->items[PT_GLTF_SKINS][skin]);
    const struct pt_instance instance = {.node = index,
                                         .mesh = walk->mesh_of[source] - 1,
                                         .copy = -1,
                                         .world = walk->tree.world[index],
                                         .joints = skin < 0 ? NULL : walk->joints[skin],
                                         .weights = read_weights(gltf, node, given),
                                         .hidden = hidden};
    if (gltf->edit.failed)
        return false;
    const int joints =
        skin < 0 ? 0 : pt_json_get(gltf->items[PT_GLTF_SKINS][skin], "joints")->count;
    bool many = skin < 0 && pt_json_first(pt_json_get(pt_gltf_extension(node, PT_GLTF_INSTANCING),
                                                      "attributes"),
                                          PT_JSON_OBJECT);
    return pt_gltf_read_deformations(&walk->reader, mesh, instance.weights, joints) &&
           (many ? add_copies(walk, node, &instance) : add_instance(walk, node, instance));
}

static bool check_names(const struct gltf_walk *walk)
{
    struct pt_gltf *gltf = walk->reader.gltf;
    const char **names = pt_gltf_alloc(gltf, 2 * (size_t)walk->tree.shown_count, sizeof *names);
    for (size_t i = 0; names && i < walk->tree.shown_count; i++) {
        const struct pt_json *node = gltf->items[PT_GLTF_NODES][walk->tree.shown[i]];
        int32_t mesh = pt_gltf_peek(gltf, pt_json_get(node, "mesh"), PT_GLTF_MESHES);
        names[2 * i] = pt_json_text(node, "name");
        names[2 * i + 1] = pt_json_text(pt_gltf_item(gltf, PT_GLTF_MESHES, mesh), "name");
    }
    return names && pt_read_options_check_names(walk->reader.options, names,
                                                2 * (size_t)walk->tree.shown_count, gltf->edit.err);
}

static bool draw_nodes(struct gltf_walk *walk)
{
    struct pt_gltf *gltf = walk->reader.gltf;
    struct pt_scene *scene = walk->reader.scene;
    const int32_t meshes = gltf->counts[PT_GLTF_MESHES];
    scene->meshes = pt_gltf_alloc(gltf, meshes, sizeof *scene->meshes);
    walk->mesh_of = pt_gltf_alloc(gltf, meshes, sizeof *walk->mesh_of);
    walk->triangles = pt_gltf_alloc(gltf, meshes, sizeof *walk->triangles);
    walk->joints = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_SKINS], sizeof(void *));
    walk->reader.decoded =
        pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_ACCESSORS], sizeof *walk->reader.decoded);
    bool *chosen = pt_gltf_alloc(gltf, scene->node_count, sizeof *chosen);
    bool ok = !gltf->edit.failed && check_names(walk);
    for (uint32_t i = 0; ok && i < walk->tree.shown_count; i++) {
        const int32_t index = walk->tree.shown[i], parent = scene->nodes[index].parent;
        const uint32_t finest = scene->nodes[index].lod_of;
        chosen[index] = (parent >= 0 && chosen[parent]) || (finest && chosen[finest - 1]) ||
                        pt_read_options_select(walk->reader.options, scene->nodes[index].name);
        ok = draw_node(walk, index, chosen[index], i >= walk->tree.drawn_count);
    }
    pt_free(walk->reader.marks);
    return ok;
}

static bool list_structure(const struct gltf_walk *walk, struct pt_error *err)
{
    const struct pt_gltf *gltf = walk->reader.gltf;
    bool undrawn = false;
    for (int32_t i = 0; !walk->reader.options->object_count && i < gltf->counts[PT_GLTF_MESHES];
         i++)
        undrawn |= !walk->mesh_of[i];
    const struct {
        bool present;
        const char *name;
    } features[] = {
        {gltf->counts[PT_GLTF_SKINS] > 0, "skins"},
        {pt_json_first(pt_json_get(gltf->root, "animations"), PT_JSON_ARRAY) != NULL, "animations"},
        {walk->reader.has_targets, "morph targets"},
        {pt_json_first(pt_json_get(gltf->root, "cameras"), PT_JSON_ARRAY) != NULL, "cameras"},
        {pt_gltf_extension(gltf->root, PT_GLTF_LIGHTS) != NULL, "lights"},
        {pt_gltf_extension(gltf->root, PT_GLTF_VARIANTS) != NULL, "material variants"},
        {walk->reader.has_points_or_lines, "points and lines"},
        {walk->reader.has_color_sets, "further sets of vertex colours"},
        {walk->tree.shown_count > walk->tree.drawn_count, "lower levels of detail"},
        {undrawn, "meshes that are not drawn"},
    };
    for (size_t i = 0; i < PT_COUNT(features); i++)
        if (features[i].present &&
            !pt_texts_add(gltf->edit.arena, &walk->reader.scene->structure, features[i].name, err))
            return false;
    return true;
}

bool pt_gltf_read(struct pt_arena *arena, const struct pt_file *file,
                  const struct pt_read_options *options, struct pt_scene *scene,
                  struct pt_error *err)
{
    struct pt_gltf *gltf = pt_gltf_load(arena, file, options, err);
    struct gltf_walk walk = {.reader = {.gltf = gltf, .options = options, .scene = scene}};
    *scene = (struct pt_scene){.document = gltf};
    return gltf && pt_gltf_read_tree(gltf, scene, &walk.tree) &&
           pt_gltf_read_materials(&walk.reader) && draw_nodes(&walk) &&
           list_structure(&walk, err) && pt_scene_choose_origin(scene, err);
}
