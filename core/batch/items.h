/* The jobs that a request stands for. Each is worked out from its index when it is wanted. */
#ifndef PT_BATCH_ITEMS_H
#define PT_BATCH_ITEMS_H

#include "bake/job.h"
#include "batch/axis.h"
#include "batch/request.h"

struct pt_items {
    const struct pt_batch_request *request;
    struct pt_texts sources; /* where each preset is read */
    struct pt_texts lists;   /* the files that @LIST named */
    struct pt_axis *axes;    /* one to each --each */
    size_t count;
};

struct pt_item {
    struct pt_job_request job;        /* with a name, and without a monitor */
    const char *preset;               /* as the user gave it */
    const char *label;                /* for messages: the preset and its KEY=VALUE pairs */
    const char *folders, *extensions; /* of its values, whether or not they are kept */
};

bool pt_items_expand(struct pt_arena *arena, const struct pt_batch_request *request,
                     struct pt_items *items, struct pt_error *err);

bool pt_items_get(struct pt_arena *arena, const struct pt_items *items, size_t index,
                  struct pt_item *item, struct pt_error *err);

#endif
