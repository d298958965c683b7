#include "formats/glb_json.h"

#include "base/hash.h"
#include "base/text.h"

#include <cJSON.h>
#include <string.h>

enum { UNSIGNED_INT = 5125, FLOAT = 5126, ARRAY_BUFFER = 34962, ELEMENT_ARRAY_BUFFER = 34963 };

struct material_slot {
    const char *name;
    int index;
};

/* A failed allocation is noted and adds nothing, so the document is checked once, at the end. */
struct document {
    const struct pt_glb_layout *layout;
    bool failed;
    cJSON *root, *accessors, *materials;
    int accessor_count, material_count;
    struct material_slot *slots; /* open addressing, and at most half full */
    size_t slot_count;
    int textures[PT_GLB_MAP_COUNT];
};

/* A NULL key appends to an array. */
static cJSON *add(struct document *document, cJSON *parent, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    document->failed = true;
    return NULL;
}

static cJSON *add_object(struct document *document, cJSON *parent, const char *key)
{
    return add(document, parent, key, cJSON_CreateObject());
}

static cJSON *add_array(struct document *document, cJSON *parent, const char *key)
{
    return add(document, parent, key, cJSON_CreateArray());
}

static void add_number(struct document *document, cJSON *parent, const char *key, double value)
{
    add(document, parent, key, cJSON_CreateNumber(value));
}

/* JSON must be UTF-8, which names from other files need not be. */
static void add_text(struct document *document, cJSON *parent, const char *key, const char *text)
{
    cJSON *item = text ? add(document, parent, key, cJSON_CreateString(text)) : NULL;
    for (char *at = cJSON_GetStringValue(item); at && *at; at += pt_utf8_length(at))
        if (!pt_utf8_length(at))
            *at = '_';
}

static void add_point(struct document *document, cJSON *parent, const char *key, struct pt_vec3 p)
{
    add(document, parent, key, cJSON_CreateFloatArray((const float[]){p.x, p.y, p.z}, 3));
}

static void add_views(struct document *document)
{
    const struct pt_glb_layout *layout = document->layout;
    cJSON *buffer = add_object(document, add_array(document, document->root, "buffers"), NULL);
    add_number(document, buffer, "byteLength", (double)layout->size);
    cJSON *views = add_array(document, document->root, "bufferViews");
    for (int i = 0; i < layout->view_count; i++) {
        cJSON *view = add_object(document, views, NULL);
        add_number(document, view, "buffer", 0);
        add_number(document, view, "byteOffset", (double)layout->views[i].offset);
        add_number(document, view, "byteLength", (double)layout->views[i].size);
        bool vertices = layout->views[i].attribute;
        if (vertices)
            add_number(document, view, "byteStride", 4 * layout->views[i].width);
        if (vertices || i == layout->index_view)
            add_number(document, view, "target", vertices ? ARRAY_BUFFER : ELEMENT_ARRAY_BUFFER);
    }
}

static void add_textures(struct document *document)
{
    static const char *const names[PT_GLB_MAP_COUNT] = {
        [PT_GLB_OCCLUSION] = "occlusion", [PT_GLB_NORMAL] = "normal", [PT_GLB_COLOR] = "color"};
    const struct pt_glb_layout *layout = document->layout;
    const int *maps = layout->map_views;
    if (!maps[PT_GLB_OCCLUSION] && !maps[PT_GLB_NORMAL] && !maps[PT_GLB_COLOR])
        return;
    cJSON *images = add_array(document, document->root, "images");
    cJSON *textures = add_array(document, document->root, "textures");
    for (int i = 0, count = 0; i < PT_GLB_MAP_COUNT; i++) {
        if (!layout->map_views[i])
            continue;
        cJSON *image = add_object(document, images, NULL);
        add_text(document, image, "name", names[i]);
        add_text(document, image, "mimeType", "image/png");
        add_number(document, image, "bufferView", layout->map_views[i]);
        add_number(document, add_object(document, textures, NULL), "source", count);
        document->textures[i] = count++;
    }
}

static void add_map(struct document *document, cJSON *parent, const char *key, int map)
{
    if (!document->layout->map_views[map])
        return;
    cJSON *use = add_object(document, parent, key);
    add_number(document, use, "index", document->textures[map]);
    add_number(document, use, "texCoord", document->layout->uv_set_count - 1);
}

static struct material_slot *find_slot(const struct document *document, const char *name)
{
    uint32_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = pt_hash_next(hash, (unsigned char)*at);
    for (size_t at = hash;; at++) {
        struct material_slot *slot = &document->slots[at % document->slot_count];
        if (!slot->name || strcmp(slot->name, name) == 0)
            return slot;
    }
}

static int find_material(struct document *document, const char *name)
{
    name = name ? name : "default";
    struct material_slot *slot = find_slot(document, name);
    if (slot->name)
        return slot->index;
    cJSON *material = add_object(document, document->materials, NULL);
    add_text(document, material, "name", name);
    if (document->layout->double_sided)
        add(document, material, "doubleSided", cJSON_CreateTrue());
    cJSON *surface = add_object(document, material, "pbrMetallicRoughness");
    add_number(document, surface, "metallicFactor", 0);
    add_map(document, surface, "baseColorTexture", PT_GLB_COLOR);
    add_map(document, material, "normalTexture", PT_GLB_NORMAL);
    add_map(document, material, "occlusionTexture", PT_GLB_OCCLUSION);
    *slot = (struct material_slot){name, document->material_count++};
    return slot->index;
}

/* Adds an accessor, and its number to `user`. What is not vertex data is scalar. */
static cJSON *add_accessor(struct document *document, cJSON *user, const char *key, int view,
                           uint32_t first, uint32_t count)
{
    static const char *const types[] = {NULL, "SCALAR", "VEC2", "VEC3", "VEC4"};
    int width = PT_MAX(document->layout->views[view].width, 1);
    cJSON *accessor = add_object(document, document->accessors, NULL);
    add_number(document, accessor, "bufferView", view);
    add_number(document, accessor, "byteOffset", 4.0 * width * first);
    add_number(document, accessor, "componentType",
               view == document->layout->index_view ? UNSIGNED_INT : FLOAT);
    add_number(document, accessor, "count", count);
    add_text(document, accessor, "type", types[width]);
    add_number(document, user, key, document->accessor_count++);
    return accessor;
}

/* Positions have to come with their bounds. */
static void add_positions(struct document *document, cJSON *user, int view,
                          struct pt_vec3 *positions, uint32_t first, uint32_t count)
{
    cJSON *accessor = add_accessor(document, user, "POSITION", view, first, count);
    struct pt_box box =
        pt_mesh_bounds(&(struct pt_mesh){.positions = positions + first, .vertex_count = count});
    add_point(document, accessor, "min", box.low);
    add_point(document, accessor, "max", box.high);
}

static void add_targets(struct document *document, cJSON *primitive, uint32_t first, uint32_t count)
{
    const struct pt_glb_layout *layout = document->layout;
    const int *views = layout->morph_views;
    cJSON *targets = add_array(document, primitive, "targets");
    for (uint32_t i = 0; i < layout->morph.target_count; i++, first += layout->mesh.vertex_count) {
        cJSON *target = add_object(document, targets, NULL);
        add_positions(document, target, views[PT_GLB_MOVES], layout->morph.positions, first, count);
        if (views[PT_GLB_TURNS])
            add_accessor(document, target, "NORMAL", views[PT_GLB_TURNS], first, count);
    }
}

static void add_animation(struct document *document)
{
    const struct pt_glb_morph *morph = &document->layout->morph;
    const int *views = document->layout->morph_views;
    cJSON *animation =
        add_object(document, add_array(document, document->root, "animations"), NULL);
    add_text(document, animation, "name", document->layout->name);
    cJSON *sampler = add_object(document, add_array(document, animation, "samplers"), NULL);
    cJSON *times =
        add_accessor(document, sampler, "input", views[PT_GLB_TIMES], 0, morph->key_count);
    add(document, times, "min", cJSON_CreateFloatArray(morph->times, 1));
    add(document, times, "max", cJSON_CreateFloatArray(morph->times + morph->key_count - 1, 1));
    add_accessor(document, sampler, "output", views[PT_GLB_WEIGHTS], 0,
                 morph->key_count * morph->target_count);
    cJSON *channel = add_object(document, add_array(document, animation, "channels"), NULL);
    add_number(document, channel, "sampler", 0);
    cJSON *target = add_object(document, channel, "target");
    add_number(document, target, "node", 0);
    add_text(document, target, "path", "weights");
}

static void add_primitive(struct document *document, cJSON *primitives, uint32_t index)
{
    const struct pt_glb_layout *layout = document->layout;
    struct pt_mesh_part part = pt_mesh_part_at(&layout->mesh, index);
    if (!part.triangle_count)
        return;
    uint32_t first = layout->first_vertex[index], count = layout->first_vertex[index + 1] - first;
    cJSON *primitive = add_object(document, primitives, NULL);
    cJSON *attributes = add_object(document, primitive, "attributes");
    add_positions(document, attributes, 0, layout->mesh.positions, first, count);
    for (int view = 1; view < layout->index_view; view++)
        add_accessor(document, attributes, layout->views[view].attribute, view, first, count);
    add_accessor(document, primitive, "indices", layout->index_view, 3 * part.first_triangle,
                 3 * part.triangle_count);
    add_number(document, primitive, "material", find_material(document, part.material));
    if (layout->morph.target_count)
        add_targets(document, primitive, first, count);
}

static void add_scene(struct document *document)
{
    const struct pt_glb_layout *layout = document->layout;
    const double *origin = layout->mesh.origin;
    cJSON *root = document->root, *asset = add_object(document, root, "asset");
    add_text(document, asset, "version", "2.0");
    add_text(document, asset, "generator", "proctex");
    add_number(document, root, "scene", 0);
    cJSON *scene = add_object(document, add_array(document, root, "scenes"), NULL);
    add_number(document, add_array(document, scene, "nodes"), NULL, 0);
    cJSON *node = add_object(document, add_array(document, root, "nodes"), NULL);
    add_text(document, node, "name", layout->name);
    add_number(document, node, "mesh", 0);
    if (origin[0] != 0 || origin[1] != 0 || origin[2] != 0)
        add(document, node, "translation", cJSON_CreateDoubleArray(origin, 3));
    cJSON *mesh = add_object(document, add_array(document, root, "meshes"), NULL);
    add_text(document, mesh, "name", layout->name);
    cJSON *primitives = add_array(document, mesh, "primitives");
    document->materials = add_array(document, root, "materials");
    document->accessors = add_array(document, root, "accessors");
    add_textures(document);
    for (uint32_t i = 0; i < pt_mesh_part_count(&layout->mesh); i++)
        add_primitive(document, primitives, i);
    if (layout->morph.target_count)
        add_animation(document);
}

const char *pt_glb_json(struct pt_arena *arena, const struct pt_glb_layout *layout,
                        struct pt_error *err)
{
    size_t count = 2 * (size_t)pt_mesh_part_count(&layout->mesh);
    struct material_slot *slots = PT_NEW(arena, struct material_slot, count, err);
    if (!slots)
        return NULL;
    struct document document = {layout, .root = cJSON_CreateObject(), .slots = slots,
                                .slot_count = count};
    add_scene(&document);
    add_views(&document);
    char *printed = document.failed ? NULL : cJSON_PrintUnformatted(document.root);
    cJSON_Delete(document.root);
    if (!printed) {
        pt_error_set(err, PT_FAILED, (struct pt_place){0}, "out of memory while writing a GLB");
        return NULL;
    }
    const char *json = pt_copy(arena, printed, strlen(printed) + 1, 1, err);
    cJSON_free(printed);
    return json;
}
