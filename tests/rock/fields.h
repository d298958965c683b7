/* Short ways to a density and its surface. */
#ifndef TESTS_ROCK_FIELDS_H
#define TESTS_ROCK_FIELDS_H

#include "graph/volume.h"
#include "support/bake.h"
#include "support/topology.h"

/* The member "field" of a preset's nodes, whose density is a GLSL expression of p. */
const char *field_node(const char *expression, const char *resolution);

/* Likewise a ball: one shader for all radii and centres, which spares compiling. */
const char *ball_node(double radius, double x, const char *resolution);

/* A graph of the field, its isosurface "surface" with these further members, and other nodes.
 * Either text is empty or starts with a comma. */
struct pt_graph *surface_graph(const char *field, const char *members, const char *others);

/* The same as a preset that writes the port `from` to out.obj. */
const char *surface_preset(const char *field, const char *members, const char *others,
                           const char *from);

/* Bakes the isosurface, and reads the file. */
const struct pt_mesh *baked_surface(const char *field, const char *members);

const struct pt_mesh *mesh_of(struct pt_graph *graph, const char *port);

/* A sample of a volume, by its index within the box. */
float volume_sample(const struct pt_volume *volume, int x, int y, int z);

#endif
