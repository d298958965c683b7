/* Small scenes whose occlusion is known, written as OBJ files, and bakes of them. */
#ifndef TESTS_AO_SCENES_H
#define TESTS_AO_SCENES_H

#include "base/vector.h"
#include "support/bake.h"

#define V(x, y, z) ((struct pt_vec3){(float)(x), (float)(y), (float)(z)})

/* The part of the atlas that a quad gets. */
struct patch {
    double u, v, width, height;
};

#define WHOLE ((struct patch){0, 0, 1, 1})

/* Each of these is OBJ text, and may be joined to any other. A quad faces `across` x `up`. */
char *quad(struct pt_vec3 corner, struct pt_vec3 across, struct pt_vec3 up, struct patch patch);
char *box(struct pt_vec3 low, struct pt_vec3 high, bool inward);

/* The unit square at y = 0, facing up and filling the atlas: image x is x, and image y is z. */
char *floor_quad(void);

/* As good as endless along z, at this x, from below the floor up to `height`. */
char *wall(double x, double height);

/* Starts a graph whose node "ao" bakes `mesh` at `size`. `occluder` may be NULL, and `members` are
 * more of the node's own, each after a comma. */
struct pt_graph *start_ao(const char *mesh, const char *occluder, int size, const char *members);
struct picture bake_ao(const char *mesh, const char *occluder, int size, const char *members);

/* As an engine filters it, with V up. */
double sample_bilinear(struct picture picture, double u, double v);

/* Of a floor, `distance` from an endless wall. */
double beside_wall(double distance, double height);

#endif
