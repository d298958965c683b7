#include "preset/preset.h"

#include "base/hash.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "formats/json/tree.h"
#include "graph/graph.h"
#include "nodes/list.h"
#include "preset/parameters.h"
#include "preset/read.h"
#include "preset/values.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

const struct pt_param pt_settings_params[] = {
    PT_INT(struct pt_settings, version, .def = "1", .min = 1, .max = PT_PRESET_VERSION,
           .help = "the preset format"),
    PT_TEXT(struct pt_settings, description, .absent = "none", .help = "what the preset makes"),
    PT_INT(struct pt_settings, seed, .def = "0", .min = INT_MIN, .max = INT_MAX,
           .help = "all randomness is a hash of this, the node's name, the step and the position"),
    PT_INTS(struct pt_settings, size, .def = "512", .min = 1, .max = PT_MAX_IMAGE_SIDE,
            .unit = "texels", .help = "width and height, for nodes that set none"),
    PT_INT(struct pt_settings, steps, .def = "0", .min = 0, .max = PT_MAX_STEPS,
           .help = "steps run before frame 0"),
    PT_INT(struct pt_settings, frames, .def = "1", .min = 1, .max = PT_MAX_FRAMES,
           .help = "frame k is the state after steps + k * steps_per_frame steps"),
    PT_INT(struct pt_settings, steps_per_frame, .def = "1", .min = 1, .max = PT_MAX_STEPS_PER_FRAME,
           .help = "steps from one frame to the next"),
    PT_FLOAT(struct pt_settings, fps, .def = "30", .min = 0.01, .max = 1000,
             .help = "a step lasts 1 / (fps * steps_per_frame) seconds"),
    PT_BOOL(struct pt_settings, loop, .def = "false", .help = "the frames form a seamless cycle"),
    {0},
};

const struct pt_param pt_node_size_params[] = {
    PT_INTS(struct pt_node, size, .absent = "the preset's", .min = 1, .max = PT_MAX_IMAGE_SIDE,
            .unit = "texels", .help = "width and height"),
    {0},
};

const struct pt_node_type *pt_node_type_find(const char *name, struct pt_error *err)
{
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        if (!strcasecmp((*type)->name, name))
            return *type;
    struct pt_suggestion suggestion = {.wrong = name};
    for (const struct pt_node_type *const *type = pt_node_types; *type; type++)
        pt_suggestion_offer(&suggestion, (*type)->name);
    pt_fail(err, PT_BAD_INPUT, "there is no node type \"%.60s\"%s", name,
            suggestion.nearest[0] ? pt_suggestion_advice(&suggestion) : "; see \"proctex nodes\"");
    return NULL;
}

static uint32_t seed_for(int seed, const char *name)
{
    uint32_t hash = pt_hash((uint32_t)seed);
    for (; *name; name++)
        hash = pt_hash_next(hash, tolower((unsigned char)*name));
    return hash;
}

static bool read_node(struct pt_preset *preset, const struct pt_json *object, struct pt_node *node,
                      struct pt_error *err)
{
    struct pt_arena *arena = preset->graph.arena;
    *node = (struct pt_node){
        .name = object->key,
        .place = object->key_place,
        .graph = &preset->graph,
        .arena = arena,
        .size = {preset->settings.size[0], preset->settings.size[1]},
        .seed = seed_for(preset->settings.seed, object->key),
    };
    if (!node->name[0] || strchr(node->name, '.'))
        return pt_refuse(err, node->place, "a node's name may not be empty or have a dot in it");
    if (object->type != PT_JSON_OBJECT)
        return pt_refuse_type(object, node->name, "an object with a \"type\"", err);
    const struct pt_json *type = pt_json_member(object, "type");
    const char *type_name;
    if (!type)
        return pt_refuse(err, object->place,
                         "the node \"%s\" needs a \"type\"; see \"proctex nodes\"", node->name);
    if (!pt_read_text(type, "type", &type_name, err) ||
        !(node->type = pt_node_type_find(type_name, err)))
        return pt_locate(err, type->place);
    if (!(node->state = pt_alloc(arena, 1, node->type->state_size, err)))
        return false;
    const struct pt_fields tables[] = {
        {node->type->params, node->state},
        {node->type->sizing == PT_SIZE_OWN ? pt_node_size_params : NULL, node},
        {0},
    };
    struct pt_reader reader = {arena, err, .given = &node->given, .inputs = &node->inputs,
                               .tracks = &node->tracks};
    return pt_read_object(&reader, object, node->type->name, tables, PT_CHOICES("type"));
}

bool pt_preset_wire(struct pt_graph *graph, struct pt_input *input, struct pt_error *err)
{
    size_t length = strcspn(input->reference, ".");
    for (struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        if (!strncasecmp(node->name, input->reference, length) && !node->name[length])
            input->node = node;
    if (!input->node) {
        struct pt_suggestion suggestion = {
            .wrong = pt_format(graph->arena, err, "%.*s", (int)length, input->reference)};
        if (!suggestion.wrong)
            return false;
        for (int i = 0; i < graph->node_count; i++)
            pt_suggestion_offer(&suggestion, graph->nodes[i].name);
        return pt_refuse(err, input->place, "there is no node \"%.60s\"%s", suggestion.wrong,
                         pt_suggestion_advice(&suggestion));
    }
    const struct pt_node_type *type = input->node->type;
    const char *port = input->reference + length + 1;
    input->port = input->reference[length] ? pt_port_find(type, port) : 0;
    if (input->port >= 0)
        return true;
    struct pt_suggestion suggestion = {.wrong = port};
    for (int i = 0; type->ports[i].name; i++)
        pt_suggestion_offer(&suggestion, type->ports[i].name);
    return pt_refuse(err, input->place, "%s has no port \"%.60s\"%s", type->name, port,
                     pt_suggestion_advice(&suggestion));
}

static bool wire_node(struct pt_node *node, struct pt_error *err)
{
    for (struct pt_input *input = node->inputs; input; input = input->next) {
        if (!pt_preset_wire(node->graph, input, err))
            return false;
        const struct pt_port *port = &input->node->type->ports[input->port];
        if (port->type != input->param->takes)
            return pt_refuse(
                err, input->place,
                "this input of %s takes a port of kind %s, but \"%s.%s\" is of kind %s",
                node->type->name, pt_value_type_name(input->param->takes), input->node->name,
                port->name, pt_value_type_name(port->type));
    }
    return true;
}

static bool read_nodes(struct pt_preset *preset, const struct pt_json *root, struct pt_error *err)
{
    struct pt_graph *graph = &preset->graph;
    const struct pt_json *nodes = pt_json_member(root, "nodes");
    if (!nodes || nodes->type != PT_JSON_OBJECT || !nodes->count)
        return pt_refuse(err, (nodes ? nodes : root)->place,
                         "a preset needs \"nodes\", such as {\"pond\": {\"type\": \"water\"}}");
    if (nodes->count > PT_MAX_NODES)
        return pt_refuse(err, nodes->place, "%d nodes are more than the limit of %d", nodes->count,
                         PT_MAX_NODES);
    if (!(graph->nodes = PT_NEW(graph->arena, struct pt_node, nodes->count, err)))
        return false;
    for (const struct pt_json *node = nodes->first; node; node = node->next)
        if (!pt_json_check_spelled_once(nodes, node, err) ||
            !read_node(preset, node, &graph->nodes[graph->node_count++], err))
            return false;
    for (int i = 0; i < graph->node_count; i++)
        if (!wire_node(&graph->nodes[i], err))
            return false;
    return pt_graph_sort(graph, err);
}

static bool find_outputs(struct pt_preset *preset, const struct pt_json *root, struct pt_error *err)
{
    const struct pt_json *outputs = preset->outputs = pt_json_member(root, "outputs");
    if (!outputs || outputs->type != PT_JSON_ARRAY || !outputs->count)
        return pt_refuse(err, (outputs ? outputs : root)->place,
                         "a preset needs \"outputs\", such as [{\"from\": \"%s\", \"path\": "
                         "\"out.png\"}]",
                         preset->graph.nodes[0].name);
    if (outputs->count > PT_MAX_OUTPUTS)
        return pt_refuse(err, outputs->place, "%d outputs are more than the limit of %d",
                         outputs->count, PT_MAX_OUTPUTS);
    for (const struct pt_json *output = outputs->first; output; output = output->next)
        if (output->type != PT_JSON_OBJECT)
            return pt_refuse(err, output->place,
                             "an output is an object with \"from\" and \"path\", not %s",
                             pt_json_type_name(output));
    return true;
}

static bool read_settings(struct pt_preset *preset, const struct pt_json *root,
                          struct pt_error *err)
{
    struct pt_settings *settings = &preset->settings;
    struct pt_given *given = NULL;
    struct pt_reader reader = {preset->graph.arena, err, .given = &given};
    const struct pt_fields tables[] = {{pt_settings_params, settings}, {0}};
    if (!pt_read_object(&reader, root, "a preset", tables,
                        PT_CHOICES("nodes", "outputs", "extends", "parameters", "$schema")))
        return false;
    preset->graph.clock = (struct pt_clock){
        .dt = 1 / ((double)settings->fps * settings->steps_per_frame),
        .steps_per_frame = settings->steps_per_frame,
        .frames = settings->frames,
        .first_frame = settings->steps,
        .period = settings->loop ? (int64_t)settings->frames * settings->steps_per_frame : 0,
    };
    return true;
}

/* Parameters go first, so that other overrides can lead into what they stand for. */
static bool resolve(struct pt_arena *arena, struct pt_json *root,
                    const struct pt_override *overrides, int count, struct pt_error *err)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++)
            if (pt_override_sets_parameter(root, &overrides[i]) == (pass == 0) &&
                !pt_override_apply(arena, root, &overrides[i], err))
                return false;
        if (!pt_parameters_fill_in(arena, root, err))
            return false;
    }
    pt_preset_drop_nulls(root);
    return true;
}

static bool depend_on_bases(struct pt_preset *preset, struct pt_error *err)
{
    const struct pt_preset_files *files = &preset->files;
    for (int i = 1; i < files->count; i++)
        if (!files->items[i].builtin &&
            !pt_node_depend(preset->graph.nodes, files->items[i].text.path, true, err))
            return false;
    return true;
}

struct pt_preset *pt_preset_load(struct pt_arena *arena, const char *name,
                                 const struct pt_override *overrides, int override_count,
                                 struct pt_error *err)
{
    struct pt_preset *preset = PT_NEW(arena, struct pt_preset, 1, err);
    struct pt_json *root = preset ? pt_preset_gather(arena, name, &preset->files, err) : NULL;
    if (!root || !resolve(arena, root, overrides, override_count, err))
        return NULL;
    preset->graph.arena = arena;
    preset->resolved = root;
    if ((preset->parameters = pt_json_member(root, "parameters")))
        pt_json_remove(root, preset->parameters->key);
    return read_settings(preset, root, err) && read_nodes(preset, root, err) &&
                   find_outputs(preset, root, err) && depend_on_bases(preset, err)
               ? preset
               : NULL;
}

void pt_preset_warn_of_parameters(const struct pt_preset *preset)
{
    PT_EACH_MEMBER (parameter, preset->parameters) {
        const struct pt_json *value = pt_json_member(parameter, "value");
        if (pt_parameter_is_used(parameter) || !value ||
            !(value->argument || !strcmp(value->place.file, preset->files.items->text.path)))
            continue;
        struct pt_suggestion suggestion = {.wrong = parameter->key};
        PT_EACH_MEMBER (other, preset->parameters)
            if (pt_parameter_is_used(other))
                pt_suggestion_offer(&suggestion, other->key);
        pt_say(preset->graph.monitor, PT_WARNING, value->place,
               "nothing uses the parameter \"%s\"%s", parameter->key,
               pt_suggestion_advice(&suggestion));
    }
}
