#include "geometry/unwrap/blocks.h"

#include "base/vector.h"

/* Widths to try, beside the side of a square that the padded islands would just fill. */
static const double widths[] = {1, 1.12, 1.25, 1.45, 1.7};

/* Copies within this share of the block's own size keep it, and so its charts' fit to the texels.
 */
static const double same_size = 0.05;

/* Charts that no longer fit the texels need this gap, lest one texel touch two of them. */
static const double least_gap = 2;

static double cells_taken(const struct pt_layout *block)
{
    return block->rows_used > block->height ? INFINITY
                                            : (double)block->rows_used * block->columns_used;
}

bool pt_block_lay_out(struct pt_layout *block, const struct pt_layout *atlas, struct pt_error *err)
{
    *block = (struct pt_layout){.islands = block->islands,
                                .count = block->count,
                                .poses = block->poses,
                                .cell = atlas->cell,
                                .height = atlas->height,
                                .padding = atlas->padding,
                                .scale = atlas->scale};
    const double gap = atlas->padding + atlas->cell;
    double area = 0, longest = 0, broadest = 0;
    for (const struct pt_island *at = block->islands; at < block->islands + block->count; at++) {
        area += (at->area * atlas->scale + at->perimeter * gap / 2) * atlas->scale + gap * gap;
        longest = fmax(longest, fmax(at->size.x, at->size.y) * atlas->scale + gap + 1);
        broadest = fmax(broadest, fmin(at->size.x, at->size.y) * atlas->scale + gap + 1);
    }
    int best = atlas->width;
    double least = INFINITY;
    for (size_t i = 0; i <= PT_COUNT(widths); i++) {
        double texels = i < PT_COUNT(widths) ? fmax(widths[i] * sqrt(area), broadest) : longest;
        block->width = (int)fmin(ceil(texels / atlas->cell), atlas->width);
        if (!pt_layout_run(block, err))
            return false;
        /* A long strip wastes room beside its copies, which a little area is worth avoiding. */
        double side = PT_MAX(block->rows_used, block->columns_used);
        double cost = cells_taken(block) + 0.03 * side * side;
        best = cost < least ? block->width : best;
        least = fmin(cost, least);
    }
    block->width = best;
    return pt_layout_run(block, err);
}

void pt_block_size_copy(const struct pt_layout *block, double ratio, struct pt_island *copy)
{
    double factor = fabs(sqrt(ratio) - 1) < same_size ? 1 : sqrt(ratio);
    if (factor * block->padding < least_gap)
        factor = fmin(least_gap / block->padding, 1);
    const double sides[] = {PT_MAX(block->columns_used, 1), PT_MAX(block->rows_used, 1)};
    for (int i = 0; i < 2; i++)
        copy->cells[i] = (int)fmin(ceil(sides[i] * factor), 1e6);
    if (block->rows_used > block->height)
        copy->cells[1] = block->rows_used;
    double unit = block->cell / block->scale;
    copy->size = (struct pt_point){unit * PT_MAX(copy->cells[0], copy->cells[1]),
                                   unit * PT_MIN(copy->cells[0], copy->cells[1])};
}
