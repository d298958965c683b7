/* Values that change with time. The graph writes them into their fields before each step, so a node
 * needs no code for them. */
#ifndef PT_GRAPH_KEYS_H
#define PT_GRAPH_KEYS_H

#include "graph/node.h"

enum pt_easing { PT_EASE_LINEAR, PT_EASE_STEP, PT_EASE_SMOOTH };
#define PT_EASING_CHOICES PT_CHOICES("linear", "step", "smooth")

struct pt_key {
    double seconds;
    float value[4];
    int easing; /* of the way to the next */
};

struct pt_track {
    const char *name;
    struct pt_place place;
    float *field;
    int components;
    struct pt_key *keys; /* in the order of time */
    int count;
    struct pt_track *next;
};

/* Sets the node's fields to their values at the clock's step. */
void pt_keys_apply(const struct pt_node *node);

/* After the node's own `prepare`: makes it animated, and warns of keys that break a loop or are
 * never reached. */
void pt_keys_prepare(struct pt_node *node);

/* The value farthest from 0 that a field ever has: for what must be settled once, such as room to
 * allocate. */
float pt_keys_peak(const struct pt_node *node, const float *field);

#endif
