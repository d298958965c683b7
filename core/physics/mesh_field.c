#include "physics/mesh_field.h"

#include "geometry/voxelize.h"
#include "scene/flatten.h"

#include <string.h>

/* A mesh that moves is sampled in each step, and so more coarsely. */
enum { SAMPLES = 128, MOVING_SAMPLES = 48 };

bool pt_mesh_field_update(struct pt_node *node, const struct pt_input *mesh,
                          struct pt_mesh_field *field, struct pt_error *err)
{
    if (field->volume.texture && field->stamp == mesh->stamp)
        return true;
    struct pt_arena scratch = {0};
    struct pt_mesh flat;
    struct pt_voxels voxels = {0};
    const bool ok =
        pt_scene_flatten(&scratch, mesh->value.scene, PT_FLAT_UNSPLIT, &flat, err) &&
        pt_voxelize(&scratch, &flat, mesh->node->varies ? MOVING_SAMPLES : SAMPLES, &voxels, err);
    const struct pt_texture_desc desc = {.width = voxels.samples[0],
                                         .height = voxels.samples[1],
                                         .depth = voxels.samples[2],
                                         .format = PT_R32F,
                                         .shape = PT_TEXTURE_3D,
                                         .data = voxels.depths};
    pt_free(field->volume.texture);
    *field = (struct pt_mesh_field){
        .volume = {.texture =
                       ok ? pt_texture_create(node->graph->gpu, node->arena, &desc, err) : NULL,
                   .box = voxels.box},
        .stamp = mesh->stamp};
    memcpy(field->volume.samples, voxels.samples, sizeof voxels.samples);
    pt_arena_clear(&scratch);
    return field->volume.texture != NULL;
}
