/* Pieces of OBJ text whose maps are known, and a graph that bakes one file onto another. Each piece
 * numbers its vertices from the end, so they can be joined. */
#ifndef TESTS_MESH_MAPS_SHAPES_H
#define TESTS_MESH_MAPS_SHAPES_H

#include "support/bake.h"

enum { SIZE = 32 };

/* From x0 to x1, and from 0 to 1 in y, facing +Z unless x0 is the greater. Its UVs are its x and y.
 * It is at the height z0 at x0, and at z1 at x1. */
const char *ramp(double x0, double x1, double z0, double z1);
const char *sheet(double x0, double x1, double z);

/* A closed box that spans the same, from z0 to z1, but is `wider` on each side in y. */
const char *block(double x0, double x1, double z0, double z1, double wider);

/* With exact normals. U goes round the Y axis, and V upward; the ball has no caps. */
const char *ball(double radius, int segments);
const char *tube(double radius, int segments);

/* Bakes "high.obj" onto "low.obj" as the node "maps". `members` start with a comma. Without `high`
 * there is no detail. */
struct pt_graph *maps_graph(const char *low, const char *high, const char *members);

/* The same as a whole preset, with further nodes after a comma, and these outputs. */
const char *maps_preset(const char *members, const char *nodes, const char *outputs);

/* At a UV. */
const float *texel_at(struct picture picture, double u, double v);

#endif
