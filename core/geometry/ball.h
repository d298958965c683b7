/* A sphere as a mesh. */
#ifndef PT_GEOMETRY_BALL_H
#define PT_GEOMETRY_BALL_H

#include "geometry/mesh.h"

/* It has a radius of 1, normals, and `rings` bands of twice as many faces. */
bool pt_ball_mesh(struct pt_arena *arena, int rings, struct pt_mesh *mesh, struct pt_error *err);

#endif
