#include "scene/lift.h"

#include "scene/pose.h"

/* `part` is in the view's space, and has the vertices of `to`. */
static void lift_frames(struct pt_posing *pose, const struct pt_mesh *part, unsigned what,
                        struct pt_primitive *to)
{
    for (uint32_t v = 0; v < part->vertex_count; v++) {
        double was[3], back[3];
        pt_posing_vertex(pose, part->source_vertices[v], was);
        const struct pt_transform inverse = pt_transform_inverse_for_vectors(&pose->transform);
        struct pt_vec3 moved = pt_sub(
            part->positions[v], (struct pt_vec3){(float)was[0], (float)was[1], (float)was[2]});
        if (pt_length(moved) > 0) {
            struct pt_vec3 *own = &to->mesh.positions[v];
            pt_transform_vector(&inverse, moved, back);
            *own = (struct pt_vec3){(float)(own->x + back[0]), (float)(own->y + back[1]),
                                    (float)(own->z + back[2])};
            to->edits |= PT_EDIT_POSITIONS;
        }
        if (!(what & PT_LIFT_NORMALS))
            continue;
        const struct pt_transform for_normals = pt_transform_for_normals(&inverse);
        const struct pt_transform identity = pt_transform_scaling(1);
        struct pt_vec3 normal = pt_transform_direction(&for_normals, part->normals[v]);
        bool as_it_is = pt_transform_equals(&inverse, &identity) || pt_length(normal) == 0;
        to->mesh.normals[v] = as_it_is ? part->normals[v] : normal;
    }
}

/* `part` is the edited view's triangles of the posed primitive, alone. */
static bool lift_part(struct pt_arena *arena, struct pt_arena *scratch, struct pt_posing *pose,
                      const struct pt_mesh *part, unsigned what, struct pt_primitive *to,
                      struct pt_error *err)
{
    struct pt_mesh from = pose->primitive->mesh, *mesh = &to->mesh;
    from.uvs = what & PT_LIFT_UVS ? NULL : from.uvs;
    from.normals = what & PT_LIFT_NORMALS ? NULL : from.normals;
    from.tangents = what & (PT_LIFT_UVS | PT_LIFT_NORMALS) ? NULL : from.tangents;
    const size_t corners = 3 * (size_t)part->triangle_count, count = part->vertex_count;
    if (!pt_mesh_number_vertices(scratch, &from, err) ||
        !pt_mesh_gather(arena, &from, part->source_vertices, part->vertex_count, mesh, err) ||
        !(mesh->indices = PT_NEW(arena, uint32_t, corners, err)) ||
        ((what & PT_LIFT_UVS) &&
         !(mesh->uvs = pt_copy(arena, part->uvs, count, sizeof *part->uvs, err))) ||
        ((what & PT_LIFT_NORMALS) && !(mesh->normals = PT_NEW(arena, struct pt_vec3, count, err))))
        return false;
    mesh->triangle_count = part->triangle_count;
    for (size_t i = 0; i < corners; i++)
        mesh->indices[i] = part->indices[pose->mirrored ? i - i % 3 + (3 - i % 3) % 3 : i];
    if (what & PT_LIFT_UVS)
        mesh->triangles_without_uvs = 0;
    pt_mesh_recount_missing_uvs(mesh);
    to->edits |= what & PT_LIFT_NORMALS ? PT_EDIT_NORMALS : 0;
    if (what & (PT_LIFT_SHAPE | PT_LIFT_NORMALS))
        lift_frames(pose, part, what, to);
    return true;
}

static void empty_primitives(struct pt_scene *scene)
{
    for (uint32_t m = 0; m < scene->mesh_count; m++) {
        for (uint32_t p = 0; p < scene->meshes[m].primitive_count; p++) {
            struct pt_primitive *primitive = &scene->meshes[m].primitives[p];
            primitive->mesh.triangle_count = primitive->mesh.vertex_count = 0;
            primitive->edits |= PT_EDIT_TRIANGLES;
        }
    }
}

bool pt_scene_lift(struct pt_arena *arena, struct pt_scene *scene,
                   const struct pt_scene *prototypes, const struct pt_mesh *edited, unsigned what,
                   struct pt_error *err)
{
    struct pt_arena scratch = {0}, part_scratch = {0};
    uint32_t *marks = PT_NEW(&scratch, uint32_t, edited->vertex_count, err), *used;
    bool ok = marks && pt_scene_own_meshes(arena, scene, err);
    if (ok && (what & PT_LIFT_SHAPE))
        empty_primitives(scene);
    for (uint32_t i = 0; ok && i < edited->part_count; i++) {
        const struct pt_mesh_part part = edited->parts[i];
        const struct pt_instance *instance = &prototypes->instances[part.instance];
        struct pt_posing pose = pt_posing_begin(
            instance, &prototypes->meshes[instance->mesh].primitives[part.primitive],
            scene->origin);
        struct pt_mesh alone;
        ok = pt_mesh_extract(&part_scratch, edited,
                             edited->indices + 3 * (size_t)part.first_triangle, part.triangle_count,
                             marks, &alone, &used, err) &&
             lift_part(arena, &part_scratch, &pose, &alone, what,
                       &scene->meshes[instance->mesh].primitives[part.primitive], err);
        pt_arena_clear(&part_scratch);
    }
    pt_arena_clear(&scratch);
    return ok;
}
