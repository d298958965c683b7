#include "geometry/creases.h"

#include "base/sets.h"
#include "geometry/weld.h"

/* About a degree, which is more than normals of 8 bits are off by. */
static const float least_angle = 0.02F;

struct pt_crease {
    struct pt_vec3 start, way, outward;
    float angle;
};

/* Of the face that has the edge, at the edge's middle. */
static struct pt_vec3 normal_along(const struct pt_mesh *mesh, uint32_t edge)
{
    return pt_add(mesh->normals[mesh->indices[edge]],
                  mesh->normals[mesh->indices[pt_corner_next(edge)]]);
}

static struct pt_vec3 way_of(const struct pt_mesh *mesh, uint32_t edge)
{
    return pt_sub(mesh->positions[mesh->indices[pt_corner_next(edge)]],
                  mesh->positions[mesh->indices[edge]]);
}

bool pt_creases_find(struct pt_arena *arena, const struct pt_mesh *mesh, struct pt_creases *creases,
                     struct pt_error *err)
{
    const uint32_t count = 3 * mesh->triangle_count, *indices = mesh->indices;
    uint32_t *welded = pt_weld_positions_apart(arena, mesh, err);
    *creases = (struct pt_creases){.mesh = mesh};
    if (!welded || !(creases->twins = pt_mesh_pair_edges(arena, mesh, welded, err)) ||
        !(creases->angles = PT_NEW(arena, float, count, err)))
        return false;
    for (uint32_t edge = 0; edge < count; edge++) {
        const uint32_t twin = creases->twins[edge];
        if (twin == PT_NO_EDGE || twin < edge ||
            (indices[edge] == indices[pt_corner_next(twin)] &&
             indices[twin] == indices[pt_corner_next(edge)]))
            continue;
        if (welded[indices[edge]] == welded[indices[twin]]) {
            creases->twins[edge] = creases->twins[twin] = PT_NO_EDGE;
            continue;
        }
        const struct pt_vec3 here = normal_along(mesh, edge), there = normal_along(mesh, twin);
        const float angle = atan2f(pt_dot(pt_cross(here, there), pt_normalize(way_of(mesh, edge))),
                                   pt_dot(here, there));
        creases->angles[edge] = creases->angles[twin] = fabsf(angle) > least_angle ? angle : 0;
    }
    pt_free(welded);
    return true;
}

uint32_t *pt_creases_fans(struct pt_arena *arena, const struct pt_creases *creases,
                          float most_angle, struct pt_error *err)
{
    const uint32_t count = 3 * creases->mesh->triangle_count;
    uint32_t *firsts = PT_NEW(arena, uint32_t, count, err);
    for (uint32_t corner = 0; firsts && corner < count; corner++)
        firsts[corner] = corner;
    for (uint32_t edge = 0; firsts && edge < count; edge++) {
        if (creases->twins[edge] == PT_NO_EDGE || fabsf(creases->angles[edge]) > most_angle)
            continue;
        pt_set_join(firsts, edge, pt_corner_next(creases->twins[edge]));
    }
    for (uint32_t corner = 0; firsts && corner < count; corner++)
        firsts[corner] = firsts[firsts[corner]];
    return firsts;
}

bool pt_creases_index(struct pt_arena *arena, struct pt_creases *creases, struct pt_pool *pool,
                      struct pt_error *err)
{
    const struct pt_mesh *mesh = creases->mesh;
    struct pt_box *boxes = NULL;
    uint32_t count = 0;
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (creases->angles[edge] == 0 || creases->twins[edge] < edge)
            continue;
        if (!PT_RESERVE(arena, boxes, count + 1, err) ||
            !PT_RESERVE(arena, creases->indexed, count + 1, err))
            return false;
        const struct pt_crease crease = {
            .start = mesh->positions[mesh->indices[edge]],
            .way = way_of(mesh, edge),
            .outward = pt_add(normal_along(mesh, edge), normal_along(mesh, creases->twins[edge])),
            .angle = creases->angles[edge]};
        creases->indexed[count] = crease;
        boxes[count++] = pt_box_with((struct pt_box){crease.start, crease.start},
                                     pt_add(crease.start, crease.way));
    }
    const bool ok = !count || pt_bvh_of_boxes(arena, boxes, count, pool, &creases->bvh, err);
    pt_free(boxes);
    return ok;
}

struct crease_search {
    struct pt_bvh_search search;
    const struct pt_crease *creases;
    struct pt_vec3 normal;
    float angle; /* of the nearest so far */
};

static void meet(struct pt_bvh_search *search, uint32_t number)
{
    struct crease_search *own = (struct crease_search *)search;
    const struct pt_crease *crease = &own->creases[number];
    const float square = pt_square_to_segment(pt_sub(search->point, crease->start), crease->way);
    if (square < search->square && pt_dot(crease->outward, own->normal) > 0) {
        search->square = square;
        own->angle = crease->angle;
    }
}

struct pt_near_crease pt_creases_nearest(const struct pt_creases *creases, struct pt_vec3 point,
                                         struct pt_vec3 normal, float reach)
{
    struct crease_search own = {.search = {.point = point, .square = reach * reach, .meet = meet},
                                .creases = creases->indexed,
                                .normal = normal};
    pt_bvh_search(&creases->bvh, &own.search);
    return (struct pt_near_crease){own.angle != 0 ? sqrtf(own.search.square) : reach, own.angle};
}
