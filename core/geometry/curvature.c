/* A triangle's is half the divergence of its normals. An edge holds half its length times its angle
 * (Cohen-Steiner and Morvan, "Restricted Delaunay Triangulations and Normal Cycle", 2003). */
#include "geometry/curvature.h"

/* A softer edge between small faces is a facet of a curve: about 20 degrees. */
static const float most_facet_angle = 0.35F;

/* A corner takes the mean around its vertex, but only as far from its own triangle's value as this
 * share of that, and as a turn by this angle across the triangle. So noise is smoothed, and a bevel
 * does not spill over the flat face beside it. */
static const float leeway_share = 0.5F, leeway_angle = 0.05F;

struct face {
    float integral, area;
};

static struct pt_vec3 edge_of(const struct pt_mesh *mesh, uint32_t corner)
{
    return pt_sub(mesh->positions[mesh->indices[pt_corner_next(corner)]],
                  mesh->positions[mesh->indices[corner]]);
}

static struct face measure(const struct pt_mesh *mesh, uint32_t first)
{
    const struct pt_vec3 sides[] = {edge_of(mesh, first + 1), edge_of(mesh, first + 2),
                                    edge_of(mesh, first)};
    const struct pt_vec3 across = pt_cross(sides[0], sides[1]), unit = pt_normalize(across);
    struct face face = {.area = pt_length(across) / 2};
    for (int k = 1; k < 3; k++) {
        const struct pt_vec3 turn =
            pt_sub(mesh->normals[mesh->indices[first + k]], mesh->normals[mesh->indices[first]]);
        face.integral += pt_dot(turn, pt_cross(unit, sides[k])) / 4;
    }
    return face;
}

static void absorb_facets(struct pt_curvature *curvature, struct face *faces)
{
    const struct pt_creases *creases = &curvature->creases;
    for (uint32_t edge = 0; edge < 3 * creases->mesh->triangle_count; edge++) {
        const float angle = creases->angles[edge];
        if (angle == 0 || fabsf(angle) > most_facet_angle)
            continue;
        const uint32_t twin = creases->twins[edge];
        const float length = pt_length(edge_of(creases->mesh, edge));
        if (PT_MAX(faces[edge / 3].area, faces[twin / 3].area) > length * curvature->edge_width)
            continue;
        faces[edge / 3].integral += length * angle / 4;
        faces[twin / 3].integral += length * angle / 4;
        creases->angles[edge] = creases->angles[twin] = 0;
    }
}

static bool smooth(struct pt_arena *scratch, struct pt_curvature *curvature,
                   const struct face *faces, struct pt_error *err)
{
    const uint32_t count = 3 * curvature->creases.mesh->triangle_count;
    const uint32_t *fans = pt_creases_fans(scratch, &curvature->creases, 0, err);
    struct face *sums = fans ? PT_NEW(scratch, struct face, count, err) : NULL;
    for (uint32_t corner = 0; sums && corner < count; corner++) {
        sums[fans[corner]].integral += faces[corner / 3].integral;
        sums[fans[corner]].area += faces[corner / 3].area;
    }
    for (uint32_t corner = 0; sums && corner < count; corner++) {
        const struct face face = faces[corner / 3], sum = sums[fans[corner]];
        if (!(face.area > 0))
            continue;
        const float own = face.integral / face.area, mean = sum.integral / sum.area;
        const float leeway = leeway_share * fabsf(own) + leeway_angle / sqrtf(2 * face.area);
        curvature->corners[corner] = PT_CLAMP(mean, own - leeway, own + leeway);
    }
    return sums != NULL;
}

bool pt_curvature_find(struct pt_arena *arena, const struct pt_mesh *mesh, float edge_width,
                       struct pt_pool *pool, struct pt_curvature *curvature, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct face *faces = NULL;
    *curvature = (struct pt_curvature){.edge_width = edge_width};
    bool ok = pt_creases_find(&scratch, mesh, &curvature->creases, err) &&
              (curvature->corners = PT_NEW(arena, float, 3 * (size_t)mesh->triangle_count, err)) &&
              (faces = PT_NEW(&scratch, struct face, mesh->triangle_count, err));
    for (uint32_t t = 0; ok && t < mesh->triangle_count; t++)
        faces[t] = measure(mesh, 3 * t);
    if (ok)
        absorb_facets(curvature, faces);
    ok = ok && smooth(&scratch, curvature, faces, err) &&
         pt_creases_index(arena, &curvature->creases, pool, err);
    pt_arena_clear(&scratch);
    return ok;
}

float pt_curvature_at(const struct pt_curvature *curvature, uint32_t triangle, float second,
                      float third)
{
    const struct pt_mesh *mesh = curvature->creases.mesh;
    const float weights[] = {1 - second - third, second, third}, width = curvature->edge_width;
    struct pt_vec3 point = {0}, normal = {0};
    float value = 0;
    for (size_t k = 0; k < 3; k++)
        value += weights[k] * curvature->corners[3 * (size_t)triangle + k];
    if (!curvature->creases.indexed)
        return value;
    for (size_t k = 0; k < 3; k++) {
        const uint32_t vertex = mesh->indices[3 * (size_t)triangle + k];
        point = pt_add(point, pt_scale(mesh->positions[vertex], weights[k]));
        normal = pt_add(normal, pt_scale(mesh->normals[vertex], weights[k]));
    }
    const struct pt_near_crease near =
        pt_creases_nearest(&curvature->creases, point, normal, width);
    return value + near.angle / 2 * (1 - near.distance / width) / width;
}
