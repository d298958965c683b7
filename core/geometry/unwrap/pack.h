/* Finds the padding and the largest scale at which islands fit one atlas. */
#ifndef PT_GEOMETRY_UNWRAP_PACK_H
#define PT_GEOMETRY_UNWRAP_PACK_H

#include "geometry/unwrap/islands.h"

/* The side of a cell of the packing grid for an atlas of so many texels. */
int pt_pack_cell(double texels, double chart_count);

/* Fills a page of the options' size with the islands' `in_atlas`, and leaves their blocks laid out
 * for it. The layout's poses belong to the arena. */
bool pt_pack(struct pt_arena *arena, struct pt_islands *islands, struct pt_page *page,
             struct pt_error *err);

#endif
