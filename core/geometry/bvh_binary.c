/* Binned splits by the surface area heuristic (Wald, "On fast Construction of SAH-based Bounding
 * Volume Hierarchies", 2007). */
#include "geometry/bvh_binary.h"

enum { BINS = 32, TASK_DEPTH = 4, MAX_TASKS = 1 << TASK_DEPTH, MAX_DEPTH = 48 };

/* Some leaves, and where their subtree of 2 * count - 1 nodes goes. */
struct range {
    uint32_t first, count, node;
    int depth;
};

struct bvh_builder {
    struct pt_branch *leaves, *nodes;
    struct range tasks[MAX_TASKS];
    size_t task_count;
};

struct bin {
    struct pt_box box;
    uint32_t count;
};

struct cut {
    int axis, bin, bins; /* the bins below `bin` go left */
    float low, scale, cost;
};

static inline struct pt_vec3 twice_centre(const struct pt_branch *leaf)
{
    return pt_add(leaf->box.low, leaf->box.high);
}

static inline int bin_of(const struct cut *cut, const struct pt_branch *leaf)
{
    int bin = (int)((pt_component(twice_centre(leaf), cut->axis) - cut->low) * cut->scale);
    return PT_MIN(bin, cut->bins - 1);
}

static void try_axis(const struct pt_branch *leaves, uint32_t count, struct pt_box centres,
                     int axis, struct cut *best)
{
    struct cut cut = {axis, .bins = (int)PT_MIN(count, BINS),
                      .low = pt_component(centres.low, axis)};
    float extent = pt_component(centres.high, axis) - cut.low;
    if (extent < 1e-30F)
        return;
    cut.scale = (float)cut.bins / extent;
    struct bin bins[BINS];
    for (int i = 0; i < cut.bins; i++)
        bins[i] = (struct bin){pt_box_empty(), 0};
    for (uint32_t i = 0; i < count; i++) {
        struct bin *bin = &bins[bin_of(&cut, &leaves[i])];
        *bin = (struct bin){pt_box_join(bin->box, leaves[i].box), bin->count + 1};
    }
    float right_cost[BINS];
    struct bin right = {pt_box_empty(), 0}, left = right;
    for (int i = cut.bins - 1; i > 0; i--) {
        right = (struct bin){pt_box_join(right.box, bins[i].box), right.count + bins[i].count};
        right_cost[i] = pt_box_half_area(right.box) * (float)right.count;
    }
    for (cut.bin = 1; cut.bin < cut.bins; cut.bin++) {
        const struct bin *passed = &bins[cut.bin - 1];
        left = (struct bin){pt_box_join(left.box, passed->box), left.count + passed->count};
        cut.cost = pt_box_half_area(left.box) * (float)left.count + right_cost[cut.bin];
        if (cut.cost < best->cost)
            *best = cut;
    }
}

/* Puts the leaves of the left child first, and counts them. */
static uint32_t partition(struct pt_branch *leaves, struct range range, struct pt_box centres)
{
    struct cut best = {.cost = INFINITY};
    for (int axis = 0; axis < 3 && range.count > 2 && range.depth < MAX_DEPTH; axis++)
        try_axis(leaves, range.count, centres, axis, &best);
    if (!best.bins)
        return range.count / 2;
    uint32_t left = 0;
    for (uint32_t i = 0; i < range.count; i++) {
        if (bin_of(&best, &leaves[i]) < best.bin) {
            struct pt_branch moved = leaves[i];
            leaves[i] = leaves[left];
            leaves[left++] = moved;
        }
    }
    return left;
}

/* Subtrees at `task_depth` are left for later. */
static void build(struct bvh_builder *builder, struct range range, int task_depth)
{
    struct pt_branch *leaves = builder->leaves + range.first;
    if (range.count == 1) {
        builder->nodes[range.node] = *leaves;
        return;
    }
    if (range.depth == task_depth) {
        builder->tasks[builder->task_count++] = range;
        return;
    }
    struct pt_box box = pt_box_empty(), centres = box;
    for (uint32_t i = 0; i < range.count; i++) {
        box = pt_box_join(box, leaves[i].box);
        centres = pt_box_with(centres, twice_centre(&leaves[i]));
    }
    uint32_t left = partition(leaves, range, centres);
    builder->nodes[range.node] = (struct pt_branch){box, (int32_t)(range.node + 2 * left)};
    int depth = range.depth + 1;
    build(builder, (struct range){range.first, left, range.node + 1, depth}, task_depth);
    build(builder,
          (struct range){range.first + left, range.count - left, range.node + 2 * left, depth},
          task_depth);
}

static bool build_task(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    struct bvh_builder *builder = context;
    build(builder, builder->tasks[index], -1);
    return true;
}

struct pt_branch *pt_bvh_binary(struct pt_arena *arena, struct pt_branch *leaves, uint32_t count,
                                struct pt_pool *pool, struct pt_error *err)
{
    struct bvh_builder builder = {
        leaves, .nodes = PT_NEW(arena, struct pt_branch, 2 * (size_t)count - 1, err)};
    if (!builder.nodes)
        return NULL;
    build(&builder, (struct range){.count = count}, TASK_DEPTH);
    return pt_pool_for(pool, builder.task_count, build_task, &builder, err) ? builder.nodes : NULL;
}
