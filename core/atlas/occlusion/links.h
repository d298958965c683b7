/* Which texels side by side may share their samples: those of one chart, with no crease and nothing
 * standing between them. Light cannot leak along a link. */
#ifndef PT_ATLAS_OCCLUSION_LINKS_H
#define PT_ATLAS_OCCLUSION_LINKS_H

#include "atlas/occlusion/method.h"

/* The bits of a texel's `links`. The three above each are the class of its run that way. */
enum { PT_LINK_RIGHT = 1, PT_LINK_DOWN = 16, PT_RUN_CLASSES = 8 };

/* About how many texels a run of that class has. */
static inline float pt_run_length(int run_class)
{
    return (const float[PT_RUN_CLASSES]){2, 3, 4, 5.5F, 8, 12, 19, 1000}[run_class];
}

/* Fills in the tile's `links`, unless that is done. A rough `ao` must be there, since walls are
 * looked for only where it is dark. */
bool pt_ao_link(struct pt_ao_tile *tile, struct pt_error *err);

/* Has the shader compiled, by a query of the raster's first texel. */
bool pt_ao_link_warm_up(struct pt_ao_tile *tile, struct pt_error *err);

#endif
