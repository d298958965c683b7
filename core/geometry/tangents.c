#include "geometry/tangents.h"

#include "geometry/normals.h"
#include "geometry/weld.h"

#include <assert.h>

/* The unit vector along the part of `vector` that lies across the unit vector `normal`. */
static struct pt_vec3 across(struct pt_vec3 vector, struct pt_vec3 normal)
{
    return pt_normalize(pt_sub(vector, pt_scale(normal, pt_dot(vector, normal))));
}

/* The direction of +U on a face, with w = 1, or -1 if it is mirrored; zero if its UVs collapse. */
static struct pt_vec4 face_tangent(const struct pt_mesh *mesh, uint32_t triangle)
{
    const uint32_t *corner = mesh->indices + 3 * (size_t)triangle;
    struct pt_vec2 a = mesh->uvs[corner[0]], b = mesh->uvs[corner[1]], c = mesh->uvs[corner[2]];
    double area = ((double)b.x - a.x) * (c.y - a.y) - ((double)c.x - a.x) * (b.y - a.y);
    if (area == 0)
        return (struct pt_vec4){0};
    struct pt_vec3 to_b = pt_sub(mesh->positions[corner[1]], mesh->positions[corner[0]]);
    struct pt_vec3 to_c = pt_sub(mesh->positions[corner[2]], mesh->positions[corner[0]]);
    struct pt_vec3 along =
        pt_normalize(pt_sub(pt_scale(to_b, c.y - a.y), pt_scale(to_c, b.y - a.y)));
    float sign = area > 0 ? 1 : -1;
    return (struct pt_vec4){along.x * sign, along.y * sign, along.z * sign, sign};
}

/* Vertices with the same position, normal and UV share a tangent, however they are numbered. */
static uint32_t *weld_frames(struct pt_arena *scratch, const struct pt_mesh *mesh,
                             struct pt_error *err)
{
    struct frame {
        struct pt_vec3 position, normal;
        struct pt_vec2 uv;
    } *frames = PT_NEW(scratch, struct frame, mesh->vertex_count, err);
    if (!frames)
        return NULL;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        frames[i] = (struct frame){mesh->positions[i], mesh->normals[i], mesh->uvs[i]};
    return pt_weld(scratch, frames, mesh->vertex_count, sizeof *frames / sizeof(float), err);
}

static struct pt_vec3 unit_tangent(struct pt_vec3 sum, struct pt_vec3 normal)
{
    struct pt_vec3 tangent = across(sum, normal);
    if (pt_length(tangent) > 0 && fabsf(pt_dot(tangent, normal)) < 0.01F)
        return tangent;
    bool near_x = fabsf(normal.x) > 0.9F;
    return across((struct pt_vec3){near_x ? 0 : 1, near_x ? 1 : 0, 0}, normal);
}

static bool add_tangents(struct pt_arena *arena, struct pt_arena *scratch, struct pt_mesh *mesh,
                         struct pt_error *err)
{
    uint32_t *frame = weld_frames(scratch, mesh, err);
    uint64_t *mirrored = PT_NEW(scratch, uint64_t, 3 * (size_t)mesh->triangle_count, err);
    /* Two to a vertex: for its unmirrored faces, then its mirrored ones. */
    struct pt_vec3 *sums = PT_NEW(scratch, struct pt_vec3, 2 * (size_t)mesh->vertex_count, err);
    if (!frame || !mirrored || !sums)
        return false;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        struct pt_vec4 face = face_tangent(mesh, triangle);
        for (uint32_t i = 3 * triangle; i < 3 * triangle + 3; i++) {
            struct pt_vec3 normal = mesh->normals[mesh->indices[i]];
            struct pt_vec3 along = across((struct pt_vec3){face.x, face.y, face.z}, normal);
            mirrored[i] = face.w < 0;
            struct pt_vec3 *sum = &sums[2 * (size_t)frame[mesh->indices[i]] + mirrored[i]];
            *sum = pt_add(*sum, pt_scale(along, pt_mesh_corner_angle(mesh, i, normal)));
        }
    }
    struct pt_split split;
    mesh->tangents = NULL;
    if (!pt_mesh_split(arena, mesh, mirrored, &split, mesh, err))
        return false;
    mesh->tangents = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err);
    if (!mesh->tangents)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        uint64_t side = mirrored[split.source_corner[i]];
        struct pt_vec3 sum = sums[2 * (size_t)frame[split.source_vertex[i]] + side];
        struct pt_vec3 tangent = unit_tangent(sum, mesh->normals[i]);
        mesh->tangents[i] = (struct pt_vec4){tangent.x, tangent.y, tangent.z, side ? -1 : 1};
    }
    pt_split_free_sources(&split);
    return true;
}

bool pt_mesh_add_tangents(struct pt_arena *arena, const struct pt_mesh *from, struct pt_mesh *to,
                          struct pt_error *err)
{
    assert(from->normals && from->uvs);
    struct pt_mesh mesh = *from;
    struct pt_arena scratch = {0};
    bool ok = add_tangents(arena, &scratch, &mesh, err);
    pt_arena_clear(&scratch);
    if (ok)
        *to = mesh;
    return ok;
}
