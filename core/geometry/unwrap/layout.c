/* Each island in turn, in the best of four orientations, takes the lowest place where it fits, be
 * that a hole among the others or within one. */
#include "geometry/unwrap/layout.h"

#include "base/hash.h"
#include "base/vector.h"
#include "geometry/unwrap/borders.h"
#include "geometry/unwrap/space.h"

#include <limits.h>
#include <stdlib.h>

/* Texels by which a UV may be off once it is a float, in the largest atlas. */
#define ROUNDING 0.002
/* An island is stretched by up to this factor to fill the last cell that it reaches into. */
#define MOST_GROWTH 1.1

enum { SIZE_CLASSES = 64 };

struct packer {
    struct pt_layout *layout;
    struct pt_space space;
    struct pt_mask masks[2]; /* lying and standing */
    /* By width and height, the row below which the last such mask found no room. Starting there
     * keeps the time linear in the number of islands. */
    int floors[SIZE_CLASSES][SIZE_CLASSES];
};

struct choice {
    double score;
    int orientation; /* bit 0: standing; bit 1: reversed */
    struct pt_cell place;
};

/* Large and long islands come first; small ones then fill the gaps. */
static int compare_islands(const void *first, const void *second)
{
    const struct pt_island *a = first, *b = second;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    return (a->chart > b->chart) - (a->chart < b->chart);
}

void pt_island_rank(struct pt_island *island, double padding)
{
    struct pt_point size = island->size;
    double bulk = (size.x + padding) * (size.y + size.x / 8 + padding);
    island->rank = pt_border_rank(bulk * bulk);
}

void pt_islands_sort(struct pt_island *islands, uint32_t count)
{
    qsort(islands, count, sizeof *islands, compare_islands);
}

int pt_layout_least_side(const struct pt_layout *layout)
{
    return pt_divide_up(layout->padding + 1, layout->cell);
}

static struct pt_point room_of(const struct pt_layout *layout)
{
    return (struct pt_point){PT_MAX(layout->width, layout->height) * layout->cell - layout->padding,
                             PT_MIN(layout->width, layout->height) * layout->cell -
                                 layout->padding};
}

struct pt_point pt_layout_sides(const struct pt_layout *layout, const struct pt_island *island)
{
    const struct pt_point room = room_of(layout);
    return (struct pt_point){PT_MIN(island->size.x * layout->scale, room.x),
                             PT_MIN(island->size.y * layout->scale, room.y)};
}

/* The cells that a side of an island takes with its padding, and in `*scale` its cells per unit.
 * A side is stretched to a texel if need be. */
static int fit_side(const struct pt_layout *layout, double side, double texels, double *scale)
{
    texels = PT_MAX(texels, 1);
    int cells = (int)ceil((texels + layout->padding) / layout->cell);
    texels = fmin(cells * layout->cell - layout->padding - 4 * ROUNDING, texels * MOST_GROWTH);
    *scale = texels / side / layout->cell;
    return cells;
}

static void plan_drawings(const struct pt_layout *layout, const struct pt_island *island,
                          struct pt_drawing drawings[2])
{
    if (island->cells[0]) {
        drawings[0] = (struct pt_drawing){.width = island->cells[0], .height = island->cells[1]};
        drawings[1] = (struct pt_drawing){.width = INT_MAX};
        return;
    }
    struct pt_point scale, sides = pt_layout_sides(layout, island);
    int width = fit_side(layout, island->size.x, sides.x, &scale.x);
    int height = fit_side(layout, island->size.y, sides.y, &scale.y);
    double inset = (layout->padding / 2.0 + 2 * ROUNDING) / layout->cell;
    bool solid = PT_MIN(width, height) <= pt_layout_least_side(layout) ||
                 island->area > 0.98 * island->size.x * island->size.y;
    drawings[0] = drawings[1] = (struct pt_drawing){
        .outline = solid ? NULL : island->outline,
        .segment_count = island->segment_count,
        .pose = {{inset, inset}, {scale.x, 0}, {0, scale.y}},
        .margin = inset - ROUNDING / layout->cell,
        .width = width,
        .height = height,
    };
    drawings[1].pose = (struct pt_pose){{height - inset, inset}, {0, scale.x}, {-scale.y, 0}};
    drawings[1].width = height;
    drawings[1].height = width;
}

/* Exact for small sizes, and then four classes to each doubling. */
static int size_class(int cells)
{
    if (cells < 16)
        return cells;
    int doublings = 31 - __builtin_clz((unsigned)cells);
    return PT_MIN(4 * doublings + (cells >> (doublings - 2) & 3), SIZE_CLASSES - 1);
}

static double chance(const struct pt_layout *layout, uint32_t index, uint32_t purpose)
{
    uint32_t hash = pt_hash_next(pt_hash_next(layout->variant, index), purpose);
    return layout->variant ? pt_hash_unit(hash) : 0;
}

static void consider(struct packer *packer, uint32_t index, int orientation, int lowest, int *found,
                     struct choice *best)
{
    const struct pt_mask *mask = &packer->masks[orientation & 1];
    /* Low counts for the island's weight and for its top, but above all it must be inside. */
    double lift = (mask->middle + mask->height) / 2, outside = 4.0 * packer->layout->height;
    lift += chance(packer->layout, index, orientation) * (mask->width + mask->height) / 6;
    int inside = packer->layout->height - mask->height;
    double limit = best->score < outside ? PT_MIN(best->score - lift, inside)
                                         : PT_MAX(best->score - outside - lift, inside);
    int highest = (int)PT_CLAMP(limit, -1, packer->space.height);
    struct pt_cell place = {0, PT_MAX(lowest, highest)};
    if (pt_space_find(&packer->space, mask, lowest, highest, &place)) {
        double score = place.y + lift + (place.y > inside ? outside : 0);
        if (score < best->score)
            *best = (struct choice){score, orientation, place};
    }
    *found = PT_MIN(*found, place.y);
}

static struct pt_pose final_pose(const struct pt_drawing *drawing, const struct choice *choice)
{
    struct pt_pose pose = drawing->pose;
    if (choice->orientation & 2)
        pose = (struct pt_pose){
            pt_point_sub((struct pt_point){drawing->width, drawing->height}, pose.origin),
            pt_point_scale(pose.x_axis, -1),
            pt_point_scale(pose.y_axis, -1),
        };
    pose.origin = pt_point_add(pose.origin, (struct pt_point){choice->place.x, choice->place.y});
    return pose;
}

static bool place_island(struct packer *packer, uint32_t index, struct pt_error *err)
{
    struct pt_layout *layout = packer->layout;
    struct pt_drawing drawings[2];
    plan_drawings(layout, &layout->islands[index], drawings);
    struct choice best = {.score = INFINITY};
    for (int standing = 0; standing < 2; standing++) {
        const struct pt_drawing *drawing = &drawings[standing];
        struct pt_mask *mask = &packer->masks[standing];
        if (drawing->width > layout->width || drawing->height > layout->height)
            continue;
        if (!pt_mask_draw(packer->space.arena, mask, drawing, err))
            return false;
        int *floor = &packer->floors[size_class(mask->width)][size_class(mask->height)];
        int found = packer->space.height;
        consider(packer, index, standing, *floor, &found, &best);
        pt_mask_reverse(mask);
        if (drawing->outline)
            consider(packer, index, standing | 2, *floor, &found, &best);
        *floor = found;
    }
    if (best.score == INFINITY) {
        layout->rows_used = packer->space.height;
        return true;
    }
    struct pt_mask *mask = &packer->masks[best.orientation & 1];
    if (!(best.orientation & 2))
        pt_mask_reverse(mask);
    layout->poses[index] = final_pose(&drawings[best.orientation & 1], &best);
    layout->rows_used = PT_MAX(layout->rows_used, best.place.y + mask->height);
    layout->columns_used = PT_MAX(layout->columns_used, best.place.x + mask->width);
    return pt_space_take(&packer->space, mask, best.place, err);
}

bool pt_layout_run(struct pt_layout *layout, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct packer packer = {
        .layout = layout,
        .space = {.arena = &scratch,
                  .width = layout->width,
                  .height = 2 * layout->height,
                  .narrowest = pt_layout_least_side(layout)},
    };
    layout->rows_used = layout->columns_used = 0;
    bool ok = pt_space_open(&packer.space, err);
    /* A variant holds some islands back, to let those after them go first. */
    uint32_t held = 0;
    for (uint32_t i = 1; ok && i <= layout->count && layout->rows_used < packer.space.height; i++) {
        bool overtakes = i < layout->count && chance(layout, i, 4) > 0.6;
        ok = place_island(&packer, overtakes ? i : held, err);
        held = overtakes ? held : i;
    }
    pt_arena_clear(&scratch);
    return ok;
}
