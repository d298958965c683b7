/* Points of the plane, in double precision because slivers must keep their orientation. */
#ifndef PT_GEOMETRY_UNWRAP_POINT_H
#define PT_GEOMETRY_UNWRAP_POINT_H

#include <math.h>

struct pt_point {
    double x, y;
};

struct pt_segment {
    struct pt_point from, to;
};

static inline struct pt_point pt_point_add(struct pt_point a, struct pt_point b)
{
    return (struct pt_point){a.x + b.x, a.y + b.y};
}

static inline struct pt_point pt_point_sub(struct pt_point a, struct pt_point b)
{
    return (struct pt_point){a.x - b.x, a.y - b.y};
}

static inline struct pt_point pt_point_scale(struct pt_point a, double factor)
{
    return (struct pt_point){a.x * factor, a.y * factor};
}

static inline double pt_point_dot(struct pt_point a, struct pt_point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double pt_point_cross(struct pt_point a, struct pt_point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double pt_point_length(struct pt_point a)
{
    return sqrt(pt_point_dot(a, a));
}

/* The zero vector becomes the X axis. */
static inline struct pt_point pt_point_unit(struct pt_point a)
{
    double length = pt_point_length(a);
    return length > 0 ? pt_point_scale(a, 1 / length) : (struct pt_point){1, 0};
}

/* A turn is a cosine and a sine. */
static inline struct pt_point pt_point_turn(struct pt_point a, struct pt_point turn)
{
    return (struct pt_point){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

/* The turn from one vector to another, times both lengths. The unit vector of a sum of these is the
 * turn that fits all the pairs best. */
static inline struct pt_point pt_point_between(struct pt_point from, struct pt_point to)
{
    return (struct pt_point){pt_point_dot(from, to), pt_point_cross(from, to)};
}

#endif
