/* A glTF's primitives as ours. */
#include "formats/gltf/accessor.h"
#include "formats/gltf/reader.h"

#include <stdio.h>

struct pt_json *pt_gltf_numbered(const struct pt_json *attributes, const char *name, int number)
{
    char key[32];
    snprintf(key, sizeof key, "%s_%d", name, number);
    return pt_json_get(attributes, key);
}

/* A normal that has no direction becomes zero, and its faces are then shaded flat. */
static float *decode_normals(struct pt_gltf *gltf, int32_t accessor)
{
    const uint32_t count = gltf->accessors[accessor].count;
    struct pt_vec3 *normals = (void *)pt_gltf_floats(gltf, accessor, 3, false);
    uint32_t sound = 0;
    while (normals && sound < count && fabsf(pt_dot(normals[sound], normals[sound]) - 1) < 1e-3F)
        sound++;
    if (!normals || sound == count)
        return (float *)normals;
    struct pt_vec3 *units = pt_gltf_alloc(gltf, count, sizeof *units);
    for (uint32_t i = 0; units && i < count; i++)
        units[i] = pt_direction((const double[]){normals[i].x, normals[i].y, normals[i].z});
    return (float *)units;
}

static float *decode(struct pt_gltf *gltf, int32_t accessor, enum pt_gltf_use use, int width)
{
    if (use == PT_GLTF_AS_NORMALS)
        return decode_normals(gltf, accessor);
    const bool changed = use == PT_GLTF_AS_UVS || use == PT_GLTF_AS_COLORS;
    float *values = pt_gltf_floats(gltf, accessor, width, changed);
    const size_t count = values && changed ? (size_t)gltf->accessors[accessor].count * width : 0;
    for (size_t i = 0; i < count; i++) {
        if (use == PT_GLTF_AS_COLORS)
            values[i] = fminf(fmaxf(values[i], 0), 1);
        else if (i % 2)
            values[i] = 1 - values[i];
    }
    return values;
}

float *pt_gltf_read_attribute(struct pt_gltf_reader *reader, const struct pt_json *member,
                              enum pt_gltf_use use, uint32_t count)
{
    static const int widths[PT_GLTF_USES] = {3, 3, 2, 4, 4};
    struct pt_gltf *gltf = reader->gltf;
    const int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
    if (accessor < 0)
        return NULL;
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    if (layout->type[0] != 'V' ||
        (layout->width != widths[use] && !(use == PT_GLTF_AS_COLORS && layout->width == 3)))
        pt_gltf_refuse(gltf, member, "accessors[%d] is %s, and not VEC%d", accessor, layout->type,
                       widths[use]);
    if (layout->count != count)
        pt_gltf_refuse(gltf, member, "accessors[%d] has %u elements, and not %u", accessor,
                       layout->count, count);
    float **decoded = &reader->decoded[accessor][use];
    if (!*decoded && !gltf->edit.failed)
        *decoded = decode(gltf, accessor, use, widths[use]);
    return gltf->edit.failed ? NULL : *decoded;
}

/* Even those that we only carry along must have an element for each vertex. */
static void check_counts(struct pt_gltf *gltf, const struct pt_json *attributes, uint32_t count)
{
    PT_EACH_MEMBER (member, attributes) {
        const int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
        if (accessor >= 0 && gltf->accessors[accessor].count != count)
            pt_gltf_refuse(gltf, member, "accessors[%d] has %u elements, but there are %u vertices",
                           accessor, gltf->accessors[accessor].count, count);
    }
}

static void read_vertices(struct pt_gltf_reader *reader, const struct pt_json *item,
                          struct pt_mesh *mesh)
{
    const struct pt_json *attributes = pt_json_get(item, "attributes");
    const uint32_t count = mesh->vertex_count;
    check_counts(reader->gltf, attributes, count);
    PT_EACH_ITEM (target, pt_gltf_member(reader->gltf, item, "targets", PT_JSON_ARRAY)) {
        check_counts(reader->gltf, target, count);
        reader->has_targets = true;
    }
    reader->has_color_sets |= pt_json_get(attributes, "COLOR_1") != NULL;
    mesh->positions = (void *)pt_gltf_read_attribute(reader, pt_json_get(attributes, "POSITION"),
                                                     PT_GLTF_AS_VECTORS, count);
    mesh->normals = (void *)pt_gltf_read_attribute(reader, pt_json_get(attributes, "NORMAL"),
                                                   PT_GLTF_AS_NORMALS, count);
    mesh->colors = (void *)pt_gltf_read_attribute(reader, pt_json_get(attributes, "COLOR_0"),
                                                  PT_GLTF_AS_COLORS, count);
    for (int set = 0; set < PT_MAX_UV_SETS; set++)
        mesh->uv_sets[set] = (void *)pt_gltf_read_attribute(
            reader, pt_gltf_numbered(attributes, "TEXCOORD", set), PT_GLTF_AS_UVS, count);
    mesh->uvs = mesh->uv_sets[reader->options->uv_set];
}

/* Without an accessor there is no list, and the vertices come in order. */
static uint32_t *read_indices(struct pt_gltf *gltf, const struct pt_json *item,
                              uint32_t vertex_count, uint32_t *count)
{
    const struct pt_json *member = pt_json_get(item, "indices");
    const int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
    *count = vertex_count;
    if (accessor < 0)
        return NULL;
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    if (layout->width != 1 || layout->component == PT_GLTF_FLOAT ||
        layout->component == PT_GLTF_BYTE || layout->component == PT_GLTF_SHORT)
        pt_gltf_refuse(gltf, member, "accessors[%d] is not a list of unsigned integers", accessor);
    uint32_t *indices = pt_gltf_integers(gltf, accessor);
    *count = layout->count;
    for (uint32_t i = 0; indices && i < *count && !gltf->edit.failed; i++)
        if (indices[i] >= vertex_count)
            pt_gltf_refuse(gltf, item, "index %u is %u, which is out of range for %u vertices", i,
                           indices[i], vertex_count);
    return indices;
}

static bool read_triangles(struct pt_gltf_reader *reader, const struct pt_json *item,
                           enum pt_gltf_mode mode, struct pt_mesh *mesh)
{
    struct pt_gltf *gltf = reader->gltf;
    uint32_t count, *listed = read_indices(gltf, item, mesh->vertex_count, &count);
    mesh->triangle_count = mode == PT_GLTF_TRIANGLES ? count / 3 : PT_MAX(count, 2) - 2;
    reader->triangle_count += mesh->triangle_count;
    if (gltf->edit.failed ||
        !(pt_mesh_check_size(reader->triangle_count, gltf->edit.err) || pt_gltf_blame(gltf, item)))
        return false;
    if (listed && mode == PT_GLTF_TRIANGLES)
        return (mesh->indices = listed) != NULL;
    mesh->indices = pt_gltf_alloc(gltf, mesh->triangle_count, sizeof(uint32_t[3]));
    for (uint32_t t = 0; mesh->indices && t < mesh->triangle_count; t++) {
        const uint32_t corners[][3] = {
            {3 * t, 3 * t + 1, 3 * t + 2}, {t, t + 1 + t % 2, t + 2 - t % 2}, {t + 1, t + 2, 0}};
        for (int k = 0; k < 3; k++) {
            uint32_t at = corners[mode - PT_GLTF_TRIANGLES][k];
            mesh->indices[3 * (size_t)t + k] = listed ? listed[at] : at;
        }
    }
    return mesh->indices != NULL;
}

/* Primitives may share one long array of vertices, and each use a few. */
static bool drop_unused(struct pt_gltf_reader *reader, struct pt_mesh *mesh)
{
    struct pt_gltf *gltf = reader->gltf;
    if (reader->mark_count < mesh->vertex_count) {
        pt_free(reader->marks);
        reader->mark_count = mesh->vertex_count;
        if (!(reader->marks = pt_gltf_alloc(gltf, reader->mark_count, sizeof *reader->marks)))
            return false;
    }
    const size_t corners = 3 * (size_t)mesh->triangle_count;
    uint32_t count = 0, *used;
    for (size_t i = 0; i < corners; i++)
        count += !reader->marks[mesh->indices[i]]++;
    for (size_t i = 0; i < corners; i++)
        reader->marks[mesh->indices[i]] = 0;
    if (count == mesh->vertex_count)
        return true;
    const struct pt_mesh whole = *mesh;
    return pt_gltf_check(gltf, pt_mesh_extract(gltf->edit.arena, &whole, whole.indices,
                                               whole.triangle_count, reader->marks, mesh, &used,
                                               gltf->edit.err)) &&
           (mesh->source_vertices = used);
}

static bool check_values(struct pt_gltf *gltf, const struct pt_json *item,
                         const struct pt_mesh *mesh)
{
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const struct pt_vec3 p = mesh->positions[v];
        const struct pt_vec2 uv = mesh->uvs ? mesh->uvs[v] : (struct pt_vec2){0};
        bool placed = (double)fabsf(p.x) + fabsf(p.y) + fabsf(p.z) <= PT_MAX_COORDINATE;
        if (!placed || !((double)fabsf(uv.x) + fabsf(uv.y) <= PT_MAX_COORDINATE))
            return pt_gltf_refuse(
                gltf, item, "the %s of vertex %u is NaN, infinite or beyond %g; mend or delete it",
                placed ? "UV" : "position", mesh->source_vertices ? mesh->source_vertices[v] : v,
                PT_MAX_COORDINATE);
    }
    return true;
}

static bool stays_in_square(const struct pt_mesh *mesh, const struct pt_uv_transform *transform)
{
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        struct pt_vec2 uv = pt_uv_transform_apply(transform, mesh->uvs[v]);
        if (!(fabsf(uv.x - 0.5F) <= 0.501F && fabsf(uv.y - 0.5F) <= 0.501F))
            return false;
    }
    return true;
}

/* A baked map is read as the material reads its own maps on those UVs, since that is how quantized
 * ones get their size back. But a transform that only repeats a texture is passed over. */
static struct pt_uv_transform transform_for_baking(const struct pt_gltf_reader *reader,
                                                   const struct pt_json *item,
                                                   const struct pt_primitive *primitive)
{
    const int set = reader->options->uv_set;
    const struct pt_material *material = &reader->scene->materials[primitive->material];
    const struct pt_map *map = pt_material_map(material, PT_MAP_OCCLUSION);
    for (uint32_t i = 0; (!map || map->uv_set != set) && i < material->map_count; i++)
        map = &material->maps[i];
    if (!primitive->mesh.uvs || !map || map->uv_set != set || !map->transform.on)
        return (struct pt_uv_transform){0};
    const int32_t accessor =
        (int32_t)pt_gltf_numbered(pt_json_get(item, "attributes"), "TEXCOORD", set)->number;
    bool quantized = reader->gltf->accessors[accessor].component != PT_GLTF_FLOAT;
    return quantized || stays_in_square(&primitive->mesh, &map->transform)
               ? map->transform
               : (struct pt_uv_transform){0};
}

/* Leaves it without triangles if it has none to draw. */
static bool read_primitive(struct pt_gltf_reader *reader, const struct pt_json *item,
                           struct pt_primitive *primitive)
{
    struct pt_gltf *gltf = reader->gltf;
    const size_t mode = pt_gltf_whole(gltf, item, "mode", PT_GLTF_TRIANGLES, PT_GLTF_FAN);
    const struct pt_json *attributes = pt_gltf_member(gltf, item, "attributes", PT_JSON_OBJECT);
    const int32_t positions =
        pt_gltf_reference(gltf, pt_json_get(attributes, "POSITION"), PT_GLTF_ACCESSORS);
    const int32_t material =
        pt_gltf_reference(gltf, pt_json_get(item, "material"), PT_GLTF_MATERIALS);
    reader->has_points_or_lines |= mode < PT_GLTF_TRIANGLES;
    if (gltf->edit.failed || positions < 0 || mode < PT_GLTF_TRIANGLES)
        return !gltf->edit.failed;
    struct pt_mesh *mesh = &primitive->mesh;
    mesh->vertex_count = gltf->accessors[positions].count;
    primitive->material = material < 0 ? gltf->counts[PT_GLTF_MATERIALS] : material;
    if (!read_triangles(reader, item, (enum pt_gltf_mode)mode, mesh) || !mesh->triangle_count)
        return !gltf->edit.failed;
    read_vertices(reader, item, mesh);
    if (gltf->edit.failed || !drop_unused(reader, mesh) || !check_values(gltf, item, mesh))
        return false;
    primitive->place.transform = transform_for_baking(reader, item, primitive);
    return true;
}

bool pt_gltf_read_mesh(struct pt_gltf_reader *reader, int32_t index, struct pt_scene_mesh *mesh)
{
    struct pt_gltf *gltf = reader->gltf;
    const struct pt_json *item = gltf->items[PT_GLTF_MESHES][index];
    const struct pt_json *list = pt_gltf_member(gltf, item, "primitives", PT_JSON_ARRAY);
    *mesh = (struct pt_scene_mesh){
        .name = pt_json_text(item, "name"),
        .primitives = pt_gltf_alloc(gltf, list ? list->count : 0, sizeof *mesh->primitives),
        .source = index,
    };
    uint32_t number = 0;
    PT_EACH_ITEM (given, list) {
        struct pt_primitive primitive = {.source = number++};
        if (!mesh->primitives || !read_primitive(reader, given, &primitive))
            return false;
        if (primitive.mesh.triangle_count)
            mesh->primitives[mesh->primitive_count++] = primitive;
    }
    return !gltf->edit.failed;
}
