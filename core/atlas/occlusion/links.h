/* Which texels side by side may share their samples: those of one chart, with no crease and nothing
 * standing between them. Light cannot leak along a link. */
#ifndef PT_ATLAS_OCCLUSION_LINKS_H
#define PT_ATLAS_OCCLUSION_LINKS_H

#include "atlas/occlusion/method.h"

/* The bits of a texel's `links`. */
enum { PT_LINK_RIGHT = 1, PT_LINK_DOWN = 2 };

/* Fills in the tile's `links`, unless that is done. A rough `ao` must be there, since walls are
 * looked for only where it is dark. */
bool pt_ao_link(struct pt_ao_tile *tile, struct pt_error *err);

#endif
