/* A primitive's accessors. Those of the document stay unless a vertex was split, and are then
 * re-indexed as they are stored, whatever they mean. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/reader.h"
#include "formats/gltf/writer.h"
#include "formats/vertex_color.h"

#include <string.h>

enum own_array { POSITIONS, VECTORS, TANGENTS, UVS, COLORS, INDICES };

/* Instances share accessors by sharing arrays. */
struct accessor_key {
    const void *array;
    int64_t kind; /* an own_array, or -1 less the accessor that the array re-indexes */
};

struct primitive_writer {
    struct pt_gltf_writer *writer;
    const struct pt_mesh *mesh;
    struct pt_json *item, *attributes;
};

static int32_t *remembered(const struct primitive_writer *out, const void *array, int64_t kind)
{
    const struct accessor_key key = {.array = array, .kind = kind};
    return pt_gltf_remembered(&out->writer->gltf, &out->writer->accessors, &key, sizeof key);
}

static const void *as_stored(struct pt_gltf *gltf, const void *array, enum own_array kind,
                             uint32_t count)
{
    if (kind == UVS) {
        const struct pt_vec2 *uvs = array;
        struct pt_vec2 *flipped = pt_gltf_alloc(gltf, count, sizeof *flipped);
        for (uint32_t i = 0; flipped && i < count; i++)
            flipped[i] = (struct pt_vec2){uvs[i].x, 1 - uvs[i].y};
        return flipped;
    }
    if (kind != COLORS)
        return array;
    struct pt_vec4 *clamped = pt_gltf_alloc(gltf, count, sizeof *clamped);
    for (uint32_t i = 0; clamped && i < count; i++)
        clamped[i] = pt_vertex_color_clamp(((const struct pt_vec4 *)array)[i]);
    return clamped;
}

static int32_t add_array(const struct primitive_writer *out, const void *array, enum own_array kind)
{
    static const char *const types[] = {"VEC3", "VEC3", "VEC4", "VEC2", "VEC4"};
    struct pt_gltf *gltf = &out->writer->gltf;
    const uint32_t count = out->mesh->vertex_count;
    if (kind == INDICES)
        return pt_gltf_add_indices(gltf, array, 3 * out->mesh->triangle_count, count);
    const int32_t accessor =
        pt_gltf_add_accessor(gltf, pt_gltf_layout(types[kind], PT_GLTF_FLOAT, count),
                             as_stored(gltf, array, kind, count), PT_GLTF_VERTICES);
    if (kind == POSITIONS)
        pt_gltf_set_bounds(gltf, accessor);
    return accessor;
}

/* Gives the primitive one of the mesh's arrays, if it has that, in place of any that it named. */
static void set_array(const struct primitive_writer *out, const char *key, const void *array,
                      enum own_array kind)
{
    struct pt_gltf *gltf = &out->writer->gltf;
    struct pt_json *owner = kind == INDICES ? out->item : out->attributes;
    int32_t *accessor = array && key ? remembered(out, array, kind) : NULL;
    if (!accessor)
        return;
    if (*accessor < 0) {
        *accessor = add_array(out, array, kind);
        pt_gltf_succeed(gltf, *accessor,
                        pt_gltf_peek(gltf, pt_json_get(owner, key), PT_GLTF_ACCESSORS));
    }
    pt_json_set_number(&gltf->edit, owner, key, *accessor);
}

static void set_numbered(const struct primitive_writer *out, const char *name, int number,
                         const void *array, enum own_array kind)
{
    struct pt_gltf *gltf = &out->writer->gltf;
    const char *key = gltf->edit.failed
                          ? NULL
                          : pt_format(gltf->edit.arena, gltf->edit.err, "%s_%d", name, number);
    pt_gltf_check(gltf, key != NULL);
    set_array(out, key, array, kind);
}

static int count_numbered(const struct pt_json *attributes, const char *name)
{
    int count = 0;
    while (pt_gltf_numbered(attributes, name, count))
        count++;
    return count;
}

static void describe(const struct primitive_writer *out)
{
    const struct pt_mesh *mesh = out->mesh;
    set_array(out, "POSITION", mesh->positions, POSITIONS);
    set_array(out, "NORMAL", mesh->normals, VECTORS);
    const int sets = pt_mesh_uv_set_count(mesh);
    for (int set = 0; set < sets; set++)
        set_numbered(out, "TEXCOORD", set, mesh->uv_sets[mesh->uv_sets[set] ? set : sets - 1], UVS);
    set_array(out, "COLOR_0", mesh->colors, COLORS);
    set_array(out, "indices", mesh->indices, INDICES);
}

static void reindex(const struct primitive_writer *out, struct pt_json *attributes)
{
    struct pt_gltf *gltf = &out->writer->gltf;
    const struct pt_mesh *mesh = out->mesh;
    PT_EACH_MEMBER (member, attributes) {
        const int32_t old = pt_gltf_peek(gltf, member, PT_GLTF_ACCESSORS);
        int32_t *accessor = old < 0 ? NULL : remembered(out, mesh->source_vertices, -1 - old);
        if (accessor && *accessor < 0)
            *accessor = pt_gltf_gather(gltf, old, mesh->source_vertices, mesh->vertex_count,
                                       PT_GLTF_VERTICES);
        if (accessor)
            pt_json_renumber(member, *accessor);
    }
}

static bool has_source_order(const struct primitive_writer *out)
{
    const struct pt_mesh *mesh = out->mesh;
    const int32_t positions = (int32_t)pt_json_get(out->attributes, "POSITION")->number;
    bool same = mesh->vertex_count == out->writer->gltf.accessors[positions].count;
    for (uint32_t v = 0; same && mesh->source_vertices && v < mesh->vertex_count; v++)
        same = mesh->source_vertices[v] == v;
    return same;
}

static bool starts_with(const struct pt_json *member, const void *start)
{
    return member->key && !strncmp(member->key, start, strlen(start));
}

/* From the primitive and from its morph targets. A target must keep at least one attribute. */
static void remove_attributes(const struct primitive_writer *out, const char *start)
{
    pt_json_remove_if(out->attributes, starts_with, start);
    PT_EACH_ITEM (target, pt_json_get(out->item, "targets")) {
        pt_json_remove_if(target, starts_with, start);
        if (target->type != PT_JSON_OBJECT || target->count)
            continue;
        const int32_t positions = (int32_t)pt_json_get(out->attributes, "POSITION")->number;
        pt_json_set_number(
            &out->writer->gltf.edit, target, "POSITION",
            pt_gltf_add_zeros(&out->writer->gltf, out->writer->gltf.accessors[positions].count));
    }
}

static uint32_t *shared_if_equal(uint32_t *own, uint32_t *other, size_t count)
{
    return own == other || (own && other && !memcmp(own, other, count * sizeof *own)) ? other : own;
}

/* Meshes that share accessors go on doing so, if they were split alike. */
static void share_with_twin(struct pt_gltf_writer *writer, const struct pt_json *attributes,
                            const struct pt_mesh *given, struct pt_mesh *mesh)
{
    const struct pt_mesh **twin =
        &writer->first_users[(int32_t)pt_json_get(attributes, "POSITION")->number];
    *twin = *twin ? *twin : given;
    if ((*twin)->vertex_count != mesh->vertex_count ||
        (*twin)->triangle_count != mesh->triangle_count)
        return;
    mesh->source_vertices =
        shared_if_equal(mesh->source_vertices, (*twin)->source_vertices, mesh->vertex_count);
    mesh->indices =
        shared_if_equal(mesh->indices, (*twin)->indices, 3 * (size_t)mesh->triangle_count);
}

/* `adds` tells whether further values for each vertex will follow. */
static void edit(const struct primitive_writer *out, unsigned edits, bool adds, bool new_tangents)
{
    const struct pt_mesh *mesh = out->mesh;
    if (edits & PT_EDIT_NO_UVS)
        remove_attributes(out, "TEXCOORD_");
    if (new_tangents || (edits & (PT_EDIT_NO_UVS | PT_EDIT_NORMALS)))
        remove_attributes(out, "TANGENT");
    if (out->writer->gltf.edit.failed || (!adds && !(edits & ~(unsigned)PT_EDIT_NO_UVS)))
        return;
    const bool same_order = has_source_order(out);
    if (!same_order) {
        reindex(out, out->attributes);
        PT_EACH_ITEM (target, pt_json_get(out->item, "targets"))
            reindex(out, target);
    }
    if (!same_order || (edits & PT_EDIT_TRIANGLES)) {
        pt_json_remove(out->item, "mode");
        set_array(out, "indices", mesh->indices, INDICES);
    }
    set_array(out, "POSITION", edits & PT_EDIT_POSITIONS ? mesh->positions : NULL, POSITIONS);
    set_array(out, "NORMAL", edits & PT_EDIT_NORMALS ? mesh->normals : NULL, VECTORS);
    set_array(out, "COLOR_0", edits & PT_EDIT_COLORS ? mesh->colors : NULL, COLORS);
}

/* Sets may not skip a number, so the atlas stands in for any that are missing below it. */
static int add_atlas(const struct primitive_writer *out, int wanted)
{
    int set = count_numbered(out->attributes, "TEXCOORD");
    for (; !out->writer->gltf.edit.failed; set++) {
        if (pt_gltf_numbered(out->attributes, "TEXCOORD", set))
            continue;
        set_numbered(out, "TEXCOORD", set, out->mesh->uvs, UVS);
        if (set >= wanted)
            break;
    }
    out->writer->highest_atlas_set = PT_MAX(out->writer->highest_atlas_set, set);
    return set;
}

/* COLOR_0 tints the material, so it is white if there was none. */
static void add_color_set(const struct primitive_writer *out)
{
    if (!pt_json_get(out->attributes, "COLOR_0")) {
        struct pt_vec4 *white =
            pt_gltf_alloc(&out->writer->gltf, out->mesh->vertex_count, sizeof *white);
        for (uint32_t v = 0; white && v < out->mesh->vertex_count; v++)
            white[v] = (struct pt_vec4){1, 1, 1, 1};
        set_array(out, "COLOR_0", white, COLORS);
    }
    set_numbered(out, "COLOR", count_numbered(out->attributes, "COLOR"), out->mesh->added_colors,
                 COLORS);
}

static void set_materials(const struct primitive_writer *out, struct pt_gltf_material_use use)
{
    struct pt_gltf_writer *writer = out->writer;
    const int32_t material = pt_gltf_write_material(writer, &use);
    if (material >= 0)
        pt_json_set_number(&writer->gltf.edit, out->item, "material", material);
    PT_EACH_ITEM (mapping,
                  pt_json_get(pt_gltf_extension(out->item, PT_GLTF_VARIANTS), "mappings")) {
        struct pt_json *member = pt_json_get(mapping, "material");
        const int32_t variant = pt_gltf_peek(writer->source, member, PT_GLTF_MATERIALS);
        use.material = variant;
        if (variant >= 0)
            pt_json_renumber(member, pt_gltf_write_material(writer, &use));
    }
}

void pt_gltf_write_primitive(struct pt_gltf_writer *writer, const struct pt_instance *instance,
                             uint32_t number, struct pt_json *item)
{
    const struct pt_primitive *primitive =
        &writer->scene->meshes[instance->mesh].primitives[number];
    const struct pt_atlas_place *place = pt_place_in_atlas(writer->scene, instance, number);
    struct pt_mesh copy = primitive->mesh, *mesh = &copy;
    const struct pt_material *material = &writer->scene->materials[primitive->material];
    const struct primitive_writer out = {
        .writer = writer,
        .mesh = mesh,
        .item = item,
        .attributes = pt_json_need(&writer->gltf.edit, item, "attributes", PT_JSON_OBJECT)};
    if (writer->gltf.edit.failed)
        return;
    if (writer->edits)
        share_with_twin(writer, out.attributes, &primitive->mesh, mesh);
    const struct pt_map *normal_map = pt_material_map(material, PT_MAP_NORMAL);
    const bool tangents = normal_map && normal_map->uv_set == PT_ATLAS_UVS && mesh->uvs &&
                          place->atlas != PT_NO_ATLAS && mesh->tangents && !writer->options->clip;
    const int kept = pt_mesh_kept_uv_set(mesh);
    const bool atlas = mesh->uvs && kept < 0 && pt_material_has_baked_map(material);
    if (writer->edits)
        edit(&out, primitive->edits, tangents || atlas || mesh->added_colors, tangents);
    else
        describe(&out);
    set_array(&out, "TANGENT", tangents ? mesh->tangents : NULL, TANGENTS);
    if (mesh->added_colors)
        add_color_set(&out);
    if (writer->options->clip)
        pt_gltf_write_targets(writer, mesh, item);
    struct pt_gltf_material_use use = {
        .material = primitive->material,
        .atlas_set = atlas ? add_atlas(&out, writer->atlas_sets[primitive->material]) : kept,
        .place = *place};
    use.atlas_set = place->atlas == PT_NO_ATLAS ? -1 : use.atlas_set;
    use.uv_set_count = PT_MAX(count_numbered(out.attributes, "TEXCOORD"), use.atlas_set + 1);
    set_materials(&out, use);
}
