/* Packs islands at a given scale, into as few and as small atlases as it can. */
#ifndef PT_GEOMETRY_UNWRAP_PAGES_H
#define PT_GEOMETRY_UNWRAP_PAGES_H

#include "geometry/unwrap/islands.h"

/* `pages` has room for `most`. Their sides are those of the options, halved some times. A unit
 * that is too large for any gets a page of its own, at a smaller scale. */
bool pt_pack_pages(struct pt_arena *arena, struct pt_islands *islands, struct pt_page *pages,
                   uint32_t most, uint32_t *count, struct pt_error *err);

#endif
