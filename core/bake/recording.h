/* Gathers an animated mesh's frames, for the writers that put them all in one file. */
#ifndef PT_BAKE_RECORDING_H
#define PT_BAKE_RECORDING_H

#include "bake/export.h"
#include "formats/mesh_clip.h"

/* Vertices times frames; with their normals they take 1.5 GiB. */
enum { PT_MAX_RECORDED_VERTICES = 1 << 26 };

struct pt_recording {
    struct pt_mesh_clip clip;
    /* Of frame 0. Once that has passed, only its materials and images hold, if they were made its
     * own. */
    struct pt_export first;
};

/* Takes the frames in order. What it keeps lasts as long as the bake. */
bool pt_record(struct pt_output *output, struct pt_recording *recording,
               const struct pt_scene *scene, int frame, struct pt_error *err);

/* Refuses a mesh that has other vertices or triangles than in an earlier frame, since it cannot be
 * `done` (such as "blended into a loop"). The `advice` says what to do instead. */
bool pt_check_same_triangles(const struct pt_output *output, const struct pt_mesh *earlier,
                             const struct pt_mesh *mesh, const char *done, const char *advice,
                             struct pt_error *err);

/* A copy whose arrays are all its own. Its parts' names are not, since a file's last as long as the
 * job. */
bool pt_mesh_snapshot(struct pt_arena *arena, const struct pt_mesh *mesh, struct pt_mesh *copy,
                      struct pt_error *err);

#endif
