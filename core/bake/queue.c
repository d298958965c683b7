#include "bake/queue.h"

#include "bake/job.h"
#include "gpu/readback.h"

/* Large frames get fewer slots than there are workers, but then each is compressed by several. */
#define MAX_QUEUED_BYTES ((size_t)256 << 20)

/* A slot's frame is being read back, then worked on, and is done when the slot is next needed. */
struct slot {
    struct pt_frame frame;
    const struct pt_frame_handler *handler;
    struct pt_arena *arena; /* holds the pixels, which are used again */
    void *pixels;
    struct pt_readback *readback;
    size_t room;
    const void *texels;
    struct pt_task task;
};

struct pt_queue {
    struct pt_graph *graph;
    struct slot *slots;
    size_t slot_count;
    size_t submitted, handed, retired; /* frames that have passed each point */
};

struct pt_queue *pt_queue_create(struct pt_graph *graph, struct pt_error *err)
{
    struct pt_queue *queue = PT_NEW(graph->gpu_arena, struct pt_queue, 1, err);
    if (queue)
        queue->graph = graph;
    return queue;
}

static bool make_slots(struct pt_queue *queue, size_t frame_bytes, struct pt_error *err)
{
    struct pt_arena *arena = queue->graph->gpu_arena;
    size_t wanted = pt_pool_threads(queue->graph->pool) + 2;
    size_t count = PT_CLAMP(MAX_QUEUED_BYTES / frame_bytes, 2, wanted);
    if (!(queue->slots = PT_NEW(arena, struct slot, count, err)))
        return false;
    for (; queue->slot_count < count; queue->slot_count++) {
        struct slot *slot = &queue->slots[queue->slot_count];
        if (!(slot->arena = pt_arena_child(arena, err)) ||
            !(slot->frame.arena = pt_arena_child(arena, err)))
            return false;
    }
    return true;
}

static bool work(void *context, struct pt_error *err)
{
    struct slot *slot = context;
    struct pt_packing *packing = &slot->frame.packing;
    packing->pixels.data = slot->pixels;
    bool unpacked = pt_unpack(slot->arena, packing, slot->texels, err);
    slot->pixels = packing->pixels.data;
    return unpacked && slot->handler->work(&slot->frame, err);
}

static bool hand_over(struct pt_queue *queue, size_t until, struct pt_error *err)
{
    for (; queue->handed < until; queue->handed++) {
        struct slot *slot = &queue->slots[queue->handed % queue->slot_count];
        if (!(slot->texels = pt_readback_wait(slot->readback, err)))
            return false;
        slot->task = (struct pt_task){.run = work, .context = slot};
        pt_pool_submit(queue->graph->pool, &slot->task);
    }
    return true;
}

static bool retire_one(struct pt_queue *queue, struct pt_error *err)
{
    struct slot *slot = &queue->slots[queue->retired++ % queue->slot_count];
    bool ok = pt_pool_wait(queue->graph->pool, &slot->task, err) &&
              (!slot->handler->done || slot->handler->done(&slot->frame, err));
    pt_encoding_note(&slot->frame.output->encoding, &slot->frame.packing);
    pt_arena_clear(slot->frame.arena);
    return ok;
}

static bool make_room(struct pt_graph *graph, struct slot *slot, size_t bytes, struct pt_error *err)
{
    if (slot->room >= bytes)
        return true;
    pt_free(slot->readback);
    slot->readback = pt_readback_create(graph->gpu, graph->gpu_arena, bytes, err);
    slot->room = slot->readback ? bytes : 0;
    return slot->readback != NULL;
}

bool pt_queue_submit(struct pt_output *output, const struct pt_image *image, int frame,
                     const struct pt_frame_handler *handler, struct pt_error *err)
{
    struct pt_queue *queue = output->job->queue;
    struct pt_packing packing;
    /* The frame before has had a step's time to arrive. */
    if (!hand_over(queue, queue->submitted, err) ||
        !pt_encode(queue->graph, &output->encoding, image, &packing, err))
        return false;
    const struct pt_texture *packed = output->encoding.packed;
    size_t bytes = pt_texture_bytes(packed);
    if (!queue->slots && !make_slots(queue, bytes, err))
        return false;
    if (queue->submitted - queue->retired == queue->slot_count && !retire_one(queue, err))
        return false;
    struct slot *slot = &queue->slots[queue->submitted % queue->slot_count];
    slot->frame = (struct pt_frame){.output = output,
                                    .number = frame,
                                    .udim = image->udim,
                                    .tiled = image->tiled,
                                    .packing = packing,
                                    .arena = slot->frame.arena};
    if (image->atlas &&
        !(slot->frame.atlas = pt_format(slot->frame.arena, err, "%s", image->atlas)))
        return false;
    slot->handler = handler;
    if (!make_room(queue->graph, slot, bytes, err) ||
        !pt_readback_start(slot->readback, packed, err))
        return false;
    queue->submitted++;
    return true;
}

bool pt_queue_finish(struct pt_queue *queue, struct pt_error *err)
{
    bool ok = hand_over(queue, queue->submitted, err);
    while (ok && queue->retired < queue->handed)
        ok = retire_one(queue, err);
    return ok;
}

void pt_queue_abandon(struct pt_queue *queue)
{
    struct pt_error dropped;
    for (size_t i = 0; queue && i < queue->slot_count; i++)
        pt_pool_wait(queue->graph->pool, &queue->slots[i].task, &dropped);
}
