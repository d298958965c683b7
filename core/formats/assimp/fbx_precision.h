/* An FBX holds doubles, of which Assimp keeps only floats. This finds those for which that matters:
 * vertices and translations that lie far from the origin. Whatever it cannot follow, it leaves for
 * Assimp to refuse. */
#ifndef PT_FORMATS_ASSIMP_FBX_PRECISION_H
#define PT_FORMATS_ASSIMP_FBX_PRECISION_H

#include "base/file.h"

struct pt_fbx_translation {
    const char *name; /* of its node */
    double by[3];
};

struct pt_fbx_precision {
    /* A copy in which each geometry that lies far out has `origin` taken off; without data if none
     * does. */
    struct pt_file recentered;
    double origin[3];
    bool lossy; /* one could not be changed */
    struct pt_fbx_translation *translations;
    size_t translation_count;
};

bool pt_fbx_find_precision(struct pt_arena *arena, const struct pt_file *file,
                           struct pt_fbx_precision *precision, struct pt_error *err);

/* Makes exact the translation that Assimp gave a node, or one of the nodes that it adds for that.
 */
void pt_fbx_refine(const struct pt_fbx_precision *precision, const char *node, double by[3]);

#endif
