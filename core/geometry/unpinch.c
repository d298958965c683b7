#include "geometry/unpinch.h"

#include "geometry/degenerate.h"
#include "geometry/normals.h"
#include "geometry/weld.h"

#include <stdlib.h>

#define NONE UINT32_MAX

enum { MOST_ROUNDS_OF_FLIPS = 64, MOST_SCRAP_TRIANGLES = 32 };

/* A corner also stands for the side of its triangle that runs from it to the next. */
struct side {
    uint32_t low, high; /* the places of its ends */
    uint32_t backward;  /* it runs from `high` to `low` */
    uint32_t corner;
};

struct links {
    struct pt_arena scratch;
    uint32_t corners;
    uint32_t *place;    /* of each vertex: the first one at its position */
    struct side *sides; /* sorted, so that those of an edge are together, the forward ones first */
    uint32_t *twin;     /* of each corner: the side that runs against its own, or NONE */
};

static int compare_sides(const void *first, const void *second)
{
    const struct side *a = first, *b = second;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    if (a->high != b->high)
        return a->high < b->high ? -1 : 1;
    if (a->backward != b->backward)
        return a->backward < b->backward ? -1 : 1;
    return a->corner < b->corner ? -1 : a->corner > b->corner;
}

/* How many sides from this one on run along the same edge in the same direction. */
static uint32_t run_length(const struct links *links, uint32_t first)
{
    const struct side *sides = links->sides + first;
    uint32_t count = 1;
    while (first + count < links->corners && sides[count].low == sides->low &&
           sides[count].high == sides->high && sides[count].backward == sides->backward)
        count++;
    return count;
}

static void join(struct links *links, uint32_t corner, uint32_t other)
{
    links->twin[corner] = other;
    if (other != NONE)
        links->twin[other] = corner;
}

/* Replaces what `links` held. */
static bool link_sides(const struct pt_mesh *mesh, struct links *links, struct pt_error *err)
{
    pt_arena_clear(&links->scratch);
    links->corners = 3 * mesh->triangle_count;
    links->place = pt_weld_positions(&links->scratch, mesh, err);
    links->twin = PT_NEW(&links->scratch, uint32_t, links->corners, err);
    struct side *sides = links->sides = PT_NEW(&links->scratch, struct side, links->corners, err);
    if (!links->place || !links->twin || !sides)
        return false;
    for (uint32_t i = 0; i < links->corners; i++) {
        uint32_t from = links->place[mesh->indices[i]];
        uint32_t to = links->place[mesh->indices[pt_corner_next(i)]];
        sides[i] = (struct side){PT_MIN(from, to), PT_MAX(from, to), from > to, i};
        links->twin[i] = NONE;
    }
    qsort(sides, links->corners, sizeof *sides, compare_sides);
    for (uint32_t first = 0, count; first < links->corners; first += count) {
        count = run_length(links, first);
        for (uint32_t i = first; i < first + count && i + count < links->corners; i++)
            if (sides[i + count].low == sides[i].low && sides[i + count].high == sides[i].high)
                join(links, sides[i].corner, sides[i + count].corner);
    }
    return true;
}

bool pt_mesh_is_manifold(const struct pt_mesh *mesh, bool *manifold, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const uint32_t corners = 3 * mesh->triangle_count, places = mesh->vertex_count;
    const uint32_t *place = pt_weld_positions(&scratch, mesh, err);
    /* Lists of the sides that leave each place, and the latest place that led to each; these
     * numbers are all one more, so that 0 is none. */
    uint32_t *first = PT_NEW(&scratch, uint32_t, places, err);
    uint32_t *next = PT_NEW(&scratch, uint32_t, corners, err);
    uint32_t *reached_from = PT_NEW(&scratch, uint32_t, places, err);
    const bool ok = *manifold = place && first && next && reached_from;
    for (uint32_t i = 0; ok && i < corners; i++) {
        next[i] = first[place[mesh->indices[i]]];
        first[place[mesh->indices[i]]] = i + 1;
    }
    for (uint32_t from = 0; ok && from < places; from++) {
        for (uint32_t side = first[from]; side; side = next[side - 1]) {
            uint32_t to = place[mesh->indices[pt_corner_next(side - 1)]];
            *manifold &= reached_from[to] != from + 1;
            reached_from[to] = from + 1;
        }
    }
    pt_arena_clear(&scratch);
    return ok;
}

static bool has_area(const struct pt_mesh *mesh, uint32_t triangle)
{
    return pt_length(pt_mesh_face_normal(mesh, triangle)) > 0;
}

static uint32_t longest_side(const struct pt_mesh *mesh, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    float most = 0;
    for (uint32_t i = 3 * triangle; i < 3 * triangle + 3; i++) {
        float length = pt_length(pt_sub(mesh->positions[mesh->indices[pt_corner_next(i)]],
                                        mesh->positions[mesh->indices[i]]));
        longest = length > most ? i : longest;
        most = fmaxf(most, length);
    }
    return longest;
}

/* A flat triangle's middle vertex lies on its longest side, so flipping that side just splits the
 * neighbour there. Both triangles then lose their links, until those are made again. */
static bool flip_if_flat(struct pt_mesh *mesh, struct links *links, uint32_t triangle)
{
    if (has_area(mesh, triangle))
        return false;
    uint32_t own = longest_side(mesh, triangle), other = links->twin[own];
    if (other == NONE || links->twin[other] != own ||
        (!has_area(mesh, other / 3) && longest_side(mesh, other / 3) != other))
        return false;
    uint32_t *indices = mesh->indices;
    uint32_t middle = indices[pt_corner_previous(own)], apex = indices[pt_corner_previous(other)];
    bool seam = indices[own] != indices[pt_corner_next(other)] ||
                indices[other] != indices[pt_corner_next(own)];
    if (seam || links->place[middle] == links->place[apex])
        return false;
    indices[pt_corner_next(own)] = apex;
    indices[pt_corner_next(other)] = middle;
    for (uint32_t i = 0; i < 3; i++)
        links->twin[own - own % 3 + i] = links->twin[other - other % 3 + i] = NONE;
    return true;
}

/* Leaves the links true. */
static bool flip_flat_triangles(struct pt_mesh *mesh, struct links *links, struct pt_error *err)
{
    bool flipped = true;
    for (int round = 0; flipped; round++) {
        if (!link_sides(mesh, links, err))
            return false;
        flipped = false;
        for (uint32_t i = 0; i < mesh->triangle_count && round < MOST_ROUNDS_OF_FLIPS; i++)
            flipped |= flip_if_flat(mesh, links, i);
    }
    return true;
}

/* The next corner of the fan of faces around a vertex, or NONE at a border. */
static uint32_t turn(const struct links *links, uint32_t corner)
{
    return links->twin[corner] == NONE ? NONE : pt_corner_next(links->twin[corner]);
}

/* The same for all corners of a fan: the last one if it has a border, and else the lowest. */
static uint32_t fan_of(const struct links *links, uint32_t corner)
{
    uint32_t lowest = corner;
    for (uint32_t at = corner;;) {
        uint32_t next = turn(links, at);
        if (next == NONE || next == corner)
            return next == NONE ? at : lowest;
        lowest = PT_MIN(lowest, next);
        at = next;
    }
}

/* Two sides of one edge that share their fans at both ends swap twins, which splits both fans.
 * Marks the places at the ends of every edge that has more than two sides. */
static void part_sheets(struct links *links, bool *pinched)
{
    for (uint32_t first = 0, count; first < links->corners; first += count) {
        const struct side *sides = links->sides + first;
        count = run_length(links, first);
        for (uint32_t i = 1; i < count; i++) {
            pinched[sides->low] = pinched[sides->high] = true;
            for (uint32_t k = 0; k < i; k++) {
                uint32_t a = sides[i].corner, b = sides[k].corner, twin = links->twin[a];
                if (fan_of(links, a) != fan_of(links, b) ||
                    fan_of(links, pt_corner_next(a)) != fan_of(links, pt_corner_next(b)))
                    continue;
                join(links, a, links->twin[b]);
                join(links, b, twin);
            }
        }
    }
}

/* Lists the piece that a triangle belongs to, and returns its size if it is closed and has at most
 * `limit` triangles, or else 0. */
static uint32_t small_piece(const struct links *links, uint32_t triangle, uint32_t limit,
                            uint32_t piece[MOST_SCRAP_TRIANGLES])
{
    uint32_t count = 1;
    piece[0] = triangle;
    for (uint32_t i = 0; i < 3 * count; i++) {
        uint32_t twin = links->twin[3 * piece[i / 3] + i % 3], known = 0;
        while (known < count && piece[known] != twin / 3)
            known++;
        if (twin == NONE || known == limit)
            return 0;
        if (known == count)
            piece[count++] = twin / 3;
    }
    return count;
}

/* Marks the triangles of the scraps that the parting has cut off. */
static bool *find_scraps(const struct pt_mesh *mesh, struct links *links, const bool *pinched,
                         struct pt_error *err)
{
    bool *scraps = PT_NEW(&links->scratch, bool, mesh->triangle_count, err);
    uint32_t limit = PT_CLAMP(mesh->triangle_count / 100, 2, MOST_SCRAP_TRIANGLES);
    for (uint32_t i = 0; scraps && i < links->corners; i++) {
        uint32_t piece[MOST_SCRAP_TRIANGLES];
        if (pinched[links->place[mesh->indices[i]]])
            for (uint32_t left = small_piece(links, i / 3, limit, piece); left; left--)
                scraps[piece[left - 1]] = true;
    }
    return scraps;
}

/* The first fan at each pinched place stays. The corners of the others get the same variant: the
 * fan's rank among them in its high half, and the corner that stands for it in the low. */
static uint64_t *rank_fans(const struct pt_mesh *mesh, struct links *links, const bool *pinched,
                           const bool *scraps, struct pt_error *err)
{
    uint64_t *variants = PT_NEW(&links->scratch, uint64_t, links->corners, err);
    uint32_t *fans = PT_NEW(&links->scratch, uint32_t, mesh->vertex_count, err);
    if (!variants || !fans)
        return NULL;
    /* Those with a border go first, so that the border stays where it is. */
    for (int closed = 0; closed < 2; closed++) {
        for (uint32_t i = 0; i < links->corners; i++) {
            uint32_t place = links->place[mesh->indices[i]];
            if (!pinched[place] || (links->twin[i] != NONE) != closed || fan_of(links, i) != i ||
                scraps[i / 3])
                continue;
            uint64_t rank = fans[place]++;
            variants[i] = rank ? rank << 32 | i : 0;
        }
    }
    for (uint32_t i = 0; i < links->corners; i++)
        if (pinched[links->place[mesh->indices[i]]])
            variants[i] = variants[fan_of(links, i)];
    return variants;
}

/* A little way into the face of the fan's own corner. */
static struct pt_vec3 moved_apart(const struct pt_mesh *mesh, uint64_t variant)
{
    uint32_t corner = (uint32_t)variant;
    struct pt_vec3 from = mesh->positions[mesh->indices[corner]];
    struct pt_vec3 next = mesh->positions[mesh->indices[pt_corner_next(corner)]];
    struct pt_vec3 previous = mesh->positions[mesh->indices[pt_corner_previous(corner)]];
    struct pt_vec3 inward = pt_add(pt_sub(next, from), pt_sub(previous, from));
    return pt_add(from, pt_scale(inward, 0.005F * (float)(variant >> 32)));
}

static bool part_pinches(struct pt_arena *arena, struct pt_mesh *mesh, struct links *links,
                         struct pt_error *err)
{
    bool *pinched = PT_NEW(&links->scratch, bool, mesh->vertex_count, err);
    if (!pinched)
        return false;
    part_sheets(links, pinched);
    bool *scraps = find_scraps(mesh, links, pinched, err);
    uint64_t *variants = scraps ? rank_fans(mesh, links, pinched, scraps, err) : NULL;
    struct pt_split split;
    struct pt_mesh parted;
    if (!variants || !pt_mesh_split(arena, mesh, variants, &split, &parted, err))
        return false;
    for (uint32_t i = 0; i < parted.vertex_count; i++)
        if (variants[split.source_corner[i]])
            parted.positions[i] = moved_apart(mesh, variants[split.source_corner[i]]);
    /* Without area, they go with the degenerate ones. */
    for (size_t i = 0; i < parted.triangle_count; i++)
        if (scraps[i])
            parted.indices[3 * i] = parted.indices[3 * i + 1];
    return pt_mesh_drop_degenerate(arena, &parted, mesh, err);
}

bool pt_mesh_unpinch(struct pt_arena *arena, struct pt_mesh *mesh, struct pt_error *err)
{
    struct links links = {0};
    bool ok = flip_flat_triangles(mesh, &links, err) && part_pinches(arena, mesh, &links, err);
    pt_arena_clear(&links.scratch);
    return ok;
}
