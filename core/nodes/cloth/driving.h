/* The anchors and the gusts, as functions of time. */
#ifndef PT_NODES_CLOTH_DRIVING_H
#define PT_NODES_CLOTH_DRIVING_H

#include "nodes/cloth/state.h"

enum { PT_MAX_ANCHORS = 8, PT_GUST_WAVES = 6 };

struct pt_anchor {
    bool on;
    float from[2], to[2];
    float shift[3], shift_time, sway[3], period;
};

/* What drives the sheet at one moment, as cloth/anchors.glsl and cloth/air.glsl take it. */
struct pt_driving {
    float anchors[PT_MAX_ANCHORS][8];
    float gusts[PT_GUST_WAVES][8];
};

extern const struct pt_param pt_anchor_item;

/* `share` of the present step has passed. */
void pt_cloth_drive(const struct pt_node *node, double share, struct pt_driving *driving);

#endif
