/* Finds the faces that point the wrong way, and the normals that disagree with their faces. */
#ifndef PT_ATLAS_OCCLUSION_FACING_H
#define PT_ATLAS_OCCLUSION_FACING_H

#include "atlas/ray_query.h"

struct pt_facing {
    bool double_sided; /* every material counts as that */
    float reach;       /* of the bake's rays, in ray space */
    double room_reach; /* a "max_distance" to suggest */
    const struct pt_monitor *monitor;
    struct pt_place place;
    /* Results. */
    const uint8_t *sides;  /* as a tracer takes them */
    bool warned_of_inside; /* of a closed shell that faces inward */
};

/* A reversed face is baked from behind if its material is double-sided, and else is warned of. */
bool pt_facing_find(struct pt_arena *arena, const struct pt_tracer *tracer,
                    struct pt_facing *facing, struct pt_error *err);

#endif
