/* How much of a ray each triangle stops, by its material's alpha and transmission. Private to this
 * folder. */
#ifndef PT_ATLAS_OPACITY_H
#define PT_ATLAS_OPACITY_H

#include "atlas/accel.h"

/* Zeros make everything opaque. */
struct pt_opacity {
    struct pt_arena *arena;
    const struct pt_accel_desc *desc;
    bool any;                           /* some material lets light through */
    struct pt_material_opacity **looks; /* for each view, one to a material */
    struct pt_vec4 (*records)[4];       /* as atlas/opacity.glsl reads them */
    uint8_t *alphas;                    /* the texels of all the images that matter, end to end */
    size_t count, alpha_count;
};

/* Decodes the images, and tells of the materials that are not opaque. */
bool pt_opacity_begin(struct pt_arena *arena, const struct pt_accel_desc *desc, size_t most_texels,
                      struct pt_opacity *opacity, struct pt_error *err);

enum { PT_OPAQUE = -1, PT_CLEAR = -2 };

/* Gives one of those, or the number of a new record. */
bool pt_opacity_of(struct pt_opacity *opacity, int view, const struct pt_piece *piece,
                   uint32_t triangle, int32_t *number, struct pt_error *err);

#endif
