/* A clip as glTF's morph targets, with the animation of their weights. */
#ifndef PT_FORMATS_GLB_MORPH_H
#define PT_FORMATS_GLB_MORPH_H

#include "formats/mesh_clip.h"

/* Every key has a weight for every target, so the weights grow as the square of this. */
enum { PT_GLB_MAX_FRAMES = 2048 };

/* Target i is frame i + 1. Its weight is 1 at that frame's key, and 0 at all others. */
struct pt_glb_morph {
    uint32_t target_count, key_count;
    struct pt_vec3 *positions, *normals; /* target by target, as changes from rest */
    float *times, *weights;
};

/* For `count` vertices that are copies of the clip's `source` ones; NULL stands for each in turn.
 * The clip has at least two frames. */
bool pt_glb_morph_make(struct pt_arena *arena, const struct pt_mesh_clip *clip,
                       const uint32_t *source, uint32_t count, struct pt_glb_morph *morph,
                       struct pt_error *err);

#endif
