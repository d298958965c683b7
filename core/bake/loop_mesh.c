/* Blends an animated mesh into a loop, vertex by vertex. */
#include "bake/job.h"
#include "bake/loop.h"
#include "bake/recording.h"

static struct pt_mesh *copy_mesh(struct pt_arena *arena, const struct pt_mesh *mesh,
                                 struct pt_error *err)
{
    struct pt_mesh *copy = PT_NEW(arena, struct pt_mesh, 1, err);
    return copy && pt_mesh_snapshot(arena, mesh, copy, err) ? copy : NULL;
}

static bool keep(struct pt_output *output, const struct pt_value *value, struct pt_value *kept,
                 struct pt_error *err)
{
    kept->model.mesh = copy_mesh(output->job->preset->graph.gpu_arena, value->model.mesh, err);
    return kept->model.mesh != NULL;
}

static struct pt_vec3 mix(struct pt_vec3 from, struct pt_vec3 to, float share)
{
    return pt_add(from, pt_scale(pt_sub(to, from), share));
}

static bool blend(struct pt_output *output, const struct pt_value *value,
                  const struct pt_value *kept, float share, struct pt_error *err)
{
    struct pt_loop *loop = output->loop;
    const struct pt_mesh *to = kept->model.mesh;
    if (!pt_check_same_triangles(output, to, value->model.mesh, "blended into a loop",
                                 "turn \"loop\" off", err))
        return false;
    struct pt_mesh *mesh;
    pt_free(loop->state);
    if (!(loop->state = pt_arena_child(output->job->preset->graph.gpu_arena, err)) ||
        !(mesh = copy_mesh(loop->state, value->model.mesh, err)))
        return false;
    /* Eased, so that speeds are continuous at both ends of the overlap too. */
    float weight = share * share * (3 - 2 * share);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        mesh->positions[i] = mix(mesh->positions[i], to->positions[i], weight);
        if (mesh->normals && to->normals) {
            struct pt_vec3 normal = mix(mesh->normals[i], to->normals[i], weight);
            mesh->normals[i] = pt_length(normal) > 0 ? pt_normalize(normal) : to->normals[i];
        }
    }
    loop->blended = *value;
    loop->blended.model.mesh = mesh;
    return true;
}

const struct pt_blender pt_mesh_blender = {keep, blend};
