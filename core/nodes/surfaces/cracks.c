/* The paths of cracks. All tips advance together, a stride at a time; each zigzags about its
 * course, forks now and then, and ends where it meets another crack, which has already relieved
 * the stress there. */
#include "nodes/surfaces/marks.h"

#include "base/vector.h"

enum {
    STRIDES_PER_SIDE = 256,
    CELLS_PER_SIDE = 128, /* of the map of where cracks have been */
    MAX_CELLS_ACROSS = 2048,
    MAX_TIPS = 8192,
    SHORTEST_BRANCH = 8, /* in strides */
    CLEARANCE = 6,       /* strides in which a new tip passes through the cracks that it left */
};

static const float OPENING = 0.35F; /* of the whole time */

struct tip {
    float x, y, course, swerve;
    float force; /* at its root: 1 for the widest */
    float size;  /* where it is now */
    float pinch; /* the share by which it is narrower there, which wanders */
    int born, strides, taken;
};

struct cell {
    float x, y; /* a point on a crack, within the image */
    int tip;    /* counted from 1; 0 if none has passed */
};

struct growth {
    struct pt_marks *marks;
    const struct pt_cracks *cracks;
    struct tip *tips;
    struct cell *cells;
    int tip_count, grid[2];
    int ticks; /* by which every tip has stopped */
};

static void plant(struct growth *growth)
{
    struct pt_marks *marks = growth->marks;
    const struct pt_cracks *cracks = growth->cracks;
    float longest = cracks->length * STRIDES_PER_SIDE;
    for (int i = 0; i < cracks->count; i++) {
        struct tip tip = {.born = (int)(longest * (float)i / (float)cracks->count)};
        tip.x = pt_marks_random(marks, 0, marks->extent[0]);
        tip.y = pt_marks_random(marks, 0, marks->extent[1]);
        tip.size = tip.force = i ? pt_marks_random(marks, 0.55F, 1) : 1;
        float turns = pt_marks_random(marks, 0, 1);
        for (int arm = 0; arm < cracks->arms && growth->tip_count < MAX_TIPS; arm++) {
            float share = ((float)arm + pt_marks_random(marks, -0.2F, 0.2F)) / (float)cracks->arms;
            tip.course = 2 * (float)PT_PI * (turns + share);
            tip.strides = (int)ceilf(longest * pt_marks_random(marks, 0.55F, 1));
            growth->ticks = PT_MAX(growth->ticks, tip.born + tip.strides);
            growth->tips[growth->tip_count++] = tip;
        }
    }
}

/* Claims the tip's cell. If another crack has it, moves the tip onto that and ends it. */
static void claim(struct growth *growth, struct tip *tip)
{
    const float *extent = growth->marks->extent;
    float x = tip->x - extent[0] * floorf(tip->x / extent[0]);
    float y = tip->y - extent[1] * floorf(tip->y / extent[1]);
    if (!growth->marks->wrap && (x != tip->x || y != tip->y))
        return;
    int column = PT_CLAMP((int)(x / extent[0] * (float)growth->grid[0]), 0, growth->grid[0] - 1);
    int row = PT_CLAMP((int)(y / extent[1] * (float)growth->grid[1]), 0, growth->grid[1] - 1);
    struct cell *cell = &growth->cells[row * growth->grid[0] + column];
    int own = (int)(tip - growth->tips) + 1;
    if (!cell->tip) {
        *cell = (struct cell){x, y, own};
    } else if (cell->tip != own && tip->taken > CLEARANCE) {
        tip->x += cell->x - x;
        tip->y += cell->y - y;
        tip->strides = tip->taken;
    }
}

static void branch(struct growth *growth, struct tip *tip)
{
    struct pt_marks *marks = growth->marks;
    struct tip side = {tip->x, tip->y, .born = tip->born + tip->taken};
    float share = pt_marks_random(marks, 0.15F, 0.85F), angle = pt_marks_random(marks, 0.5F, 1.2F);
    angle *= pt_marks_random(marks, 0, 1) < 0.5F ? -1 : 1;
    side.strides = (int)(share * (float)(tip->strides - tip->taken));
    side.size = side.force = tip->size * (0.3F + 0.6F * share);
    side.course = tip->course + angle;
    if (side.strides < SHORTEST_BRANCH || growth->tip_count == MAX_TIPS)
        return;
    tip->course -= 0.4F * share * angle;
    growth->tips[growth->tip_count++] = side;
}

static struct pt_mark_end end_at(const struct growth *growth, const struct tip *tip)
{
    return (struct pt_mark_end){tip->x, tip->y,
                                0.5F * growth->cracks->width * tip->size * (1 - tip->pinch),
                                growth->cracks->depth * tip->size};
}

static bool advance(struct growth *growth, struct tip *tip, struct pt_error *err)
{
    struct pt_marks *marks = growth->marks;
    const struct pt_cracks *cracks = growth->cracks;
    float tick = (1 - OPENING) / (float)growth->ticks,
          time = tick * (float)(tip->born + tip->taken);
    struct pt_mark mark = {{end_at(growth, tip)}, {time, time + tick}, .opening = OPENING};

    /* Straight runs between sudden kinks, as a crack goes from grain to grain. */
    if (pt_marks_random(marks, 0, 1) < 0.25F)
        tip->swerve = pt_marks_random(marks, -1.4F, 1.4F);
    tip->course += cracks->jaggedness * pt_marks_random(marks, -0.12F, 0.12F);
    float kink = tip->swerve + pt_marks_random(marks, -0.7F, 0.7F);
    float heading = tip->course + cracks->jaggedness * kink;
    tip->x += cosf(heading) / STRIDES_PER_SIDE;
    tip->y += sinf(heading) / STRIDES_PER_SIDE;
    tip->taken++;
    float left = 1 - (float)tip->taken / (float)tip->strides;
    tip->size = tip->force * powf(left, 0.7F);
    tip->pinch += 0.3F * (pt_marks_random(marks, -0.3F, 0.9F) - tip->pinch);
    claim(growth, tip);
    mark.ends[1] = end_at(growth, tip);

    if (pt_marks_random(marks, 0, STRIDES_PER_SIDE) < cracks->branching)
        branch(growth, tip);
    return pt_marks_add(marks, &mark, err);
}

bool pt_marks_add_cracks(struct pt_marks *marks, const struct pt_cracks *cracks,
                         struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct growth growth = {.marks = marks, .cracks = cracks};
    for (int axis = 0; axis < 2; axis++)
        growth.grid[axis] = (int)fminf(marks->extent[axis] * CELLS_PER_SIDE, MAX_CELLS_ACROSS);
    bool ok = (growth.tips = PT_NEW(&scratch, struct tip, MAX_TIPS, err)) &&
              (growth.cells = PT_NEW(&scratch, struct cell, growth.grid[0] * growth.grid[1], err));
    if (ok)
        plant(&growth);
    for (int tick = 0; ok && tick < growth.ticks; tick++) {
        for (int i = 0; ok && i < growth.tip_count; i++) {
            struct tip *tip = &growth.tips[i];
            if (tip->born + tip->taken == tick && tip->taken < tip->strides)
                ok = advance(&growth, tip, err);
        }
    }
    pt_arena_clear(&scratch);
    return ok;
}
