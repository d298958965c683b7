/* Scenes of squares and boxes, whose occlusion is known. In their texts, ' stands for ". */
#ifndef TESTS_GLTF_STAGE_H
#define TESTS_GLTF_STAGE_H

#include "gltf/baking.h"

/* The meshes. A square faces up and is 2 wide; a box is as add_box makes it. Each of the first two
 * has material 0, and each of the others material 1. */
enum prop { SQUARE, BOX, OTHER_SQUARE, OTHER_BOX };

/* Of a point 1 below the middle of a square: by the form factor. */
#define UNDER_THE_SQUARE 0.446

/* A node that draws a prop at a place. `members` are further ones, each after a comma. */
const char *prop_node(const char *name, enum prop prop, double x, double y, double z,
                      const char *members);

/* Writes "scene.glb". `material` is the members of material 1, and `members` are more of the
 * root's, each after a comma. Every node is in the scene. */
#define WRITE_STAGE(material, members, ...) \
    write_stage(material, members, (const char *const[]){__VA_ARGS__, NULL})
void write_stage(const char *material, const char *members, const char *const *nodes);

/* Bakes that with settings as after --set, and gives the GLB. */
#define BAKE_STAGE(...)                                                                 \
    (assert_ok(bake_named("ao", "size=96", "model.path=scene.glb", __VA_ARGS__, NULL)), \
     read_document("ao.glb"))

/* How many triangles of the nodes with that name show occlusion. */
int shaded_triangles(struct document document, const char *name);

/* Their texels to a unit of length. */
double density_of(struct document document, const char *name);

/* The share of its image that a triangle covers. */
double uv_area(const struct drawn_triangle *triangle);

#endif
