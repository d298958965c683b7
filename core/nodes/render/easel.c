#include "nodes/render/easel.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static size_t append(struct pt_binding *all, size_t count, const struct pt_binding *list)
{
    for (; list && list->name; list++) {
        assert(count < PT_MAX_EASEL_BINDINGS);
        all[count++] = *list;
    }
    return count;
}

bool pt_easel_run(const struct pt_easel *easel, struct pt_node *node, const struct pt_pass *pass,
                  struct pt_error *err)
{
    struct pt_binding bindings[PT_MAX_EASEL_BINDINGS + 1];
    size_t count = append(bindings, 0, pass->bindings);
    for (int i = 0; i < PT_EASEL_LISTS; i++)
        count = append(bindings, count, easel->bindings[i]);
    bindings[count] = (struct pt_binding){0};

    char defines[512];
    snprintf(defines, sizeof defines, "%s %s", pass->defines ? pass->defines : "",
             easel->defines ? easel->defines : "");
    struct pt_pass whole = *pass;
    whole.defines = defines;
    whole.bindings = bindings;
    memcpy(whole.targets, easel->targets, sizeof whole.targets);
    whole.depth = easel->depth;
    whole.keep_depth |= easel->vertex || pass->blend != PT_BLEND_REPLACE;
    if (easel->vertex) {
        whole.vertex = easel->vertex;
        whole.count = 3;
    }
    return pt_node_run(node, &whole, err);
}
