/* The binary container: a header, a chunk of JSON and a chunk of data. Private to this folder. */
#ifndef PT_FORMATS_GLTF_GLB_H
#define PT_FORMATS_GLTF_GLB_H

#include "base/file.h"

#include <stdio.h>

bool pt_glb_is(const struct pt_file *file);

/* `json` is a copy, with a NUL after it. `data` is part of the file, and has no bytes if there is
 * no such chunk. Errors have no place. */
bool pt_glb_split(struct pt_arena *arena, const struct pt_file *file, struct pt_file *json,
                  struct pt_file *data, struct pt_error *err);

/* Writes all that comes before the data, whose size is a multiple of 4. */
bool pt_glb_write_head(FILE *stream, const char *json, size_t json_size, size_t data_size,
                       struct pt_error *err);

#endif
