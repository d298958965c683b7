/* What the packer places: charts, and for those of blocks, a rectangle for each copy. */
#ifndef PT_GEOMETRY_UNWRAP_ISLANDS_H
#define PT_GEOMETRY_UNWRAP_ISLANDS_H

#include "geometry/unwrap/charts.h"
#include "geometry/unwrap/layout.h"

struct pt_islands {
    const struct pt_charts *charts;
    const struct pt_unwrap_options *options;
    struct pt_island *of_charts; /* by block; those of none come first */
    struct pt_island *in_atlas;  /* those, and the copies, in the order of packing */
    uint32_t own_count, atlas_count;
    struct pt_island_block *blocks;
    struct pt_island_copy *copies;
    bool ordered;
    double chart_count; /* with each copy counted */
};

bool pt_islands_find(struct pt_arena *arena, const struct pt_charts *charts,
                     const struct pt_unwrap_options *options, struct pt_islands *islands,
                     struct pt_error *err);

/* Lays out each block at the atlas's scale, and sizes its copies. With `shrink`, those that are too
 * large for the atlas are made to fit it. */
bool pt_islands_scale(struct pt_islands *islands, const struct pt_layout *atlas, bool shrink,
                      struct pt_error *err);

/* One atlas, and a layout that fits it. */
struct pt_page {
    int width, height;
    struct pt_layout layout;
};

/* Writes the place of each corner of the mesh that is in a chart, the rectangle of each copy, and
 * the atlas of each part. The pages are added to the result's atlases, which must have room; its
 * `coverage` grows by the texels that are covered. */
bool pt_islands_place(struct pt_arena *scratch, struct pt_islands *islands,
                      const struct pt_page *pages, uint32_t page_count, struct pt_vec2 *uvs,
                      struct pt_unwrap_result *result, struct pt_error *err);

#endif
