/* What a render hands to the materials and overlays that paint in its picture.
 *
 * A material node copies its input's scene and sets `procedural`. Its `paint` runs one pass, of a
 * fragment shader that includes render/material.glsl; see rock_material.c.
 *
 * An overlay offers a pt_overlay on a PT_VALUE_OVERLAY port. Its `paint` runs any number of passes,
 * with vertex shaders of its own. They draw premultiplied linear light into a multisampled target,
 * which is later laid over the solid scene, and are tested against that scene's depth. A pass that
 * blends leaves the depth alone, and one that does not writes it. */
#ifndef PT_RENDER_CONTEXT_H
#define PT_RENDER_CONTEXT_H

#include "render/camera.h"

enum { PT_MAX_CONTEXT_BINDINGS = 128, PT_CONTEXT_LISTS = 3 };

struct pt_render_context {
    const struct pt_view *view; /* NULL when a material is baked. A cube's views are mirrored */
    int size[2];                /* of the view, in texels */
    /* The rest is for pt_render_pass. */
    const char *defines;
    const struct pt_binding *bindings[PT_CONTEXT_LISTS]; /* any may be NULL */
    struct pt_texture *targets[PT_MAX_TARGETS], *depth;
    const char *vertex; /* of one triangle that covers the view, in place of the pass's own */
};

/* How a node takes part in another's picture. `paint` may be called many times after the value was
 * produced, and runs its passes with pt_render_pass. */
struct pt_painter {
    struct pt_node *node; /* NULL if there is no painter */
    bool (*paint)(struct pt_node *node, const struct pt_render_context *context,
                  struct pt_error *err);
};

struct pt_procedural {
    struct pt_painter painter;
    /* The `stamp` of the input by which the painter's node got the scene. While that stays the
     * same, so do the meshes and their maps, though the material may move. */
    uint64_t scene_stamp;
};

/* Its shaders may include render/view.glsl and render/light.glsl. */
struct pt_overlay {
    struct pt_painter painter;
    struct pt_box bounds; /* that the camera should take in, or pt_box_empty() */
};

/* As pt_node_run, but the context supplies the targets, and adds its own defines and bindings,
 * whose names start with "view_", "light_" or "surface_". */
bool pt_render_pass(const struct pt_render_context *context, struct pt_node *node,
                    const struct pt_pass *pass, struct pt_error *err);

#endif
