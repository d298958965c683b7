#include "render/context.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static size_t append(struct pt_binding *all, size_t count, const struct pt_binding *list)
{
    for (; list && list->name; list++) {
        assert(count < PT_MAX_CONTEXT_BINDINGS);
        all[count++] = *list;
    }
    return count;
}

bool pt_render_pass(const struct pt_render_context *context, struct pt_node *node,
                    const struct pt_pass *pass, struct pt_error *err)
{
    struct pt_binding bindings[PT_MAX_CONTEXT_BINDINGS + 1];
    size_t count = append(bindings, 0, pass->bindings);
    for (int i = 0; i < PT_CONTEXT_LISTS; i++)
        count = append(bindings, count, context->bindings[i]);
    bindings[count] = (struct pt_binding){0};

    char defines[512];
    snprintf(defines, sizeof defines, "%s %s", pass->defines ? pass->defines : "",
             context->defines ? context->defines : "");
    struct pt_pass whole = *pass;
    whole.defines = defines;
    whole.bindings = bindings;
    memcpy(whole.targets, context->targets, sizeof whole.targets);
    whole.depth = context->depth;
    whole.keep_depth |= context->vertex || pass->blend != PT_BLEND_REPLACE;
    if (context->vertex) {
        whole.vertex = context->vertex;
        whole.count = 3;
    }
    return pt_node_run(node, &whole, err);
}
