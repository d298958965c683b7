/* As-rigid-as-possible flattening, after Liu, Zhang, Xu, Gotsman and Gortler, "A local/global
 * approach to mesh parameterization" (2008). Triangles that come out crushed or flipped are
 * stiffened, as in Bommes, Zimmer and Kobbelt, "Mixed-integer quadrangulation" (2009). */
#include "geometry/unwrap/flatten.h"

#include "geometry/unwrap/skyline.h"

#include <string.h>

/* Strain is the root mean square, over the area, of how far the two stretches are from 1. */
#define MOST_STRAIN 0.11
#define NEGLIGIBLE_STRAIN 0.01
/* No triangle is stretched or squeezed by more than this in any direction. */
#define MOST_STRETCH 4.0
/* Only a small share of the area is further than this from the mean density, or more than twice as
 * stretched one way as the other. */
#define DENSITY_RANGE 1.7
#define MOST_POOR_SHARE 0.02

enum { MOST_ITERATIONS = 8, MOST_STIFFENINGS = 3 };

struct flattening {
    struct pt_patch *patch;
    struct pt_skyline matrix;
    struct pt_point *turns; /* of each triangle, from its own frame to the plane */
    double *stiffness;
};

/* A triangle's map to the plane, as the sum of a similarity and a mirrored one. */
struct stretch {
    struct pt_point turn;
    double most, least; /* the singular values; `least` is negative if it is flipped */
};

struct distortion {
    double strain, poor_share;
    uint32_t ruined;
};

static inline struct stretch stretch_of(const struct pt_patch *patch, uint32_t triangle)
{
    const struct pt_shape *shape = &patch->shapes[triangle];
    const uint32_t *vertices = patch->vertices + 3 * triangle;
    struct pt_point similar = {0}, mirrored = {0};
    for (int k = 1; k < 3; k++) {
        struct pt_point point =
            pt_point_sub(patch->points[vertices[k]], patch->points[vertices[0]]);
        struct pt_point inward = {-shape->sides[k].y, shape->sides[k].x};
        similar = pt_point_add(similar, pt_point_between(inward, point));
        mirrored = pt_point_add(mirrored, pt_point_turn(inward, point));
    }
    double size = pt_point_length(similar), skew = pt_point_length(mirrored);
    double scale = 0.25 / shape->area;
    return (struct stretch){pt_point_unit(similar), (size + skew) * scale, (size - skew) * scale};
}

static bool is_within(struct stretch stretch, double factor)
{
    return stretch.most < factor && stretch.least > 1 / factor;
}

/* Also turns each triangle's frame to where the triangle now lies, if `turns` is not NULL. */
static struct distortion measure(const struct pt_patch *patch, struct pt_point *turns)
{
    struct distortion sum = {0};
    for (uint32_t t = 0; t < patch->surface->count; t++) {
        struct stretch stretch = stretch_of(patch, t);
        double share = patch->shapes[t].area / patch->area, density = stretch.most * stretch.least;
        struct pt_point excess = {stretch.most - 1, stretch.least - 1};
        sum.strain += share * pt_point_dot(excess, excess) / 2;
        if (density > DENSITY_RANGE || density < 1 / DENSITY_RANGE ||
            stretch.most > 2 * stretch.least)
            sum.poor_share += share;
        sum.ruined += !is_within(stretch, MOST_STRETCH);
        if (turns)
            turns[t] = stretch.turn;
    }
    sum.strain = sqrt(sum.strain);
    return sum;
}

static bool factor(struct flattening *flattening)
{
    const struct pt_patch *patch = flattening->patch;
    struct pt_skyline *matrix = &flattening->matrix;
    memset(matrix->values, 0, matrix->starts[matrix->size] * sizeof *matrix->values);
    for (uint32_t t = 0; t < patch->surface->count; t++) {
        const struct pt_shape *shape = &patch->shapes[t];
        const uint32_t *vertices = patch->vertices + 3 * t;
        double weight = flattening->stiffness[t] / (2 * shape->area);
        for (int i = 0; i < 3; i++)
            for (int k = 0; k < 3; k++)
                if (vertices[k] <= vertices[i])
                    *pt_skyline_at(matrix, vertices[i], vertices[k]) +=
                        weight * pt_point_dot(shape->sides[i], shape->sides[k]);
    }
    /* Ties one vertex to the origin, or the patch could lie anywhere. */
    *pt_skyline_at(matrix, matrix->size - 1, matrix->size - 1) += 1;
    return pt_skyline_factor(matrix);
}

static void restore_area(struct pt_patch *patch)
{
    double area = 0;
    for (uint32_t t = 0; t < patch->surface->count; t++) {
        struct pt_segment a = pt_patch_edge(patch, 3 * t), b = pt_patch_edge(patch, 3 * t + 1);
        area += pt_point_cross(pt_point_sub(a.to, a.from), pt_point_sub(b.to, b.from)) / 2;
    }
    double scale = area > 0 ? sqrt(patch->area / area) : 1;
    for (uint32_t v = 0; v < patch->vertex_count; v++)
        patch->points[v] = pt_point_scale(patch->points[v], scale);
}

/* Finds the points that bring the triangles nearest to their turned shapes. */
static void place_points(struct flattening *flattening)
{
    struct pt_patch *patch = flattening->patch;
    memset(patch->points, 0, patch->vertex_count * sizeof *patch->points);
    for (uint32_t t = 0; t < patch->surface->count; t++) {
        struct pt_point turn = pt_point_scale(flattening->turns[t], flattening->stiffness[t]);
        for (int k = 0; k < 3; k++) {
            struct pt_point side = patch->shapes[t].sides[k];
            struct pt_point *pull = &patch->points[patch->vertices[3 * t + k]];
            *pull = pt_point_add(*pull, pt_point_turn((struct pt_point){-side.y, side.x}, turn));
        }
    }
    pt_skyline_solve(&flattening->matrix, patch->points);
    restore_area(patch);
}

static struct distortion relax(struct flattening *flattening)
{
    struct distortion now = {.strain = INFINITY};
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        double before = now.strain;
        place_points(flattening);
        now = measure(flattening->patch, flattening->turns);
        if (now.strain < NEGLIGIBLE_STRAIN || now.strain > 0.97 * before)
            break;
    }
    return now;
}

static bool solve(struct flattening *flattening)
{
    const struct pt_patch *patch = flattening->patch;
    for (int attempt = 0; attempt <= MOST_STIFFENINGS && factor(flattening); attempt++) {
        struct distortion distortion = relax(flattening);
        if (!(distortion.strain < MOST_STRAIN) || distortion.poor_share > 2 * MOST_POOR_SHARE)
            return false;
        if (distortion.ruined == 0 && distortion.poor_share <= MOST_POOR_SHARE)
            return true;
        for (uint32_t t = 0; t < patch->surface->count; t++) {
            struct stretch stretch = stretch_of(patch, t);
            if (!is_within(stretch, 1.5))
                flattening->stiffness[t] *= is_within(stretch, 2.5) ? 2 : 6;
        }
    }
    return false;
}

/* Fits edges and not gradients, which in a sliver are mostly noise. */
static struct pt_point guessed_turn(const struct pt_shape *shape, const struct pt_point *corners)
{
    struct pt_point sum = {0};
    for (int k = 0; k < 3; k++) {
        struct pt_point side = pt_point_sub(corners[(k + 2) % 3], corners[(k + 1) % 3]);
        sum = pt_point_add(sum, pt_point_between(shape->sides[k], side));
    }
    return pt_point_unit(sum);
}

bool pt_flatten(struct pt_arena *scratch, struct pt_patch *patch, const struct pt_point *guess,
                bool *flat, struct pt_error *err)
{
    uint32_t count = patch->surface->count;
    if (count == 1) {
        patch->points[patch->vertices[1]] = patch->shapes->sides[2];
        patch->points[patch->vertices[2]] = pt_point_scale(patch->shapes->sides[1], -1);
        *flat = true;
        return true;
    }
    for (uint32_t corner = 0; corner < 3 * count; corner++)
        patch->points[patch->vertices[corner]] = guess[corner];
    struct distortion guessed = measure(patch, NULL);
    *flat = guessed.strain < NEGLIGIBLE_STRAIN && guessed.ruined == 0;
    if (*flat || count > PT_FLATTEN_MOST_TRIANGLES || patch->outline_count == 0)
        return true;

    struct flattening flattening = {
        .patch = patch,
        .turns = PT_NEW(scratch, struct pt_point, count, err),
        .stiffness = PT_NEW(scratch, double, count, err),
    };
    if (!flattening.turns || !flattening.stiffness ||
        !pt_skyline_create(scratch, patch, &flattening.matrix, err))
        return false;
    for (uint32_t t = 0; t < count; t++) {
        flattening.turns[t] = guessed_turn(&patch->shapes[t], guess + 3 * t);
        flattening.stiffness[t] = 1;
    }
    *flat = flattening.matrix.values && solve(&flattening);
    return true;
}

void pt_flatten_guess(const struct pt_surface *surface, struct pt_point *guess)
{
    struct pt_vec3 up = {0};
    for (uint32_t t = 0; t < surface->count; t++)
        up = pt_add(up, pt_surface_normal(surface, t));
    up = pt_length(up) > 0 ? pt_normalize(up) : (struct pt_vec3){0, 0, 1};
    struct pt_vec3 aside = {fabsf(up.x) < 0.83F, fabsf(up.x) >= 0.83F, 0};
    struct pt_vec3 y = pt_normalize(pt_cross(up, aside)), x = pt_cross(y, up);
    for (uint32_t t = 0; t < surface->count; t++) {
        /* A steep triangle is tipped into the plane by the least rotation, not projected. */
        struct pt_vec3 normal = pt_normalize(pt_surface_normal(surface, t));
        float cosine = pt_dot(normal, up);
        struct pt_vec3 tip = pt_scale(normal, cosine < 0.9F ? 1 / fmaxf(1 + cosine, 1e-3F) : 0);
        for (uint32_t corner = 3 * t; corner < 3 * t + 3; corner++) {
            struct pt_vec3 point = pt_surface_span(surface, 0, corner);
            point = pt_sub(point, pt_scale(tip, pt_dot(point, up)));
            guess[corner] = (struct pt_point){pt_dot(point, x), pt_dot(point, y)};
        }
    }
}
