/* What the passes of one view share. */
#ifndef PT_RENDER_VIEW_PASS_H
#define PT_RENDER_VIEW_PASS_H

#include "render/context.h"
#include "render/state.h"

struct pt_view_pass {
    struct pt_node *node;
    struct pt_render *render;
    struct pt_gpu *gpu;
    const struct pt_view *view;
    struct pt_rect cell;              /* of the ports' images */
    struct pt_render_context context; /* with the view and the light, but no targets */
};

#endif
