/* The borders between the regions of a surface, kept up to date as regions join. */
#ifndef PT_GEOMETRY_UNWRAP_BORDERS_H
#define PT_GEOMETRY_UNWRAP_BORDERS_H

#include "geometry/unwrap/surface.h"

/* Light changes abruptly over a bend sharper than this many radians, so it is best made a seam. */
#define PT_BORDER_CREASE 1.1

enum { PT_BORDER_RANKS = 1024, PT_BORDER_CLOSED = PT_BORDER_RANKS };

struct pt_border {
    uint32_t a, b; /* regions; a < b */
    float length;
    float bend;          /* the mean angle between the normals on its two sides */
    uint32_t rank;       /* the caller's: the lowest is joined first, and PT_BORDER_CLOSED never */
    float failed_length; /* the caller's: its length when a join over it last failed */
};

struct pt_borders {
    struct pt_border *items;
    uint32_t count;
    uint32_t *parents; /* regions that have joined make a set */
    uint32_t *order;   /* of pt_borders_sort; pt_borders_renew overwrites it */
};

/* `labels` gives each triangle's region; with NULL, each triangle is its own. */
bool pt_borders_find(struct pt_arena *arena, const struct pt_surface *surface,
                     const uint32_t *labels, uint32_t region_count, struct pt_borders *borders,
                     struct pt_error *err);

/* After `parents` has changed: drops borders within a region, and adds up those between a pair. */
void pt_borders_renew(struct pt_borders *borders);

/* Ranks are coarse, so that rounding does not decide between costs that are equal. */
uint32_t pt_border_rank(double cost);

/* Lists the borders that are not closed in `order`, by rank, and gives their number. */
uint32_t pt_borders_sort(struct pt_borders *borders);

/* The angle between two normals of any length; 0 if either is zero. */
float pt_bend_between(struct pt_vec3 a, struct pt_vec3 b);

#endif
