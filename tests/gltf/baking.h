/* Baking an asset with the built-in `ao`, as a user would. */
#ifndef TESTS_GLTF_BAKING_H
#define TESTS_GLTF_BAKING_H

#include "gltf/builder.h"
#include "gltf/compare.h"
#include "gltf/viewer.h"
#include "support/bake.h"

/* Of a floor, 0.3 from the middle of a side of a unit box that stands on it: by the form factor. */
#define BESIDE_THE_BOX 0.713

/* Gives the GLB. The settings are as after --set, and may be NULL. */
struct document bake_asset(const char *path, const char *setting, const char *another);

/* Reads the asset as the node "m", and writes `from` with these members. `nodes` are further ones,
 * each after a comma. */
void convert(const char *path, const char *nodes, const char *from, const char *members);

/* One of those in files/. */
const char *sample(const char *name);

/* A PNG of one row; each texel has four numbers. */
void write_texels(const char *path, int count, const float *texels);

#endif
