#include "geometry/unwrap/borders.h"

#include "base/hash.h"
#include "base/sets.h"

#include <string.h>

float pt_bend_between(struct pt_vec3 a, struct pt_vec3 b)
{
    float lengths = pt_length(a) * pt_length(b);
    return lengths > 0 ? acosf(PT_CLAMP(pt_dot(a, b) / lengths, -1, 1)) : 0;
}

bool pt_borders_find(struct pt_arena *arena, const struct pt_surface *surface,
                     const uint32_t *labels, uint32_t region_count, struct pt_borders *borders,
                     struct pt_error *err)
{
    size_t most = 3 * (size_t)surface->count / 2;
    *borders = (struct pt_borders){
        .items = PT_NEW(arena, struct pt_border, most, err),
        .parents = PT_NEW(arena, uint32_t, region_count, err),
        .order = PT_NEW(arena, uint32_t, 2 * most, err),
    };
    if (!borders->items || !borders->parents || !borders->order)
        return false;
    for (uint32_t region = 0; region < region_count; region++)
        borders->parents[region] = region;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        uint32_t twin = surface->twins[edge];
        if (twin == PT_UNWRAP_NONE || twin < edge)
            continue;
        uint32_t a = labels ? labels[edge / 3] : edge / 3, b = labels ? labels[twin / 3] : twin / 3;
        if (a != b)
            borders->items[borders->count++] = (struct pt_border){
                .a = a,
                .b = b,
                .length = fmaxf(pt_length(pt_surface_edge(surface, edge)), PT_SURFACE_THINNEST / 8),
                .bend = pt_bend_between(pt_surface_normal(surface, edge / 3),
                                        pt_surface_normal(surface, twin / 3)),
            };
    }
    if (labels)
        pt_borders_renew(borders);
    return true;
}

void pt_borders_renew(struct pt_borders *borders)
{
    struct pt_border *items = borders->items;
    uint32_t *table = borders->order, table_size = 2 * borders->count, kept = 0;
    memset(table, 0xff, table_size * sizeof *table);
    for (uint32_t i = 0; i < borders->count; i++) {
        struct pt_border border = items[i];
        uint32_t a = pt_set_root(borders->parents, border.a),
                 b = pt_set_root(borders->parents, border.b);
        if (a == b)
            continue;
        border.a = PT_MIN(a, b);
        border.b = PT_MAX(a, b);
        uint32_t hash = pt_hash_next(pt_hash(border.a), border.b);
        uint32_t slot = (uint32_t)((uint64_t)hash * table_size >> 32);
        while (table[slot] != PT_UNWRAP_NONE &&
               (items[table[slot]].a != border.a || items[table[slot]].b != border.b))
            slot = slot + 1 < table_size ? slot + 1 : 0;
        if (table[slot] == PT_UNWRAP_NONE) {
            table[slot] = kept;
            items[kept++] = border;
        } else {
            struct pt_border *sum = &items[table[slot]];
            sum->length += border.length;
            sum->failed_length = PT_MAX(sum->failed_length, border.failed_length);
            sum->bend += (border.bend - sum->bend) * border.length / sum->length;
        }
    }
    borders->count = kept;
}

uint32_t pt_border_rank(double cost)
{
    /* The fraction keeps round costs, which regular meshes have, off the steps between ranks. */
    float rank = 8 * log2f((float)PT_MAX(cost, 1e-30)) + 800.37F;
    return (uint32_t)PT_CLAMP(rank, 0, PT_BORDER_RANKS - 1);
}

uint32_t pt_borders_sort(struct pt_borders *borders)
{
    uint32_t starts[PT_BORDER_RANKS + 2] = {0};
    for (uint32_t i = 0; i < borders->count; i++)
        starts[borders->items[i].rank + 1]++;
    for (int rank = 0; rank < PT_BORDER_RANKS; rank++)
        starts[rank + 1] += starts[rank];
    uint32_t open = starts[PT_BORDER_CLOSED];
    for (uint32_t i = 0; i < borders->count; i++)
        borders->order[starts[borders->items[i].rank]++] = i;
    return open;
}
