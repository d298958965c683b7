#include "atlas/disks/lattice.h"

#include "geometry/weld.h"

enum { MOST_PARTS = 256 };

struct point {
    struct pt_vec3 position, normal, color;
};

/* The point that lies `across` parts toward the second corner and `up` toward the third. */
static uint32_t point_at(const struct pt_lattice_patch *patch, int across, int up)
{
    return patch->first_point + up * (2 * patch->parts + 3 - up) / 2 + across;
}

static struct pt_vec3 side_of(const struct pt_mesh *mesh, uint32_t triangle, int corner)
{
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    return pt_sub(mesh->positions[corners[(corner + 1) % 3]], mesh->positions[corners[corner]]);
}

/* Powers of two, so that neighbours' points on a shared side are the same to the bit. Returns the
 * triangles that this gives. */
static double lay_patches(const struct pt_mesh *mesh, double longest,
                          struct pt_lattice_patch *patches)
{
    double triangles = 0;
    uint32_t points = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        int parts = 1;
        for (int corner = 0; corner < 3; corner++)
            while (parts < MOST_PARTS && pt_length(side_of(mesh, i, corner)) > longest * parts)
                parts *= 2;
        patches[i] =
            (struct pt_lattice_patch){points, (uint32_t)fmin(triangles, UINT32_MAX), parts};
        points += (parts + 1) * (parts + 2) / 2;
        triangles += parts * parts;
    }
    patches[mesh->triangle_count] =
        (struct pt_lattice_patch){points, (uint32_t)fmin(triangles, UINT32_MAX), 0};
    return triangles;
}

/* The spacing follows the area, which a deforming mesh mostly keeps, so its lattice stays too. */
static void choose_patches(const struct pt_mesh *mesh, int wanted, struct pt_lattice_patch *patches)
{
    double area = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        area += pt_mesh_face_area(mesh, i);
    double longest =
        area > 0 && mesh->triangle_count < (uint32_t)wanted ? sqrt(8 * area / wanted) : INFINITY;
    while (lay_patches(mesh, longest, patches) > 2.0 * wanted + mesh->triangle_count)
        longest *= 1.25;
}

static struct pt_vec3 blend(const struct pt_vec3 corners[3], const float weights[3])
{
    return pt_add(pt_add(pt_scale(corners[0], weights[0]), pt_scale(corners[1], weights[1])),
                  pt_scale(corners[2], weights[2]));
}

static void fill_patch(const struct pt_mesh *source, uint32_t triangle,
                       const struct pt_lattice_patch *patch, struct point *points,
                       uint32_t *indices)
{
    struct pt_vec3 positions[3], normals[3], colors[3];
    for (int k = 0; k < 3; k++) {
        uint32_t vertex = source->indices[3 * (size_t)triangle + k];
        struct pt_vec4 color =
            source->colors ? source->colors[vertex] : (struct pt_vec4){1, 1, 1, 1};
        positions[k] = source->positions[vertex];
        normals[k] = source->normals[vertex];
        colors[k] = (struct pt_vec3){color.x, color.y, color.z};
    }
    int parts = patch->parts;
    indices += 3 * (size_t)patch->first_triangle;
    for (int up = 0; up <= parts; up++) {
        for (int across = 0; across + up <= parts; across++) {
            float weights[] = {(float)(parts - across - up) / parts, (float)across / parts,
                               (float)up / parts};
            uint32_t here = point_at(patch, across, up), above = point_at(patch, across, up + 1);
            points[here] =
                (struct point){blend(positions, weights), pt_normalize(blend(normals, weights)),
                               blend(colors, weights)};
            const uint32_t corners[] = {here, here + 1, above, here + 1, above + 1, above};
            for (int k = 0; k < 3 * PT_MIN(parts - across - up, 2); k++)
                *indices++ = corners[k];
        }
    }
}

static bool join_points(struct pt_arena *arena, const struct point *points, uint32_t count,
                        struct pt_lattice *lattice, struct pt_error *err)
{
    struct pt_mesh *mesh = &lattice->mesh;
    uint32_t *ids = lattice->vertex_of =
        pt_weld(arena, points, count, sizeof *points / sizeof(float), err);
    if (!ids)
        return false;
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++)
        distinct += ids[i] == i;
    if (!(mesh->positions = PT_NEW(arena, struct pt_vec3, distinct, err)) ||
        !(mesh->normals = PT_NEW(arena, struct pt_vec3, distinct, err)) ||
        !(mesh->colors = PT_NEW(arena, struct pt_vec4, distinct, err)))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = ids[i] = ids[i] == i ? mesh->vertex_count++ : ids[ids[i]];
        mesh->positions[vertex] = points[i].position;
        mesh->normals[vertex] = points[i].normal;
        mesh->colors[vertex] =
            (struct pt_vec4){points[i].color.x, points[i].color.y, points[i].color.z, 1};
    }
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        mesh->indices[i] = ids[mesh->indices[i]];
    return true;
}

bool pt_lattice_make(struct pt_arena *arena, const struct pt_mesh *source, int wanted,
                     struct pt_lattice *lattice, struct pt_error *err)
{
    *lattice = (struct pt_lattice){
        .mesh.origin = {source->origin[0], source->origin[1], source->origin[2]}};
    if (!(lattice->patches =
              PT_NEW(arena, struct pt_lattice_patch, source->triangle_count + 1, err)))
        return false;
    choose_patches(source, wanted, lattice->patches);
    struct pt_lattice_patch end = lattice->patches[source->triangle_count];
    lattice->mesh.triangle_count = end.first_triangle;
    struct point *points = PT_NEW(arena, struct point, end.first_point, err);
    if (!points ||
        !(lattice->mesh.indices = PT_NEW(arena, uint32_t, 3 * (size_t)end.first_triangle, err)))
        return false;
    for (uint32_t i = 0; i < source->triangle_count; i++)
        fill_patch(source, i, &lattice->patches[i], points, lattice->mesh.indices);
    bool ok = join_points(arena, points, end.first_point, lattice, err);
    pt_free(points);
    return ok;
}

struct pt_vec4 pt_lattice_sample(const struct pt_lattice *lattice, const struct pt_vec4 *values,
                                 uint32_t triangle, float second, float third)
{
    const struct pt_lattice_patch *patch = &lattice->patches[triangle];
    float x = second * patch->parts, y = third * patch->parts;
    int up = PT_CLAMP((int)y, 0, patch->parts - 1),
        across = PT_CLAMP((int)x, 0, patch->parts - 1 - up);
    x -= across;
    y -= up;
    bool far =
        x + y > 1 && across + up + 1 < patch->parts; /* in the half of the cell that points down */
    const uint32_t points[] = {point_at(patch, across + far, up + far),
                               point_at(patch, across + 1, up), point_at(patch, across, up + 1)};
    const float weights[] = {far ? x + y - 1 : 1 - x - y, far ? 1 - y : x, far ? 1 - x : y};
    struct pt_vec4 sum = {0};
    for (int k = 0; k < 3; k++) {
        struct pt_vec4 value = values[lattice->vertex_of[points[k]]];
        sum = (struct pt_vec4){sum.x + weights[k] * value.x, sum.y + weights[k] * value.y,
                               sum.z + weights[k] * value.z, sum.w + weights[k] * value.w};
    }
    return sum;
}
