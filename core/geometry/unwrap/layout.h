/* Packs charts into the atlas at one scale. */
#ifndef PT_GEOMETRY_UNWRAP_LAYOUT_H
#define PT_GEOMETRY_UNWRAP_LAYOUT_H

#include "geometry/unwrap/mask.h"

/* A chart as the packer sees it, in a rectangle from the origin to `size`. */
struct pt_island {
    uint32_t chart, rank, segment_count;
    struct pt_segment *outline;
    struct pt_point size;
    double area, perimeter;
    double drawn;   /* of a chart, the area of all its copies over its own */
    uint32_t block; /* of a chart, the number of its block plus one, or 0 */
    uint32_t unit;  /* its part, or a number past those for a copy; a unit lies in one atlas */
    /* If these are not 0, it is no chart but a copy of a block: a rectangle of this many cells,
     * which holds its own padding and is never turned. */
    int cells[2];
};

struct pt_layout {
    const struct pt_island *islands; /* in the order of packing */
    uint32_t count;
    int cell;          /* the side of a cell of the packing grid, in texels */
    int width, height; /* in cells */
    int padding;       /* in texels */
    double scale;      /* texels to a unit of length */
    uint32_t variant;  /* other than 0, it picks one of many arrangements that are about as good */
    /* Results. */
    struct pt_pose *poses; /* the caller's; for each island, from its frame to cells */
    int rows_used;         /* beyond `height` if they do not fit, up to twice that */
    int columns_used;
};

/* Sets its rank by its size, in units in which the padding is that wide. */
void pt_island_rank(struct pt_island *island, double padding);

/* By block, and then in the order of packing. */
void pt_islands_sort(struct pt_island *islands, uint32_t count);

/* The texels that a chart's sides get: they are squeezed to those of the atlas if need be. */
struct pt_point pt_layout_sides(const struct pt_layout *layout, const struct pt_island *island);

/* At scale 0 each island is a square of this many cells a side. */
int pt_layout_least_side(const struct pt_layout *layout);

bool pt_layout_run(struct pt_layout *layout, struct pt_error *err);

#endif
