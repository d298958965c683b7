/* The simple kinds of value, as people write them. `name` is the parameter's, for messages. */
#ifndef PT_PRESET_VALUES_H
#define PT_PRESET_VALUES_H

#include "formats/json/parse.h"
#include "graph/param.h"

/* Always false. `wanted` is such as "a number". */
bool pt_refuse_type(const struct pt_json *value, const char *name, const char *wanted,
                    struct pt_error *err);

bool pt_read_bool(const struct pt_json *value, const char *name, bool *flag, struct pt_error *err);

bool pt_read_number(const struct pt_json *value, const char *name, double *number,
                    struct pt_error *err);

/* Fills the field of a PT_PARAM_INT, FLOAT, INTS or FLOATS. "256" and 256.0 pass for 256. */
bool pt_read_numbers(const struct pt_json *value, const char *name, const struct pt_param *param,
                     void *field, struct pt_error *err);

bool pt_read_text(const struct pt_json *value, const char *name, const char **text,
                  struct pt_error *err);
bool pt_read_choice(const struct pt_json *value, const char *name, const char *const *choices,
                    int *index, struct pt_error *err);

/* "#rgb", "#rrggbb" or either with alpha, in sRGB; or three or four numbers in linear light. */
bool pt_read_color(const struct pt_json *value, const char *name, float color[4],
                   struct pt_error *err);

/* One colour; colours, evenly spaced; or [position, colour] pairs in order. */
bool pt_read_ramp(const struct pt_json *value, const char *name, struct pt_ramp *ramp,
                  struct pt_error *err);

#endif
