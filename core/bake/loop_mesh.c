/* Blends an animated mesh into a loop, vertex by vertex. Only generated ones move, and such a scene
 * is one primitive; an asset is passed on as it is. */
#include "bake/job.h"
#include "bake/loop.h"
#include "bake/recording.h"

static const struct pt_mesh *mesh_of(const struct pt_value *value)
{
    return &value->scene->meshes->primitives->mesh;
}

/* A copy whose mesh is its own. */
static struct pt_scene *copy_scene(struct pt_arena *arena, const struct pt_value *value,
                                   struct pt_error *err)
{
    struct pt_scene *copy = pt_copy(arena, value->scene, 1, sizeof *copy, err);
    bool ok = copy && (copy->from_file || (pt_scene_own_meshes(arena, copy, err) &&
                                           pt_mesh_snapshot(arena, mesh_of(value),
                                                            &copy->meshes->primitives->mesh, err)));
    return ok ? copy : NULL;
}

static bool keep(struct pt_output *output, const struct pt_value *value, struct pt_value *kept,
                 struct pt_error *err)
{
    return (kept->scene = copy_scene(output->job->preset->graph.gpu_arena, value, err)) != NULL;
}

static struct pt_vec3 mix(struct pt_vec3 from, struct pt_vec3 to, float share)
{
    return pt_add(from, pt_scale(pt_sub(to, from), share));
}

static bool blend(struct pt_output *output, const struct pt_value *value,
                  const struct pt_value *kept, float share, struct pt_error *err)
{
    struct pt_loop *loop = output->loop;
    loop->blended = *value;
    if (value->scene->from_file)
        return true;
    const struct pt_mesh *to = mesh_of(kept);
    if (!pt_check_same_triangles(output, to, mesh_of(value), "blended into a loop",
                                 "turn \"loop\" off", err))
        return false;
    pt_free(loop->state);
    if (!(loop->state = pt_arena_child(output->job->preset->graph.gpu_arena, err)) ||
        !(loop->blended.scene = copy_scene(loop->state, value, err)))
        return false;
    const struct pt_mesh *mesh = mesh_of(&loop->blended);
    /* Eased, so that speeds are continuous at both ends of the overlap too. */
    float weight = share * share * (3 - 2 * share);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        mesh->positions[i] = mix(mesh->positions[i], to->positions[i], weight);
        if (mesh->normals && to->normals) {
            struct pt_vec3 normal = mix(mesh->normals[i], to->normals[i], weight);
            mesh->normals[i] = pt_length(normal) > 0 ? pt_normalize(normal) : to->normals[i];
        }
    }
    return true;
}

const struct pt_blender pt_mesh_blender = {keep, blend};
