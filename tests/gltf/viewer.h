/* What a viewer draws of a document at rest. */
#ifndef TESTS_GLTF_VIEWER_H
#define TESTS_GLTF_VIEWER_H

#include "gltf/document.h"

struct drawn_triangle {
    double positions[3][3]; /* in the world, counter-clockwise */
    double uvs[3][2];       /* where its occlusion is read, with V down */
    const cJSON *node, *occlusion;
};

struct drawing {
    int count;
    struct drawn_triangle *triangles;
};

struct drawing draw_document(struct document document);

/* The occlusion that is shown where an upward face passes through a point. */
double occlusion_at(struct document document, double x, double y, double z);

#endif
