/* Closing a loop. Where every node behind an output can repeat exactly, it is enough to run until
 * they have settled. Otherwise the frames just before frame 0 are kept, and the last frames turn
 * into them, so that frame 0 is what comes next. */
#ifndef PT_BAKE_LOOP_H
#define PT_BAKE_LOOP_H

#include "bake/output.h"

/* Decides which it is, and puts frame 0 off for as long as that needs. */
bool pt_loop_plan(struct pt_output *output, struct pt_error *err);

/* The frames that are kept, and likewise blended; 0 if none are. */
int pt_loop_overlap(const struct pt_output *output);

/* Frames before 0 count down from -1. */
bool pt_loop_needs(const struct pt_output *output, int frame);

/* Takes each needed frame in order: keeps an early one, or changes `value` to a late one's blend.
 */
bool pt_loop_take(struct pt_output *output, int frame, struct pt_value *value,
                  struct pt_error *err);

/* The rest is for the files that blend each type of value. */

enum { PT_MAX_OVERLAP = 32 };

struct pt_loop {
    int overlap;
    struct pt_value kept[PT_MAX_OVERLAP];
    struct pt_value blended;
    void *state; /* the blender's */
};

struct pt_blender {
    bool (*keep)(struct pt_output *output, const struct pt_value *value, struct pt_value *copy,
                 struct pt_error *err);
    /* Makes `loop->blended`, a `share` of the way from the value to the kept one. */
    bool (*blend)(struct pt_output *output, const struct pt_value *value,
                  const struct pt_value *kept, float share, struct pt_error *err);
};

extern const struct pt_blender pt_image_blender, pt_mesh_blender;

#endif
