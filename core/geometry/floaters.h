/* Dropping the crumbs and sealed cavities that noise leaves in and around a solid. */
#ifndef PT_GEOMETRY_FLOATERS_H
#define PT_GEOMETRY_FLOATERS_H

#include "geometry/mesh.h"

struct pt_floaters {
    uint32_t crumbs, cavities;
    double cavity_share; /* the largest cavity's area, over that of the largest piece */
};

/* Drops each piece that has less than `least_share` of the largest one's area, each that faces
 * inward, and whatever lay within those. The order of the rest is kept, and nothing may be left.
 *
 * The mesh is changed in place. It has positions and normals alone, and its pieces are closed, do
 * not cross and share no vertices. If `open_at` is given, pieces may be open at that box, and those
 * that touch it are kept, since they go on beyond. */
bool pt_mesh_drop_floaters(struct pt_mesh *mesh, double least_share, const struct pt_box *open_at,
                           struct pt_floaters *dropped, struct pt_error *err);

#endif
