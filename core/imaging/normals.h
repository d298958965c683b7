/* Normals from heights. */
#ifndef PT_IMAGING_NORMALS_H
#define PT_IMAGING_NORMALS_H

#include "graph/node.h"

struct pt_normal_style {
    float strength; /* the texels that a height of 1 stands for */
    bool green_down, wrap;
};

/* Fills the port with the normals of `heights`, which have the node's size and are read as grey. */
bool pt_draw_normals(struct pt_node *node, int port, const struct pt_texture *heights,
                     struct pt_normal_style style, struct pt_error *err);

#endif
