/* Passes that take their uniforms from a node's parameters. */
#include "graph/node.h"

#include <string.h>

static bool wraps(const struct pt_node *node)
{
    const struct pt_param *edges = pt_param_find(node->type->params, "edges");
    if (!edges || edges->type != PT_PARAM_CHOICE)
        return false;
    const int *choice = (const void *)((const char *)node->state + edges->offset);
    return !strcmp(edges->choices[*choice], "wrap");
}

static bool bind_field(const struct pt_node *node, const struct pt_param *param, const void *field,
                       struct pt_binding *found)
{
    const struct pt_input *input = field;
    switch (param->type) {
    case PT_PARAM_BOOL:
        found->numbers[0] = *(const bool *)field;
        return true;
    case PT_PARAM_INT:
    case PT_PARAM_INTS:
    case PT_PARAM_CHOICE:
        for (int i = 0; i < pt_param_components(param); i++)
            found->numbers[i] = ((const int *)field)[i];
        return true;
    case PT_PARAM_FLOAT:
    case PT_PARAM_FLOATS:
    case PT_PARAM_COLOR:
        for (int i = 0; i < pt_param_components(param); i++)
            found->numbers[i] = ((const float *)field)[i];
        return true;
    case PT_PARAM_RAMP:
        found->array = field;
        found->length = sizeof(struct pt_ramp) / sizeof *found->array;
        return true;
    case PT_PARAM_INPUT:
        found->texture = input->node ? input->value.image.texture : node->graph->black;
        found->sampling = PT_LINEAR | (wraps(node) ? PT_WRAP : 0);
        return true;
    default:
        return false;
    }
}

static bool look_in(const struct pt_node *node, const struct pt_param *table, const char *fields,
                    const char *name, struct pt_binding *found)
{
    for (const struct pt_param *param = table; param && param->name; param++) {
        const void *field = fields + param->offset;
        size_t length = strlen(param->name);
        if (!strcmp(name, param->name) || (param->type == PT_PARAM_RAMP && !strcmp(name, "ramp")))
            return bind_field(node, param, field, found);
        if (!strncmp(name, "has_", 4) && !strcmp(name + 4, param->name)) {
            found->numbers[0] =
                param->type == PT_PARAM_GROUP ? *(const bool *)field : pt_node_given(node, field);
            return true;
        }
        if (param->type == PT_PARAM_GROUP && !strncmp(name, param->name, length) &&
            name[length] == '_' && look_in(node, param->fields, field, name + length + 1, found))
            return true;
    }
    return false;
}

static bool look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_node *node = context;
    if (look_in(node, node->type->params, node->state, name, found))
        return true;
    double phase = (double)pt_node_phase(node), dt = node->graph->clock.dt;
    return pt_binding_find(PT_BINDINGS(PT_SET("size", node->size[0], node->size[1]),
                                       PT_SET("seed", node->seed), PT_SET("step", phase),
                                       PT_SET("dt", dt), PT_SET("time", phase * dt),
                                       PT_SET("wrap", wraps(node))),
                           name, found);
}

bool pt_node_run(struct pt_node *node, const struct pt_pass *pass, struct pt_error *err)
{
    struct pt_pass whole = *pass;
    whole.look_up = look_up;
    whole.context = node;
    return pt_pass_run(node->graph->gpu, &whole, err);
}

bool pt_node_draw(struct pt_node *node, int port, int channels, enum pt_image_kind kind,
                  const struct pt_pass *pass, struct pt_error *err)
{
    struct pt_pass whole = *pass;
    whole.targets[0] = pt_node_image(node, port, channels, kind, err);
    return whole.targets[0] && pt_node_run(node, &whole, err);
}
