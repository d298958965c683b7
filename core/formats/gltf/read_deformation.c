/* The morph targets and joint weights of a glTF's primitives. */
#include "formats/gltf/reader.h"

enum { MAX_INFLUENCE_SETS = 16 };

uint32_t pt_gltf_target_count(const struct pt_json *mesh)
{
    int count = 0;
    PT_EACH_ITEM (primitive, pt_json_get(mesh, "primitives")) {
        const struct pt_json *targets = pt_json_get(primitive, "targets");
        if (targets && targets->type == PT_JSON_ARRAY)
            count = PT_MAX(count, targets->count);
    }
    return count;
}

static void read_targets(struct pt_gltf_reader *reader, const struct pt_json *item, uint32_t count,
                         const float *weights, struct pt_deformation *deformation)
{
    const struct pt_json *targets = pt_json_get(item, "targets");
    if (!pt_json_first(targets, PT_JSON_ARRAY))
        return;
    if (!deformation->positions) {
        deformation->positions = pt_gltf_alloc(reader->gltf, targets->count, sizeof(void *));
        deformation->normals = pt_gltf_alloc(reader->gltf, targets->count, sizeof(void *));
        if (!deformation->positions || !deformation->normals)
            return;
        deformation->target_count = targets->count;
    }
    uint32_t i = 0;
    for (const struct pt_json *target = targets->first; target; target = target->next, i++) {
        if (weights[i] == 0)
            continue;
        deformation->positions[i] = (void *)pt_gltf_read_attribute(
            reader, pt_json_get(target, "POSITION"), PT_GLTF_AS_VECTORS, count);
        deformation->normals[i] = (void *)pt_gltf_read_attribute(
            reader, pt_json_get(target, "NORMAL"), PT_GLTF_AS_VECTORS, count);
    }
}

static void read_influences(struct pt_gltf_reader *reader, const struct pt_json *attributes,
                            uint32_t count, struct pt_deformation *deformation)
{
    if (deformation->joints)
        return;
    deformation->joints = pt_gltf_alloc(reader->gltf, MAX_INFLUENCE_SETS, sizeof(float *));
    deformation->weights = pt_gltf_alloc(reader->gltf, MAX_INFLUENCE_SETS, sizeof(float *));
    for (int set = 0; deformation->joints && deformation->weights; set++) {
        const struct pt_json *joints = pt_gltf_numbered(attributes, "JOINTS", set);
        const struct pt_json *weights = pt_gltf_numbered(attributes, "WEIGHTS", set);
        if (joints && set == MAX_INFLUENCE_SETS)
            pt_gltf_refuse(reader->gltf, joints, "more sets of joints than the limit of %d", set);
        if (!joints || !weights || set == MAX_INFLUENCE_SETS)
            return;
        deformation->joints[set] =
            pt_gltf_read_attribute(reader, joints, PT_GLTF_AS_INFLUENCES, count);
        deformation->weights[set] =
            pt_gltf_read_attribute(reader, weights, PT_GLTF_AS_INFLUENCES, count);
        if (!deformation->joints[set] || !deformation->weights[set])
            return;
        deformation->influence_sets++;
    }
}

static bool check_joints(struct pt_gltf *gltf, const struct pt_json *item,
                         const struct pt_primitive *primitive, uint32_t joint_count)
{
    const struct pt_deformation *skin = primitive->deformation;
    const struct pt_mesh *mesh = &primitive->mesh;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const size_t source = mesh->source_vertices ? mesh->source_vertices[v] : v;
        for (int i = 0; i < 4 * skin->influence_sets; i++) {
            float joint = skin->joints[i / 4][4 * source + i % 4];
            if (skin->weights[i / 4][4 * source + i % 4] != 0 &&
                !(joint >= 0 && joint < (double)joint_count))
                return pt_gltf_refuse(
                    gltf, item, "vertex %zu uses joint %g, but its skin has %u, counted from 0",
                    source, joint, joint_count);
        }
    }
    return true;
}

bool pt_gltf_read_deformations(struct pt_gltf_reader *reader, const struct pt_scene_mesh *mesh,
                               const float *weights, uint32_t joint_count)
{
    struct pt_gltf *gltf = reader->gltf;
    const struct pt_json *item =
        pt_json_get(gltf->items[PT_GLTF_MESHES][mesh->source], "primitives")->first;
    for (uint32_t p = 0, number = 0; (weights || joint_count) && p < mesh->primitive_count; p++) {
        struct pt_primitive *primitive = &mesh->primitives[p];
        for (; number < primitive->source; number++)
            item = item->next;
        if (!primitive->deformation &&
            !(primitive->deformation = pt_gltf_alloc(gltf, 1, sizeof *primitive->deformation)))
            return false;
        const struct pt_json *attributes = pt_json_get(item, "attributes");
        const uint32_t count =
            gltf->accessors[(int32_t)pt_json_get(attributes, "POSITION")->number].count;
        if (weights)
            read_targets(reader, item, count, weights, primitive->deformation);
        if (joint_count)
            read_influences(reader, attributes, count, primitive->deformation);
        if (gltf->edit.failed || (joint_count && !check_joints(gltf, item, primitive, joint_count)))
            return false;
    }
    return true;
}
