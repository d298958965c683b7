#include "geometry/cube_cases.h"

#include <assert.h>
#include <stdbool.h>

enum { POINTS = 32, EDGES = 12, NONE = -1, FORBIDDEN = 1000 };

struct polygon {
    int count;
    int points[EDGES];
};

/* The corners run counter-clockwise seen from outside the cube. */
static int face_corner(int face, int index)
{
    int axis = face / 2, side = face % 2;
    int turn = (side ? index : 8 - index) % 4;
    return side << axis | (turn == 1 || turn == 2) << (axis + 1) % 3 |
           (turn >= 2) << (axis + 2) % 3;
}

static int crossing_between(int a, int b)
{
    return 4 * (a & b) + PT_CUBE_ALONG_X - (a ^ b) / 2;
}

/* The run of solid corners that starts at this one, between its two crossings; else nothing. */
static struct polygon solid_run(int solid, int face, int start)
{
    struct polygon run = {0};
    int before = face_corner(face, (start + 3) % 4), corner = face_corner(face, start);
    if (solid >> before & 1 || !(solid >> corner & 1))
        return run;
    run.points[run.count++] = crossing_between(before, corner);
    while (solid >> corner & 1) {
        run.points[run.count++] = 4 * corner + PT_CUBE_CORNER;
        before = corner;
        corner = face_corner(face, ++start % 4);
    }
    run.points[run.count++] = crossing_between(before, corner);
    return run;
}

static void add_triangle(struct pt_cube_triangles *triangles, int a, int b, int c)
{
    assert(triangles->count < PT_CUBE_MAX_TRIANGLES);
    uint8_t *points = triangles->points[triangles->count++];
    points[0] = a;
    points[1] = b;
    points[2] = c;
}

/* From 0 to 2, with a crossing halfway along its edge. */
static int coordinate(int point, int axis)
{
    return 2 * (point / 4 >> axis & 1) + (point % 4 == PT_CUBE_ALONG_X - axis);
}

/* Its squared length. One in a face is forbidden, since the cube beyond might choose it too. */
static int diagonal_cost(int a, int b)
{
    int cost = 0;
    for (int axis = 0; axis < 3; axis++) {
        int apart = coordinate(a, axis) - coordinate(b, axis);
        cost += apart == 0 && coordinate(a, axis) != 1 ? FORBIDDEN : apart * apart;
    }
    return cost;
}

/* Triangulates the loop from `first` to `last` at the least cost, and returns that. */
static int fill(const struct polygon *loop, int first, int last, struct pt_cube_triangles *out)
{
    if (last - first < 2)
        return 0;
    int least = NONE;
    struct pt_cube_triangles best = *out;
    for (int apex = first + 1; apex < last; apex++) {
        struct pt_cube_triangles tried = *out;
        add_triangle(&tried, loop->points[first], loop->points[apex], loop->points[last]);
        int cost = fill(loop, first, apex, &tried);
        cost += fill(loop, apex, last, &tried);
        if (least == NONE || cost < least) {
            least = cost;
            best = tried;
        }
    }
    *out = best;
    bool outline = last - first == loop->count - 1;
    return least + (outline ? 0 : diagonal_cost(loop->points[first], loop->points[last]));
}

struct pt_cube_triangles pt_cube_surface(int solid)
{
    int next[POINTS];
    for (int point = 0; point < POINTS; point++)
        next[point] = NONE;
    for (int i = 0; i < 4 * PT_CUBE_FACES; i++) {
        struct polygon run = solid_run(solid, i / 4, i % 4);
        if (run.count)
            next[run.points[0]] = run.points[run.count - 1];
    }
    struct pt_cube_triangles triangles = {0};
    for (int start = 0; start < POINTS; start++) {
        struct polygon loop = {0};
        for (int point = start; next[point] != NONE;) {
            int following = next[point];
            next[point] = NONE;
            loop.points[loop.count++] = point;
            point = following;
        }
        fill(&loop, 0, loop.count - 1, &triangles);
    }
    return triangles;
}

static void add_fan(struct pt_cube_triangles *triangles, const struct polygon *polygon)
{
    for (int i = 2; i < polygon->count; i++)
        add_triangle(triangles, polygon->points[0], polygon->points[i - 1], polygon->points[i]);
}

struct pt_cube_triangles pt_cube_cap(int solid, int face)
{
    struct pt_cube_triangles triangles = {0};
    struct polygon corners = {0};
    for (int i = 0; i < 4; i++) {
        struct polygon run = solid_run(solid, face, i);
        add_fan(&triangles, &run);
        if (solid >> face_corner(face, i) & 1)
            corners.points[corners.count++] = 4 * face_corner(face, i) + PT_CUBE_CORNER;
    }
    if (corners.count == 4)
        add_fan(&triangles, &corners);
    return triangles;
}
