/* Checks that a PLY file holds what its header promises. Assimp does not: it never returns from a
 * header without an end, and makes up the data that a file cut short lacks. */
#ifndef PT_FORMATS_PLY_CHECK_H
#define PT_FORMATS_PLY_CHECK_H

#include "base/file.h"

/* `file` may be replaced by a copy that Assimp reads rightly: decoded if it is text, and around
 * `origin` if it lies far out. */
bool pt_ply_check(struct pt_arena *arena, struct pt_file *file, double origin[3],
                  struct pt_error *err);

#endif
