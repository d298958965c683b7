#include "scene/pose.h"

static uint32_t source_of(const struct pt_posing *pose, uint32_t vertex)
{
    const uint32_t *sources = pose->primitive->mesh.source_vertices;
    return sources ? sources[vertex] : vertex;
}

/* The origin comes off before any point is added, so that it costs that point no precision. */
static void set_transform(struct pt_posing *pose, struct pt_transform world)
{
    for (int axis = 0; axis < 3; axis++)
        world.rows[axis][3] -= pose->origin[axis];
    pose->transform = world;
    pose->for_normals = pt_transform_for_normals(&world);
}

/* Weights are brought to a sum of 1: far from the origin, their rounding would move the vertex. */
static struct pt_transform blend_joints(const struct pt_posing *pose, size_t source)
{
    const struct pt_deformation *skin = pose->primitive->deformation;
    struct pt_transform sum = {0};
    double total = 0;
    for (int i = 0; i < 4 * skin->influence_sets; i++) {
        double weight = skin->weights[i / 4][4 * source + i % 4];
        if (weight == 0)
            continue;
        const struct pt_transform *joint =
            &pose->instance->joints[(size_t)skin->joints[i / 4][4 * source + i % 4]];
        for (int k = 0; k < 12; k++)
            sum.rows[k / 4][k % 4] += weight * joint->rows[k / 4][k % 4];
        total += weight;
    }
    if (total == 0)
        return pose->instance->joints[0];
    for (int k = 0; k < 12; k++)
        sum.rows[k / 4][k % 4] /= total;
    return sum;
}

struct pt_posing pt_posing_begin(const struct pt_instance *instance,
                                 const struct pt_primitive *primitive, const double origin[3])
{
    const struct pt_deformation *deformation = primitive->deformation;
    struct pt_posing pose = {.instance = instance, .primitive = primitive, .origin = origin};
    pose.skinned = instance->joints && deformation && deformation->influence_sets &&
                   primitive->mesh.vertex_count;
    set_transform(&pose, pose.skinned ? blend_joints(&pose, source_of(&pose, 0)) : instance->world);
    pose.mirrored = pt_transform_mirrors(&pose.transform);
    return pose;
}

static void morph(struct pt_posing *pose, uint32_t source)
{
    const struct pt_deformation *targets = pose->primitive->deformation;
    for (uint32_t i = 0; i < targets->target_count; i++) {
        float weight = pose->instance->weights[i];
        if (weight != 0 && targets->positions[i])
            pose->position =
                pt_add(pose->position, pt_scale(targets->positions[i][source], weight));
        if (weight != 0 && targets->normals[i] && pose->primitive->mesh.normals)
            pose->normal = pt_add(pose->normal, pt_scale(targets->normals[i][source], weight));
    }
}

void pt_posing_vertex(struct pt_posing *pose, uint32_t vertex, double position[3])
{
    const struct pt_mesh *mesh = &pose->primitive->mesh;
    pose->position = mesh->positions[vertex];
    pose->normal = mesh->normals ? mesh->normals[vertex] : (struct pt_vec3){0};
    if (pose->instance->weights && pose->primitive->deformation)
        morph(pose, source_of(pose, vertex));
    if (pose->skinned && pose->primitive->deformation)
        set_transform(pose, blend_joints(pose, source_of(pose, vertex)));
    pt_transform_point(&pose->transform, pose->position, position);
}
