/* A triangle among the texels of its tile, and the runs of texels that it covers. Private to this
 * folder. Texel (x, y) is the unit square from that point, and rows run downward. */
#ifndef PT_ATLAS_FOOTPRINT_H
#define PT_ATLAS_FOOTPRINT_H

#include "atlas/atlas.h"

enum { PT_MAX_FOOTPRINTS = 9 };

struct pt_footprint {
    double x[3], y[3];
    double area;  /* in texels; its sign is the winding */
    bool wrapped; /* it was moved here from beyond the tile */
};

/* From `first` up to, but not including, `end`. */
struct pt_span {
    int first, end;
};

/* Counts the places where a triangle meets its tile at this size: at most one, unless the atlas
 * wraps. What lies more than a tile from the triangle's middle is left out. */
int pt_footprints(const struct pt_atlas *atlas, const struct pt_piece *piece, uint32_t triangle,
                  int width, int height, struct pt_footprint footprints[PT_MAX_FOOTPRINTS]);

/* The rows, and the texels of a row, whose centres come within `margin` of the triangle along both
 * axes. A negative margin keeps that far inside. */
struct pt_span pt_footprint_rows(const struct pt_footprint *footprint, double margin,
                                 struct pt_span within);
struct pt_span pt_footprint_row(const struct pt_footprint *footprint, double margin, int y,
                                int width);

#endif
