/* One group of a mesh's parts, as a mesh of its own that can be unwrapped. */
#ifndef PT_GEOMETRY_UNWRAP_GROUPS_H
#define PT_GEOMETRY_UNWRAP_GROUPS_H

#include "geometry/unwrap.h"

struct pt_unwrap_group {
    struct pt_mesh mesh;
    struct pt_unwrap_options options;
    uint32_t *source_parts; /* for each of its parts, the number in the whole */
    /* Room for the results, to each corner and to each part. */
    struct pt_vec2 *uvs;
    uint32_t *atlas_of;
};

/* `marks` is as pt_mesh_extract takes it. */
bool pt_unwrap_group_take(struct pt_arena *arena, const struct pt_mesh *whole,
                          const struct pt_unwrap_options *options, uint32_t number, uint32_t *marks,
                          struct pt_unwrap_group *group, struct pt_error *err);

/* Copies its results into those of the whole. */
void pt_unwrap_group_return(const struct pt_unwrap_group *group, const struct pt_mesh *whole,
                            struct pt_vec2 *uvs, uint32_t *atlas_of);

#endif
