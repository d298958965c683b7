#include "geometry/polygon.h"

/* A corner projected so that the polygon runs counter-clockwise, in a ring of those that remain. */
struct pt_polygon_corner {
    double x, y;
    uint32_t previous, next;
};

/* Projects along the largest component of the polygon's area vector. */
static void project(struct pt_polygon_corner *ring, const struct pt_vec3 *positions,
                    const uint32_t *corners, uint32_t count)
{
    struct pt_vec3 first = positions[corners[0]];
    double area[3] = {0};
    for (uint32_t i = 1; i + 1 < count; i++) {
        struct pt_vec3 a = pt_sub(positions[corners[i]], first);
        struct pt_vec3 b = pt_sub(positions[corners[i + 1]], first);
        area[0] += (double)a.y * b.z - (double)a.z * b.y;
        area[1] += (double)a.z * b.x - (double)a.x * b.z;
        area[2] += (double)a.x * b.y - (double)a.y * b.x;
    }
    int axis = fabs(area[1]) > fabs(area[0]) ? 1 : 0;
    if (fabs(area[2]) > fabs(area[axis]))
        axis = 2;
    for (uint32_t i = 0; i < count; i++) {
        struct pt_vec3 p = positions[corners[i]];
        double point[3] = {p.x, p.y, p.z};
        ring[i] = (struct pt_polygon_corner){
            .x = point[(axis + 1) % 3],
            .y = area[axis] < 0 ? -point[(axis + 2) % 3] : point[(axis + 2) % 3],
            .previous = i ? i - 1 : count - 1,
            .next = i + 1 < count ? i + 1 : 0,
        };
    }
}

/* Positive where the path from a through b to c turns left. */
static double turn(const struct pt_polygon_corner *a, const struct pt_polygon_corner *b,
                   const struct pt_polygon_corner *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static bool coincide(const struct pt_polygon_corner *a, const struct pt_polygon_corner *b)
{
    return a->x == b->x && a->y == b->y;
}

/* A fan covers the polygon exactly if none of its triangles is turned over. */
static bool fan_fits(const struct pt_polygon_corner *ring, uint32_t count)
{
    for (uint32_t i = 1; i + 1 < count; i++)
        if (turn(&ring[0], &ring[i], &ring[i + 1]) < 0)
            return false;
    return true;
}

static bool is_ear(const struct pt_polygon_corner *ring, uint32_t tip)
{
    const struct pt_polygon_corner *b = &ring[tip], *a = &ring[b->previous], *c = &ring[b->next];
    if (turn(a, b, c) <= 0)
        return coincide(a, b) || coincide(b, c) || coincide(a, c);
    for (const struct pt_polygon_corner *p = &ring[c->next]; p != a; p = &ring[p->next]) {
        /* The bridge to a hole visits its ends twice. */
        if (turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && !coincide(p, a) &&
            !coincide(p, b) && !coincide(p, c))
            return false;
    }
    return true;
}

static void clip_ears(struct pt_polygon_corner *ring, uint32_t count, bool as_fan,
                      uint32_t *triangles)
{
    uint32_t tip = 1;
    for (uint32_t left = count; left >= 3; left--) {
        /* Both ways by turns, since in a long strip the next ear lies just behind the last. */
        uint32_t ahead = tip, behind = tip;
        for (uint32_t tries = 0; !as_fan && left > 3 && !is_ear(ring, tip); tries++) {
            tip = tries % 2 ? (ahead = ring[ahead].next) : (behind = ring[behind].previous);
            /* Only a polygon that crosses itself has no ear, and no cut of it is right. */
            as_fan = tries == left;
        }
        uint32_t previous = ring[tip].previous, next = ring[tip].next;
        *triangles++ = previous;
        *triangles++ = tip;
        *triangles++ = next;
        ring[previous].next = next;
        ring[next].previous = previous;
        /* Skipping a corner spreads the ears around, which avoids long slivers. */
        tip = as_fan ? next : ring[next].next;
    }
}

bool pt_triangulate(struct pt_triangulator *triangulator, const struct pt_vec3 *positions,
                    const uint32_t *corners, uint32_t count, struct pt_error *err)
{
    if (!PT_RESERVE(triangulator->arena, triangulator->corners, count, err) ||
        !PT_RESERVE(triangulator->arena, triangulator->triangles, 3 * (size_t)count, err))
        return false;
    project(triangulator->corners, positions, corners, count);
    bool as_fan = fan_fits(triangulator->corners, count);
    if (!as_fan && count > PT_MAX_CONCAVE_CORNERS)
        return pt_fail(err, PT_BAD_INPUT,
                       "a concave face has %u corners, but the limit is %d; triangulate the mesh "
                       "when you export it",
                       count, PT_MAX_CONCAVE_CORNERS);
    clip_ears(triangulator->corners, count, as_fan, triangulator->triangles);
    return true;
}
