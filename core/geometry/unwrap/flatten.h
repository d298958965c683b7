/* Lays a patch in the plane with little distortion and no flipped triangle, or finds that it
 * cannot. */
#ifndef PT_GEOMETRY_UNWRAP_FLATTEN_H
#define PT_GEOMETRY_UNWRAP_FLATTEN_H

#include "geometry/unwrap/patch.h"

/* A larger patch is flattened only if the guess is already right. */
enum { PT_FLATTEN_MOST_TRIANGLES = 16000 };

/* Sets the patch's points, at true area, and `*flat` if they are good enough. `guess` has a point
 * for each corner: it must show which way each triangle is turned, but need not join them up.
 * A single triangle always succeeds. */
bool pt_flatten(struct pt_arena *scratch, struct pt_patch *patch, const struct pt_point *guess,
                bool *flat, struct pt_error *err);

/* A guess for a roughly flat piece of surface: the view against its mean normal. */
void pt_flatten_guess(const struct pt_surface *surface, struct pt_point *guess);

#endif
