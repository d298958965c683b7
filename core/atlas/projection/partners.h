/* Which objects of the detail each object of the mesh may see. Private to this folder. */
#ifndef PT_ATLAS_PROJECTION_PARTNERS_H
#define PT_ATLAS_PROJECTION_PARTNERS_H

#include "atlas/accel.h"
#include "atlas/projection/options.h"

/* Zeros let all see all. */
struct pt_partners {
    struct pt_caster_sets *sets; /* of the detail's instances */
    uint32_t *set_of;            /* for each instance of the mesh */
};

/* Under PT_MATCH_NAMES, an object without a partner is PT_BAD_INPUT. */
bool pt_partners_find(struct pt_arena *arena, const struct pt_instanced_view *mesh,
                      const struct pt_instanced_view *detail, enum pt_match match,
                      const struct pt_monitor *monitor, struct pt_place place,
                      struct pt_partners *partners, struct pt_error *err);

#endif
