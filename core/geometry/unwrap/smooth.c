/* Where a border passes a vertex, the fan of triangles on one side changes hands if the way around
 * the fan is cheaper than the way through the vertex. */
#include "geometry/unwrap/smooth.h"

#include "geometry/unwrap/borders.h"

enum { MOST_PASSES = 6, LARGEST_FAN = 5 };

/* A triangle does not go to a region whose normal is further than this many radians from its own.
 */
#define STEEPEST 1.2F

struct fan {
    uint32_t corners[LARGEST_FAN];
    int count;
};

/* A seam is cheaper along a bend, where it shows less. */
static float seam_cost(const struct pt_surface *surface, uint32_t edge)
{
    float bend = pt_bend_between(pt_surface_normal(surface, edge / 3),
                                 pt_surface_normal(surface, surface->twins[edge] / 3));
    float share = bend < PT_BORDER_CREASE ? 1 - 0.6F * bend : 0;
    return share * pt_length(pt_surface_edge(surface, edge));
}

static uint32_t label_across(const struct pt_surface *surface, const uint32_t *labels,
                             uint32_t edge)
{
    return surface->twins[edge] == PT_UNWRAP_NONE ? PT_UNWRAP_NONE
                                                  : labels[surface->twins[edge] / 3];
}

/* Walks from a border edge around the vertex that it starts at; false unless that leads back to the
 * same neighbour. */
static bool find_fan(const struct pt_surface *surface, const uint32_t *labels, uint32_t edge,
                     struct fan *fan)
{
    fan->count = 0;
    for (uint32_t corner = edge; fan->count < LARGEST_FAN;) {
        fan->corners[fan->count++] = corner;
        uint32_t spoke = pt_corner_previous(corner), label = label_across(surface, labels, spoke);
        if (label != labels[edge / 3])
            return label == label_across(surface, labels, edge);
        corner = surface->twins[spoke];
    }
    return false;
}

static bool is_worth_moving(const struct pt_surface *surface, const uint32_t *labels,
                            const struct fan *fan, uint32_t to, struct pt_vec3 normal)
{
    float saved = seam_cost(surface, fan->corners[0]) +
                  seam_cost(surface, pt_corner_previous(fan->corners[fan->count - 1]));
    float added = 0;
    for (int i = 0; i < fan->count; i++) {
        uint32_t triangle = fan->corners[i] / 3, rim = pt_corner_next(fan->corners[i]);
        if (pt_bend_between(pt_surface_normal(surface, triangle), normal) > STEEPEST)
            return false;
        uint32_t label = label_across(surface, labels, rim);
        if (label == labels[triangle])
            added += seam_cost(surface, rim);
        else if (label == to)
            saved += seam_cost(surface, rim);
    }
    return added < 0.98F * saved;
}

void pt_smooth_borders(const struct pt_surface *surface, struct pt_region *regions,
                       uint32_t most_triangles, uint32_t *labels)
{
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
            uint32_t from = labels[edge / 3], to = label_across(surface, labels, edge);
            struct fan fan;
            if (to == from || to == PT_UNWRAP_NONE || !find_fan(surface, labels, edge, &fan) ||
                regions[to].count + fan.count > most_triangles ||
                !is_worth_moving(surface, labels, &fan, to, regions[to].normal))
                continue;
            for (int i = 0; i < fan.count; i++)
                labels[fan.corners[i] / 3] = to;
            regions[from].count -= fan.count;
            regions[to].count += fan.count;
            changed = true;
        }
    }
}
