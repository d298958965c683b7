#include "geometry/mesh.h"

#include <float.h>

struct pt_box pt_mesh_bounds(const struct pt_mesh *mesh)
{
    struct pt_box box = pt_box_empty();
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        box = pt_box_with(box, mesh->positions[i]);
    return box;
}

static double squared(double x, double y, double z)
{
    return x * x + y * y + z * z;
}

/* The cross product of two sides of a triangle. */
struct span {
    double x, y, z, length;
    double longest; /* the square of the longest side */
};

static inline struct span span_of(const struct pt_mesh *mesh, uint32_t triangle)
{
    const uint32_t *corner = mesh->indices + 3 * (size_t)triangle;
    struct pt_vec3 a = mesh->positions[corner[0]];
    struct pt_vec3 b = mesh->positions[corner[1]];
    struct pt_vec3 c = mesh->positions[corner[2]];
    /* A double holds the fourth power of any float. */
    double ux = (double)b.x - a.x, uy = (double)b.y - a.y, uz = (double)b.z - a.z;
    double vx = (double)c.x - a.x, vy = (double)c.y - a.y, vz = (double)c.z - a.z;
    double x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    double longest = PT_MAX(squared(ux, uy, uz), squared(vx, vy, vz));
    longest = PT_MAX(longest, squared(ux - vx, uy - vy, uz - vz));
    return (struct span){x, y, z, sqrt(squared(x, y, z)), longest};
}

struct pt_vec3 pt_mesh_face_normal(const struct pt_mesh *mesh, uint32_t triangle)
{
    struct span span = span_of(mesh, triangle);
    if (!(span.length > FLT_EPSILON * span.longest))
        return (struct pt_vec3){0};
    double scale = 1 / span.length;
    return (struct pt_vec3){(float)(span.x * scale), (float)(span.y * scale),
                            (float)(span.z * scale)};
}

double pt_mesh_face_area(const struct pt_mesh *mesh, uint32_t triangle)
{
    return span_of(mesh, triangle).length / 2;
}

uint32_t pt_mesh_part_count(const struct pt_mesh *mesh)
{
    return mesh->parts ? mesh->part_count : 1;
}

struct pt_mesh_part pt_mesh_part_at(const struct pt_mesh *mesh, uint32_t index)
{
    return mesh->parts ? mesh->parts[index]
                       : (struct pt_mesh_part){.triangle_count = mesh->triangle_count};
}

uint32_t pt_mesh_part_of(const struct pt_mesh *mesh, uint32_t triangle)
{
    uint32_t low = 0, high = pt_mesh_part_count(mesh);
    while (high - low > 1) {
        const uint32_t middle = low + (high - low) / 2;
        *(mesh->parts[middle].first_triangle <= triangle ? &low : &high) = middle;
    }
    return low;
}

double pt_weighted_area(const struct pt_mesh *mesh, const float *weights, uint32_t first_triangle,
                        uint32_t count)
{
    double area = 0;
    for (uint32_t t = first_triangle; t < first_triangle + count; t++)
        area += pt_mesh_face_area(mesh, t) * (weights ? (double)weights[t] * weights[t] : 1);
    return area;
}
