/* What the procedural materials share. One pass of their shader, which includes
 * shaders/surfaces/material.glsl, fills every port but the normals. */
#ifndef PT_NODES_SURFACES_MATERIAL_H
#define PT_NODES_SURFACES_MATERIAL_H

#include "imaging/filter.h"

// clang-format off
#define PT_MATERIAL_PARAMS(owner, usual_depth) \
    PT_FLOAT(owner, depth, .def = (usual_depth), .min = 0, .max = 10, .unit = "image widths", \
             .help = "what a height of 1 stands for in the normals"), \
    PT_GREEN(owner)
// clang-format on

enum { PT_MATERIAL_TEXEL_BYTES = 16 + 4 + 4 }; /* of colour, height and roughness */

extern const struct pt_port pt_material_ports[];

bool pt_material_prepare(struct pt_node *node, struct pt_error *err);
bool pt_material_produce(struct pt_node *node, int port, const char *shader, float depth,
                         bool green_down, struct pt_error *err);

#endif
