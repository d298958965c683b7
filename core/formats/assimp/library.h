/* Assimp's importer. The library is loaded on first use, because loading it takes longer than some
 * whole bakes. */
#ifndef PT_FORMATS_ASSIMP_LIBRARY_H
#define PT_FORMATS_ASSIMP_LIBRARY_H

#include "base/file.h"
#include "formats/read_options.h"

struct aiScene;

/* Loads the library ahead of need; an import tells of any failure. */
void pt_assimp_warm_up(void);

/* Imports `file` with no post-processing or validation; the scene goes with the arena. The files
 * that it pulls in are told to `options->file_read`. Imports on several threads take turns. */
const struct aiScene *pt_assimp_import(struct pt_arena *arena, const struct pt_file *file,
                                       const struct pt_read_options *options, struct pt_error *err);

#endif
