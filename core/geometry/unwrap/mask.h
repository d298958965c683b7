/* The cells of the packing grid that a chart and its share of the padding touch. */
#ifndef PT_GEOMETRY_UNWRAP_MASK_H
#define PT_GEOMETRY_UNWRAP_MASK_H

#include "base/memory.h"
#include "geometry/unwrap/point.h"

#include <stdint.h>

/* The cells of a row from `start` up to, but not including, `end`. */
struct pt_run {
    int row, start, end;
};

/* A zeroed mask is ready for use, and keeps its memory from one drawing to the next. */
struct pt_mask {
    int width, height;
    double middle; /* the mean row of its cells */
    int run_count;
    int widest; /* the index of the longest run */
    struct pt_run *runs;
    uint64_t *bits; /* scratch */
};

/* From a chart's own frame to cells. */
struct pt_pose {
    struct pt_point origin, x_axis, y_axis;
};

static inline struct pt_point pt_pose_apply(const struct pt_pose *pose, struct pt_point point)
{
    return pt_point_add(pose->origin, pt_point_add(pt_point_scale(pose->x_axis, point.x),
                                                   pt_point_scale(pose->y_axis, point.y)));
}

struct pt_drawing {
    const struct pt_segment *outline; /* closed loops, in any order; NULL fills the whole mask */
    uint32_t segment_count;
    struct pt_pose pose;
    double margin; /* the mask has each cell within this of the chart, along both axes */
    int width, height;
};

bool pt_mask_draw(struct pt_arena *arena, struct pt_mask *mask, const struct pt_drawing *drawing,
                  struct pt_error *err);

/* Turns the mask by half a circle. */
void pt_mask_reverse(struct pt_mask *mask);

#endif
