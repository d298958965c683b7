/* What the procedural materials share. One pass of their shader, which includes
 * shaders/surfaces/material.glsl, fills every port but the normals. They have a "green". */
#ifndef PT_NODES_SURFACES_MATERIAL_H
#define PT_NODES_SURFACES_MATERIAL_H

#include "graph/node.h"

// clang-format off
#define PT_MATERIAL_PARAMS(owner, usual_depth) \
    PT_FLOAT(owner, depth, .def = (usual_depth), .min = 0, .max = 10, .unit = "image widths", \
             .help = "what a height of 1 stands for in the normals"), \
    PT_CHOICE(owner, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"), \
              .help = "of the normals, as for normal_map")
// clang-format on

extern const struct pt_port pt_material_ports[];

bool pt_material_produce(struct pt_node *node, int port, const char *shader, float depth,
                         struct pt_error *err);

#endif
