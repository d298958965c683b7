/* Changes to a preset from the command line. */
#ifndef PT_PRESET_OVERRIDE_H
#define PT_PRESET_OVERRIDE_H

#include "formats/json/parse.h"

/* `key` is a top-level key, or node.parameter; further dots lead into groups and, by number from
 * 0, into lists. `value` is JSON, or else a string. */
struct pt_override {
    const char *key, *value;
};

/* Unless a node has that name, "parameters.NAME" does. */
bool pt_override_sets_parameter(const struct pt_json *preset, const struct pt_override *override);

bool pt_override_apply(struct pt_arena *arena, struct pt_json *preset,
                       const struct pt_override *override, struct pt_error *err);

#endif
