/* From a view's shaded layers and overlays to its cell of a port. */
#ifndef PT_NODES_RENDER_RESOLVE_H
#define PT_NODES_RENDER_RESOLVE_H

#include "nodes/render/frame.h"

bool pt_resolve_port(const struct pt_frame *frame, int port, struct pt_error *err);

#endif
