/* What the passes of one view share. */
#ifndef PT_NODES_RENDER_FRAME_H
#define PT_NODES_RENDER_FRAME_H

#include "nodes/render/easel.h"
#include "nodes/render/state.h"

struct pt_frame {
    struct pt_node *node;
    struct pt_render *render;
    struct pt_gpu *gpu;
    const struct pt_view *view;
    struct pt_rect cell;   /* of the ports' images */
    struct pt_easel easel; /* with the view and the light, but no targets */
};

#endif
