/* Small vector and scalar maths. */
#ifndef PT_BASE_VECTOR_H
#define PT_BASE_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define PT_PI 3.14159265358979323846
/* For a hot loop: it is also compiled for wider vectors, which give the same results. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__)
#define PT_WIDE __attribute__((target_clones("avx2", "default"), flatten))
#else
#define PT_WIDE
#endif

#define PT_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PT_MAX(a, b) ((a) > (b) ? (a) : (b))
#define PT_CLAMP(x, low, high) PT_MIN(PT_MAX(x, low), high)

struct pt_vec2 {
    float x, y;
};

struct pt_vec3 {
    float x, y, z;
};

struct pt_vec4 {
    float x, y, z, w;
};

struct pt_box {
    struct pt_vec3 low, high;
};

static inline int pt_divide_up(int count, int per_group)
{
    return (count + per_group - 1) / per_group;
}

static inline struct pt_vec3 pt_vector(const float xyz[3])
{
    return (struct pt_vec3){xyz[0], xyz[1], xyz[2]};
}

static inline struct pt_vec3 pt_add(struct pt_vec3 a, struct pt_vec3 b)
{
    return (struct pt_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline struct pt_vec3 pt_sub(struct pt_vec3 a, struct pt_vec3 b)
{
    return (struct pt_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline struct pt_vec3 pt_scale(struct pt_vec3 a, float s)
{
    return (struct pt_vec3){a.x * s, a.y * s, a.z * s};
}

static inline float pt_dot(struct pt_vec3 a, struct pt_vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct pt_vec3 pt_cross(struct pt_vec3 a, struct pt_vec3 b)
{
    return (struct pt_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* Squares in double, so that very small and very large vectors keep a length. */
static inline float pt_length(struct pt_vec3 a)
{
    return (float)sqrt((double)a.x * a.x + (double)a.y * a.y + (double)a.z * a.z);
}

/* The zero vector stays zero. */
static inline struct pt_vec3 pt_normalize(struct pt_vec3 a)
{
    float length = pt_length(a);
    return length > 0 ? (struct pt_vec3){a.x / length, a.y / length, a.z / length} : a;
}

/* The square of a point's distance from the segment that runs from the origin to `end`. */
static inline float pt_square_to_segment(struct pt_vec3 point, struct pt_vec3 end)
{
    const float along = pt_dot(point, end) / PT_MAX(pt_dot(end, end), 1e-37F);
    const struct pt_vec3 gap = pt_sub(point, pt_scale(end, PT_CLAMP(along, 0, 1)));
    return pt_dot(gap, gap);
}

static inline struct pt_box pt_box_empty(void)
{
    return (struct pt_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline struct pt_box pt_box_with(struct pt_box box, struct pt_vec3 p)
{
    return (struct pt_box){
        {PT_MIN(box.low.x, p.x), PT_MIN(box.low.y, p.y), PT_MIN(box.low.z, p.z)},
        {PT_MAX(box.high.x, p.x), PT_MAX(box.high.y, p.y), PT_MAX(box.high.z, p.z)},
    };
}

static inline struct pt_box pt_box_join(struct pt_box a, struct pt_box b)
{
    return (struct pt_box){
        {PT_MIN(a.low.x, b.low.x), PT_MIN(a.low.y, b.low.y), PT_MIN(a.low.z, b.low.z)},
        {PT_MAX(a.high.x, b.high.x), PT_MAX(a.high.y, b.high.y), PT_MAX(a.high.z, b.high.z)},
    };
}

static inline float pt_component(struct pt_vec3 vector, int axis)
{
    return axis == 0 ? vector.x : axis == 1 ? vector.y : vector.z;
}

static inline int pt_longest_axis(struct pt_box box)
{
    struct pt_vec3 side = pt_sub(box.high, box.low);
    return side.x >= side.y && side.x >= side.z ? 0 : side.y >= side.z ? 1 : 2;
}

static inline bool pt_box_is_empty(struct pt_box box)
{
    return box.low.x > box.high.x;
}

static inline struct pt_vec3 pt_box_centre(struct pt_box box)
{
    return pt_scale(pt_add(box.low, box.high), 0.5F);
}

/* The least and the greatest that the box reaches along a unit vector, measured from a point. */
static inline struct pt_vec2 pt_box_along(struct pt_box box, struct pt_vec3 from,
                                          struct pt_vec3 way)
{
    float middle = pt_dot(pt_sub(pt_box_centre(box), from), way);
    float half = pt_dot(pt_sub(box.high, box.low),
                        (struct pt_vec3){fabsf(way.x), fabsf(way.y), fabsf(way.z)}) /
                 2;
    return (struct pt_vec2){middle - half, middle + half};
}

#endif
