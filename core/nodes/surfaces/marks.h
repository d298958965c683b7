/* Where and when damage strikes a surface. Lengths are in the image's shorter side, from its top
 * left, and times run from 0 to 1. */
#ifndef PT_NODES_SURFACES_MARKS_H
#define PT_NODES_SURFACES_MARKS_H

#include "graph/param.h"

/* As shaders/surfaces/mark.vert reads it. A stroke runs between its two ends; a stamp is centred on
 * the first, and its right side is at the second. */
struct pt_mark {
    struct pt_mark_end {
        float x, y, radius, depth;
    } ends[2];
    float times[2]; /* at which each end is reached */
    float opening;  /* the time from then until it is at its full size */
    float rim;      /* the height of the raised edge, beside the depth */
};

struct pt_marks {
    struct pt_arena *arena; /* owns the items */
    float extent[2];        /* of the image */
    bool wrap;
    uint32_t random; /* advanced by each draw */
    struct pt_mark *items;
    int count;
};

/* These three are groups of the damage node, whose tables explain them. */
struct pt_stamps {
    bool on;
    int count, shape;
    struct pt_input image;
    float radius[2], depth, rim, spread;
};

struct pt_scratches {
    bool on;
    int count;
    float length, width, depth, rim, angle, spread, curve;
};

struct pt_cracks {
    bool on;
    int count, arms;
    float length, width, depth, branching, jaggedness;
};

/* Each appends its marks. */
bool pt_marks_add_stamps(struct pt_marks *marks, const struct pt_stamps *stamps,
                         struct pt_error *err);
bool pt_marks_add_scratches(struct pt_marks *marks, const struct pt_scratches *scratches,
                            struct pt_error *err);
bool pt_marks_add_cracks(struct pt_marks *marks, const struct pt_cracks *cracks,
                         struct pt_error *err);

/* The side of a square that holds any one of these marks, with its rim. */
double pt_marks_widest_box(const struct pt_marks *marks, int first, int end);

bool pt_marks_add(struct pt_marks *marks, const struct pt_mark *mark, struct pt_error *err);
float pt_marks_random(struct pt_marks *marks, float low, float high);

#endif
