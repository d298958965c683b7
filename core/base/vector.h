/* Small vector and scalar maths. */
#ifndef PT_BASE_VECTOR_H
#define PT_BASE_VECTOR_H

#include <math.h>

#define PT_PI 3.14159265358979323846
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

#endif
