/* Region merging after Koepfler, Lopez and Morel, "A multiscale algorithm for image segmentation by
 * variational method" (1994), with normals for colours: the next border to go is the one that adds
 * the least spread of normals for its length. Rounds stand in for a priority queue. */
#include "geometry/unwrap/cluster.h"

#include "geometry/unwrap/borders.h"
#include "geometry/unwrap/flatten.h"

#include <string.h>

/* The spread of a patch for its area: 0 when flat, and 0.5 for a hemisphere. */
#define MOST_SPREAD 0.11F
/* The share of the spread that each doubling of a patch forgets: fine bumps flatten out locally. */
#define FORGOTTEN 0.15F
/* Keeps regions compact, and alike in size, where normals do not tell them apart. */
#define COMPACTNESS 0.01F

enum { SMOOTHING_PASSES = 4 };

struct region {
    struct pt_vec3 normal; /* the sum over its triangles, each as long as its area */
    float area, spread;
    uint32_t count;
};

struct clustering {
    const struct pt_surface *surface;
    uint32_t most_triangles;
    struct region *regions;
    struct pt_borders borders;
};

/* The area that two regions lose when projected on one plane, and not each on its own. */
static float added_spread(const struct region *a, const struct region *b)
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

static struct region joined(const struct region *a, const struct region *b, float added)
{
    float area = a->area + b->area, balance = 2 * PT_MIN(a->area, b->area) / area;
    return (struct region){
        .normal = pt_add(a->normal, b->normal),
        .area = area,
        .spread = (a->spread + b->spread) * (1 - FORGOTTEN * balance) + added,
        .count = a->count + b->count,
    };
}

static uint32_t rank_border(const struct clustering *clustering, const struct pt_border *border,
                            const struct region *a, const struct region *b)
{
    if (a->count + b->count > clustering->most_triangles)
        return PT_BORDER_CLOSED;
    float added = added_spread(a, b), smaller = PT_MIN(a->area, b->area);
    struct region both = joined(a, b, added);
    bool flat = both.spread < MOST_SPREAD * both.area && border->bend < PT_BORDER_CREASE &&
                added < 0.6F * smaller;
    bool negligible = smaller < border->length * clustering->surface->texel &&
                      both.spread < 2 * MOST_SPREAD * both.area;
    if (!flat && !negligible)
        return PT_BORDER_CLOSED;
    /* A patch that the solver would refuse is of use only if it needs no solver. */
    if (both.count > PT_FLATTEN_MOST_TRIANGLES && both.spread > 1e-4F * both.area)
        return PT_BORDER_CLOSED;
    return pt_border_rank((added + COMPACTNESS * a->area * (b->area / both.area)) / border->length);
}

/* Joins over the cheapest third of the borders; false when all are closed. */
static bool join_round(struct clustering *clustering)
{
    struct pt_borders *borders = &clustering->borders;
    struct region *regions = clustering->regions;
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
        uint32_t a = pt_borders_root(borders, border->a), b = pt_borders_root(borders, border->b);
        if (a == b || rank_border(clustering, border, &regions[a], &regions[b]) > limit)
            continue;
        regions[PT_MIN(a, b)] =
            joined(&regions[a], &regions[b], added_spread(&regions[a], &regions[b]));
        borders->parents[PT_MAX(a, b)] = PT_MIN(a, b);
    }
    pt_borders_renew(borders);
    return true;
}

/* The region that borders a triangle on two sides without a crease, or else its own. Such a
 * triangle is a tooth of its region, which stays connected without it. */
static uint32_t surrounding_region(const struct pt_surface *surface, const uint32_t *labels,
                                   uint32_t triangle)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        uint32_t a = surface->twins[edge], b = surface->twins[pt_corner_next(edge)];
        if (a == PT_UNWRAP_NONE || b == PT_UNWRAP_NONE || labels[a / 3] != labels[b / 3] ||
            labels[a / 3] == labels[triangle])
            continue;
        struct pt_vec3 normal = pt_surface_normal(surface, triangle);
        if (pt_bend_between(normal, pt_surface_normal(surface, a / 3)) < PT_BORDER_CREASE / 2 &&
            pt_bend_between(normal, pt_surface_normal(surface, b / 3)) < PT_BORDER_CREASE / 2)
            return labels[a / 3];
    }
    return labels[triangle];
}

static void smooth_borders(struct clustering *clustering, uint32_t *labels)
{
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
        for (uint32_t t = 0; t < clustering->surface->count; t++) {
            uint32_t label = surrounding_region(clustering->surface, labels, t);
            if (label == labels[t] ||
                clustering->regions[label].count >= clustering->most_triangles)
                continue;
            clustering->regions[labels[t]].count--;
            clustering->regions[label].count++;
            labels[t] = label;
        }
    }
}

static uint32_t label_regions(struct clustering *clustering, uint32_t *labels)
{
    uint32_t count = clustering->surface->count, label_count = 0;
    for (uint32_t t = 0; t < count; t++)
        labels[t] = pt_borders_root(&clustering->borders, t);
    smooth_borders(clustering, labels);
    uint32_t *numbers = memset(clustering->borders.parents, 0xff, count * sizeof *numbers);
    for (uint32_t t = 0; t < count; t++) {
        if (numbers[labels[t]] == PT_UNWRAP_NONE)
            numbers[labels[t]] = label_count++;
        labels[t] = numbers[labels[t]];
    }
    return label_count;
}

bool pt_cluster(const struct pt_surface *surface, uint32_t most_triangles, uint32_t *labels,
                uint32_t *label_count, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct clustering clustering = {
        .surface = surface,
        .most_triangles = most_triangles,
        .regions = PT_NEW(&scratch, struct region, surface->count, err),
    };
    bool ok = clustering.regions &&
              pt_borders_find(&scratch, surface, NULL, surface->count, &clustering.borders, err);
    if (ok) {
        for (uint32_t t = 0; t < surface->count; t++) {
            struct pt_vec3 normal = pt_surface_normal(surface, t);
            float area =
                (float)PT_MAX(pt_length(normal), PT_SURFACE_THINNEST * PT_SURFACE_THINNEST);
            clustering.regions[t] = (struct region){.normal = normal, .area = area, .count = 1};
        }
        while (join_round(&clustering))
            continue;
        *label_count = label_regions(&clustering, labels);
    }
    pt_arena_clear(&scratch);
    return ok;
}
