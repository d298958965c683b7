#include "graph/parts.h"

/* A few hundredths of a second on a modest GPU, and about a second on llvmpipe. */
static const double PART_COST = 2.5e8;

int pt_part_size(double cost)
{
    return (int)fmax(PART_COST / fmax(cost, 1), 1);
}

bool pt_part_done(const struct pt_node *node, int done, int count, struct pt_error *err)
{
    return done >= count ||
           (pt_gpu_pace(node->graph->gpu, err) &&
            pt_progress(node->graph->monitor, node->type->name, (double)done / count, err));
}

bool pt_run_in_bands(struct pt_node *node, const struct pt_pass *pass, double texel_cost,
                     struct pt_error *err)
{
    int width = pass->targets[0]->width, height = pass->targets[0]->height;
    int rows = pt_part_size(texel_cost * width);
    struct pt_pass band = *pass;
    bool ok = true;
    for (int top = 0; ok && top < height; top += rows) {
        band.area = (struct pt_rect){0, top, width, PT_MIN(rows, height - top)};
        ok = pt_node_run(node, &band, err) && pt_part_done(node, top + rows, height, err);
    }
    return ok;
}
