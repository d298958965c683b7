/* Region merging after Koepfler, Lopez and Morel, "A multiscale algorithm for image segmentation by
 * variational method" (1994), with normals for colours: the next border to go is the one that adds
 * the least spread of normals for its length. Rounds stand in for a priority queue. */
#include "geometry/unwrap/cluster.h"

#include "base/sets.h"
#include "geometry/unwrap/borders.h"
#include "geometry/unwrap/flatten.h"
#include "geometry/unwrap/smooth.h"

/* The spread of a patch for its area: 0 when flat, and 0.5 for a hemisphere. */
#define MOST_SPREAD 0.11F
/* The share of the spread that each doubling of a patch forgets: fine bumps flatten out locally. */
#define FORGOTTEN 0.15F
/* Keeps regions compact, and alike in size, where normals do not tell them apart. */
#define COMPACTNESS 0.1F

struct clustering {
    const struct pt_surface *surface;
    uint32_t most_triangles;
    struct pt_region *regions;
    struct pt_borders borders;
};

/* The area that two regions lose when projected on one plane, and not each on its own. */
static float added_spread(const struct pt_region *a, const struct pt_region *b)
{
    float length_a = pt_length(a->normal), length_b = pt_length(b->normal);
    if (length_a == 0 || length_b == 0)
        return 0;
    /* This form does not cancel when the normals are nearly parallel. */
    struct pt_vec3 apart =
        pt_sub(pt_scale(a->normal, 1 / length_a), pt_scale(b->normal, 1 / length_b));
    return length_a * length_b * pt_dot(apart, apart) /
           (length_a + length_b + pt_length(pt_add(a->normal, b->normal)));
}

static struct pt_region joined(const struct pt_region *a, const struct pt_region *b, float added)
{
    float area = a->area + b->area, balance = 2 * PT_MIN(a->area, b->area) / area;
    return (struct pt_region){
        .normal = pt_add(a->normal, b->normal),
        .area = area,
        .spread = (a->spread + b->spread) * (1 - FORGOTTEN * balance) + added,
        .count = a->count + b->count,
    };
}

static uint32_t rank_border(const struct clustering *clustering, const struct pt_border *border,
                            const struct pt_region *a, const struct pt_region *b)
{
    if (a->count + b->count > clustering->most_triangles)
        return PT_BORDER_CLOSED;
    float added = added_spread(a, b), smaller = PT_MIN(a->area, b->area);
    struct pt_region both = joined(a, b, added);
    bool flat = both.spread < MOST_SPREAD * both.area && border->bend < PT_BORDER_CREASE &&
                added < 0.6F * smaller;
    bool negligible = smaller < border->length * clustering->surface->texel &&
                      both.spread < 2 * MOST_SPREAD * both.area;
    if (!flat && !negligible)
        return PT_BORDER_CLOSED;
    /* A patch that the solver would refuse is of use only if it needs no solver. Some room is
     * left for smoothing. */
    if (both.count > PT_FLATTEN_MOST_TRIANGLES * 9 / 10 && both.spread > 1e-4F * both.area)
        return PT_BORDER_CLOSED;
    return pt_border_rank((added + COMPACTNESS * a->area * (b->area / both.area)) / border->length);
}

/* Joins over the cheapest third of the borders; false when all are closed. */
static bool join_round(struct clustering *clustering)
{
    struct pt_borders *borders = &clustering->borders;
    struct pt_region *regions = clustering->regions;
    for (uint32_t i = 0; i < borders->count; i++) {
        struct pt_border *border = &borders->items[i];
        border->rank = rank_border(clustering, border, &regions[border->a], &regions[border->b]);
    }
    uint32_t open = pt_borders_sort(borders);
    if (open == 0)
        return false;
    uint32_t limit = borders->items[borders->order[open / 3]].rank;
    for (uint32_t i = 0; i < open && borders->items[borders->order[i]].rank <= limit; i++) {
        const struct pt_border *border = &borders->items[borders->order[i]];
        uint32_t a = pt_set_root(borders->parents, border->a),
                 b = pt_set_root(borders->parents, border->b);
        if (a == b || rank_border(clustering, border, &regions[a], &regions[b]) > limit)
            continue;
        regions[PT_MIN(a, b)] =
            joined(&regions[a], &regions[b], added_spread(&regions[a], &regions[b]));
        borders->parents[PT_MAX(a, b)] = PT_MIN(a, b);
    }
    pt_borders_renew(borders);
    return true;
}

/* Numbers the connected pieces of the regions, once their borders are smooth. */
static uint32_t label_patches(struct clustering *clustering, uint32_t *labels)
{
    const struct pt_surface *surface = clustering->surface;
    uint32_t *parents = clustering->borders.parents;
    for (uint32_t t = 0; t < surface->count; t++)
        labels[t] = pt_set_root(parents, t);
    pt_smooth_borders(surface, clustering->regions, clustering->most_triangles, labels);
    for (uint32_t t = 0; t < surface->count; t++)
        parents[t] = t;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        uint32_t twin = surface->twins[edge];
        if (twin < edge && labels[twin / 3] == labels[edge / 3])
            pt_set_join(parents, edge / 3, twin / 3);
    }
    uint32_t count = 0;
    for (uint32_t t = 0; t < surface->count; t++) {
        uint32_t root = pt_set_root(parents, t);
        labels[t] = root == t ? count++ : labels[root];
    }
    return count;
}

bool pt_cluster(const struct pt_surface *surface, uint32_t most_triangles,
                const struct pt_monitor *monitor, uint32_t *labels, uint32_t *label_count,
                struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct clustering clustering = {
        .surface = surface,
        .most_triangles = most_triangles,
        .regions = PT_NEW(&scratch, struct pt_region, surface->count, err),
    };
    bool ok = clustering.regions &&
              pt_borders_find(&scratch, surface, NULL, surface->count, &clustering.borders, err);
    for (uint32_t t = 0; ok && t < surface->count; t++) {
        struct pt_vec3 normal = pt_surface_normal(surface, t);
        float area = (float)PT_MAX(pt_length(normal), PT_SURFACE_THINNEST * PT_SURFACE_THINNEST);
        clustering.regions[t] = (struct pt_region){.normal = normal, .area = area, .count = 1};
    }
    while (ok && join_round(&clustering))
        ok = pt_progress(monitor, PT_UNWRAP_TASK,
                         0.2 - 0.1 * clustering.borders.count / (1.5 * surface->count), err);
    if (ok)
        *label_count = label_patches(&clustering, labels);
    pt_arena_clear(&scratch);
    return ok;
}
