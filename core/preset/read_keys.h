/* {"keys": [[seconds, value], ...]} in place of a value. Private to this folder. */
#ifndef PT_PRESET_READ_KEYS_H
#define PT_PRESET_READ_KEYS_H

#include "preset/read.h"

bool pt_json_is_keys(const struct pt_json *value);

/* Adds a track, and gives the field its first value; or says why the parameter cannot change. */
bool pt_read_keys(struct pt_reader *reader, const struct pt_json *value, const char *name,
                  const struct pt_param *param, float *field);

#endif
