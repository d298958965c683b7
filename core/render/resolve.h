/* From a view's shaded layers and overlays to its cell of a port. */
#ifndef PT_RENDER_RESOLVE_H
#define PT_RENDER_RESOLVE_H

#include "render/view_pass.h"

bool pt_resolve_port(const struct pt_view_pass *frame, int port, struct pt_error *err);

#endif
