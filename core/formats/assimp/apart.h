/* Assimp crashes on some damaged files, so it reads them in a process of its own. */
#ifndef PT_FORMATS_ASSIMP_APART_H
#define PT_FORMATS_ASSIMP_APART_H

#include "formats/assimp/read.h"

/* As pt_assimp_read, which it calls directly unless pt_isolation_start has been called. */
bool pt_assimp_read_apart(struct pt_arena *arena, const struct pt_file *file,
                          const struct pt_read_options *options, struct pt_scene *scene,
                          struct pt_error *err);

#endif
