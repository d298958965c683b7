/* Frames on their way from the GPU to the workers. Only a few are under way at once, so memory does
 * not grow with the frame count. */
#ifndef PT_BAKE_QUEUE_H
#define PT_BAKE_QUEUE_H

#include "bake/output.h"

struct pt_frame {
    struct pt_output *output;
    int number, udim;
    const char *atlas;
    bool tiled;
    struct pt_packing packing;
    struct pt_arena *arena; /* the frame's own, cleared after `done` */
    void *result;           /* for `work` to leave something to `done` */
};

struct pt_frame_handler {
    /* On a worker, in any order. */
    bool (*work)(struct pt_frame *frame, struct pt_error *err);
    /* On the baking thread, in the order of submission. Optional. */
    bool (*done)(struct pt_frame *frame, struct pt_error *err);
};

struct pt_queue *pt_queue_create(struct pt_graph *graph, struct pt_error *err);

/* Encodes the image as the output asks, and waits only if the queue is full. The error may be that
 * of an earlier frame. */
bool pt_queue_submit(struct pt_output *output, const struct pt_image *image, int frame,
                     const struct pt_frame_handler *handler, struct pt_error *err);

/* Sees every frame through. */
bool pt_queue_finish(struct pt_queue *queue, struct pt_error *err);

/* Waits for the workers and drops the rest. It must come before anything that they use is freed. */
void pt_queue_abandon(struct pt_queue *queue);

#endif
