/* A preset's named values, and {"parameter": "name"}, which stands for one. */
#ifndef PT_PRESET_PARAMETERS_H
#define PT_PRESET_PARAMETERS_H

#include "formats/json/parse.h"

/* The name, if the value is a reference; else NULL. */
const struct pt_json *pt_parameter_named_by(const struct pt_json *value);

/* Gives each parameter the long form, {"value": ..., "help": ...}, in which presets can be merged.
 */
bool pt_parameters_unfold(struct pt_arena *arena, struct pt_json *preset, struct pt_error *err);

/* Its long form. The error suggests the nearest name. */
struct pt_json *pt_parameter_find(const struct pt_json *preset, const char *name,
                                  struct pt_place place, struct pt_error *err);

/* Replaces every reference by a copy of the value, which keeps the place where it was written. */
bool pt_parameters_fill_in(struct pt_arena *arena, struct pt_json *preset, struct pt_error *err);

/* Of a long form: whether any reference has been filled in with it. */
bool pt_parameter_is_used(const struct pt_json *parameter);

#endif
