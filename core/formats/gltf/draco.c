#include "formats/gltf/draco.h"

#include "base/table.h"
#include "formats/gltf/accessor.h"
#include "formats/gltf/draco_apart.h"
#include "formats/gltf/extensions.h"

#include <math.h>
#include <string.h>

/* Quantization leaves directions and weights a little off the sums that glTF demands. */
static void renormalize(const struct pt_json *attribute, const struct pt_gltf_accessor *layout,
                        float *values)
{
    const bool weights = !strcmp(attribute->key, "WEIGHTS_0") && layout->width == 4 &&
                         !pt_json_get(attribute->parent, "WEIGHTS_1");
    const bool tangent = !strcmp(attribute->key, "TANGENT") && layout->width == 4;
    const bool normal = !strcmp(attribute->key, "NORMAL") && layout->width == 3;
    if (layout->component != PT_GLTF_FLOAT || !(weights || tangent || normal))
        return;
    for (float *v = values; v < values + (size_t)layout->count * layout->width;
         v += layout->width) {
        float size = weights ? v[0] + v[1] + v[2] + v[3] : hypotf(hypotf(v[0], v[1]), v[2]);
        for (int k = 0; size > 0 && k < 3 + weights; k++)
            v[k] /= size;
        if (tangent)
            v[3] = v[3] < 0 ? -1 : 1;
    }
}

/* `members` gets the primitive's own member for each attribute of the job. */
static bool describe(struct pt_gltf *gltf, const struct pt_json *primitive,
                     const struct pt_json *extension, struct pt_draco_job *job,
                     struct pt_json **members)
{
    const struct pt_json *ids = pt_gltf_member(gltf, extension, "attributes", PT_JSON_OBJECT);
    PT_EACH_MEMBER (member, pt_json_get(primitive, "attributes")) {
        int32_t accessor = pt_gltf_reference(gltf, member, PT_GLTF_ACCESSORS);
        if (accessor < 0 || !pt_json_get(ids, member->key))
            continue;
        if (job->attribute_count == PT_DRACO_MAX_ATTRIBUTES)
            return pt_gltf_refuse(gltf, ids, "more attributes than the limit of %d",
                                  PT_DRACO_MAX_ATTRIBUTES);
        const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
        members[job->attribute_count] = member;
        job->attributes[job->attribute_count++] = (struct pt_draco_wanted){
            .id = (uint32_t)pt_gltf_whole(gltf, ids, member->key, PT_GLTF_REQUIRED, UINT32_MAX),
            .component = (int)layout->component,
            .width = layout->width,
            .stride = pt_gltf_stride(layout, PT_GLTF_VERTICES),
        };
    }
    return !gltf->edit.failed;
}

static bool has_fallback(const struct pt_gltf *gltf, const struct pt_json *primitive)
{
    const struct pt_json *position = pt_json_get(pt_json_get(primitive, "attributes"), "POSITION");
    int32_t accessor = pt_gltf_peek(gltf, position, PT_GLTF_ACCESSORS);
    return accessor >= 0 && gltf->accessors[accessor].data.view >= 0;
}

/* Points a member at a new accessor, which stands for the one that it named. */
static void repoint(struct pt_gltf *gltf, struct pt_json *member, int32_t accessor)
{
    const int32_t old = pt_gltf_peek(gltf, member, PT_GLTF_ACCESSORS);
    if (old >= 0)
        gltf->accessors[old].used_once = true;
    if (old >= 0 && accessor >= 0 && gltf->accessors[accessor].follows < 0)
        pt_gltf_succeed(gltf, accessor, old);
    pt_json_renumber(member, accessor);
}

/* Adds an accessor for each attribute in turn, and then that of the indices if there are any. */
static bool decode(struct pt_gltf *gltf, const struct pt_json *extension, struct pt_draco_job *job,
                   struct pt_json *const *members)
{
    const int count = job->attribute_count;
    if (!pt_draco_run(gltf->edit.arena, job, gltf->edit.err))
        return pt_gltf_blame(gltf, extension);
    for (int i = 0; i < count; i++) {
        struct pt_gltf_accessor layout = gltf->accessors[(int32_t)members[i]->number];
        layout.count = job->vertex_count;
        renormalize(members[i], &layout, job->attributes[i].values);
        pt_gltf_add_accessor(gltf, layout, job->attributes[i].values, PT_GLTF_VERTICES);
    }
    if (job->triangle_count)
        pt_gltf_add_indices(gltf, job->indices, 3 * job->triangle_count, job->vertex_count);
    return !gltf->edit.failed;
}

/* `done` holds the first accessor that was made for each job, since primitives may share one. */
static bool decode_primitive(struct pt_gltf *gltf, struct pt_table *done, struct pt_json *primitive,
                             const struct pt_json *extension)
{
    const int32_t view =
        pt_gltf_reference(gltf, pt_json_get(extension, "bufferView"), PT_GLTF_VIEWS);
    if (view < 0)
        return pt_gltf_refuse(gltf, extension, "\"bufferView\" is missing");
    gltf->views[view].used_once = true;
    if (!pt_draco_available() && has_fallback(gltf, primitive))
        return true;
    struct pt_draco_job job = {.bytes = gltf->views[view].bytes, .size = gltf->views[view].size};
    struct pt_json *members[PT_DRACO_MAX_ATTRIBUTES];
    if (!describe(gltf, primitive, extension, &job, members))
        return false;
    uint32_t key[1 + 2 * PT_DRACO_MAX_ATTRIBUTES] = {view};
    const int count = job.attribute_count;
    for (int i = 0; i < count; i++) {
        key[1 + 2 * i] = job.attributes[i].id;
        key[2 + 2 * i] = (uint32_t)members[i]->number;
    }
    int32_t *first = pt_gltf_remembered(gltf, done, key, (1 + 2 * count) * sizeof *key);
    if (!first)
        return false;
    if (*first < 0) {
        *first = gltf->counts[PT_GLTF_ACCESSORS];
        if (!decode(gltf, extension, &job, members))
            return false;
    }
    for (int i = 0; i < count; i++)
        repoint(gltf, members[i], *first + i);
    if (pt_gltf_whole(gltf, primitive, "mode", PT_GLTF_TRIANGLES, PT_GLTF_FAN) < PT_GLTF_TRIANGLES)
        return !gltf->edit.failed;
    const int32_t indices = *first + count;
    if (indices >= gltf->counts[PT_GLTF_ACCESSORS] || gltf->accessors[indices].width != 1)
        return pt_gltf_refuse(gltf, extension, "its data has no triangles");
    pt_json_remove(primitive, "mode");
    struct pt_json *member = pt_json_get(primitive, "indices");
    repoint(gltf, member ? member : pt_json_set(&gltf->edit, primitive, "indices", PT_JSON_NULL),
            indices);
    return !gltf->edit.failed;
}

bool pt_draco_decode_all(struct pt_gltf *gltf)
{
    struct pt_table done = {.arena = gltf->edit.arena};
    for (int32_t i = 0; i < gltf->counts[PT_GLTF_MESHES]; i++) {
        PT_EACH_ITEM (primitive, pt_json_get(gltf->items[PT_GLTF_MESHES][i], "primitives")) {
            const struct pt_json *extension = pt_gltf_extension(primitive, PT_GLTF_DRACO);
            if (!extension)
                continue;
            if (!decode_primitive(gltf, &done, primitive, extension))
                return false;
            pt_gltf_remove_extension(primitive, PT_GLTF_DRACO);
            gltf->compression = PT_GLTF_DRACO;
        }
    }
    if (gltf->compression)
        pt_gltf_unlist(gltf, PT_GLTF_DRACO);
    return true;
}
