/* From a preset's text to a wired, ordered graph. No input file is opened here. */
#ifndef PT_PRESET_PRESET_H
#define PT_PRESET_PRESET_H

#include "formats/json/parse.h"
#include "graph/node.h"
#include "preset/extends.h"
#include "preset/override.h"

struct pt_settings {
    int version;
    const char *description;
    int seed;
    int size[2];
    int steps, frames, steps_per_frame;
    float fps;
    bool loop;
};

/* The top-level keys, and the key that nodes of PT_SIZE_OWN share. */
extern const struct pt_param pt_settings_params[], pt_node_size_params[];

struct pt_preset {
    struct pt_preset_files files;
    struct pt_json *resolved; /* merged, overridden and filled in; without its parameters */
    const struct pt_json *parameters;
    struct pt_settings settings;
    struct pt_graph graph;
    const struct pt_json *outputs; /* a list of objects, at least one; core/bake reads them */
};

/* `name` is a file, or else a built-in preset. */
struct pt_preset *pt_preset_load(struct pt_arena *arena, const char *name,
                                 const struct pt_override *overrides, int override_count,
                                 struct pt_error *err);

/* Warns of parameters that the preset itself or the command line gives, and nothing uses. */
void pt_preset_warn_of_parameters(const struct pt_preset *preset);

/* Finds the node and port that `input->reference` names. */
bool pt_preset_wire(struct pt_graph *graph, struct pt_input *input, struct pt_error *err);

/* By name, in any letter case. The error suggests the nearest. */
const struct pt_node_type *pt_node_type_find(const char *name, struct pt_error *err);

#endif
