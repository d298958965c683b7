/* A block's charts are laid out in a rectangle of their own, at the atlas's scale and padding. The
 * atlas then takes one such rectangle for each copy. */
#ifndef PT_GEOMETRY_UNWRAP_BLOCKS_H
#define PT_GEOMETRY_UNWRAP_BLOCKS_H

#include "geometry/unwrap/layout.h"

/* Lays out the block's islands in the smallest rectangle that a few tries find, which is its
 * `columns_used` by its `rows_used`. The block has its islands and poses, and takes all else from
 * the atlas. */
bool pt_block_lay_out(struct pt_layout *block, const struct pt_layout *atlas, struct pt_error *err);

/* The rectangle of a copy that has `ratio` times the area of the block's own triangles. */
void pt_block_size_copy(const struct pt_layout *block, double ratio, struct pt_island *copy);

#endif
