#include "bake/recording.h"

#include "bake/job.h"
#include "scene/flatten.h"

#include <string.h>

static size_t index_bytes(const struct pt_mesh *mesh)
{
    return 3 * sizeof *mesh->indices * mesh->triangle_count;
}

bool pt_check_same_triangles(const struct pt_output *output, const struct pt_mesh *earlier,
                             const struct pt_mesh *mesh, const char *done, const char *advice,
                             struct pt_error *err)
{
    return (mesh->vertex_count == earlier->vertex_count &&
            mesh->triangle_count == earlier->triangle_count &&
            !mesh->normals == !earlier->normals &&
            !memcmp(mesh->indices, earlier->indices, index_bytes(mesh))) ||
           pt_refuse(err, output->from.place,
                     "\"%s\" gains, loses or rejoins vertices from frame to frame, so it cannot be "
                     "%s; %s",
                     output->from.reference, done, advice);
}

bool pt_mesh_snapshot(struct pt_arena *arena, const struct pt_mesh *mesh, struct pt_mesh *copy,
                      struct pt_error *err)
{
    uint32_t *every = PT_NEW(arena, uint32_t, mesh->vertex_count, err);
    for (uint32_t i = 0; every && i < mesh->vertex_count; i++)
        every[i] = i;
    bool ok = every && pt_mesh_gather(arena, mesh, every, mesh->vertex_count, copy, err) &&
              (copy->indices = pt_copy(arena, mesh->indices, 1, index_bytes(mesh), err)) &&
              (!mesh->parts || (copy->parts = pt_copy(arena, mesh->parts, mesh->part_count,
                                                      sizeof *mesh->parts, err)));
    pt_free(every);
    return ok;
}

static bool begin(struct pt_output *output, struct pt_mesh_clip *clip, const struct pt_mesh *mesh,
                  struct pt_error *err)
{
    const struct pt_settings *settings = &output->job->preset->settings;
    struct pt_arena *arena = output->job->preset->graph.gpu_arena;
    size_t total = (size_t)mesh->vertex_count * settings->frames;
    if (total > PT_MAX_RECORDED_VERTICES)
        return pt_refuse(err, output->place,
                         "%d frames of %u vertices are more than the limit of %d in all; use fewer "
                         "of either, or write a file for each frame",
                         settings->frames, mesh->vertex_count, PT_MAX_RECORDED_VERTICES);
    *clip = (struct pt_mesh_clip){
        .frames = settings->frames, .fps = settings->fps, .loop = settings->loop};
    return pt_mesh_snapshot(arena, mesh, &clip->rest, err) &&
           (clip->positions = PT_NEW(arena, struct pt_vec3, total, err)) &&
           (!mesh->normals || (clip->normals = PT_NEW(arena, struct pt_vec3, total, err)));
}

static bool add_frame(struct pt_output *output, struct pt_mesh_clip *clip,
                      const struct pt_mesh *mesh, int frame, struct pt_error *err)
{
    if ((frame == 0 && !begin(output, clip, mesh, err)) ||
        !pt_check_same_triangles(output, &clip->rest, mesh, "written as one animation",
                                 "write a file for each frame, with {frame} in the path", err))
        return false;
    const double *from = clip->rest.origin, *to = mesh->origin;
    struct pt_vec3 moved = {(float)(to[0] - from[0]), (float)(to[1] - from[1]),
                            (float)(to[2] - from[2])};
    size_t first = (size_t)frame * mesh->vertex_count;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        clip->positions[first + i] = pt_add(mesh->positions[i], moved);
    if (clip->normals)
        memcpy(clip->normals + first, mesh->normals, mesh->vertex_count * sizeof *mesh->normals);
    return true;
}

bool pt_record(struct pt_output *output, struct pt_recording *recording,
               const struct pt_scene *scene, int frame, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_mesh flat;
    if (frame == 0)
        recording->first = (struct pt_export){
            .output = output, .arena = output->job->preset->graph.gpu_arena, .scene = *scene};
    bool ok = (frame == 0 ? pt_export_flatten(&recording->first, PT_FLAT_ALL_SETS, &flat, err)
                          : pt_scene_flatten(&scratch, scene, PT_FLAT_DRAWN, &flat, err)) &&
              add_frame(output, &recording->clip, &flat, frame, err);
    pt_arena_clear(&scratch);
    return ok;
}
