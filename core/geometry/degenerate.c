#include "geometry/degenerate.h"

#include "geometry/weld.h"

#include <string.h>

static bool has_area(const struct pt_mesh *mesh, uint32_t triangle)
{
    struct pt_vec3 normal = pt_mesh_face_normal(mesh, triangle);
    return pt_dot(normal, normal) > 0;
}

static void keep_part(const struct pt_mesh *from, struct pt_mesh_part part, struct pt_mesh *kept)
{
    uint32_t first = kept->triangle_count;
    for (size_t i = part.first_triangle; i < part.first_triangle + part.triangle_count; i++) {
        if (!has_area(from, i))
            continue;
        size_t at = kept->triangle_count++;
        memcpy(kept->indices + 3 * at, from->indices + 3 * i, 3 * sizeof *from->indices);
    }
    part.first_triangle = first;
    part.triangle_count = kept->triangle_count - first;
    if (part.triangle_count)
        kept->parts[kept->part_count++] = part;
}

bool pt_mesh_drop_degenerate(struct pt_arena *arena, const struct pt_mesh *from, struct pt_mesh *to,
                             struct pt_error *err)
{
    uint32_t sound = 0;
    while (sound < from->triangle_count && has_area(from, sound))
        sound++;
    if (sound == from->triangle_count) {
        *to = *from;
        return true;
    }
    struct pt_mesh kept = *from;
    kept.triangle_count = kept.part_count = 0;
    kept.indices = PT_NEW(arena, uint32_t, 3 * (size_t)from->triangle_count, err);
    kept.parts = PT_NEW(arena, struct pt_mesh_part, pt_mesh_part_count(from), err);
    if (!kept.indices || !kept.parts)
        return false;
    for (uint32_t i = 0; i < pt_mesh_part_count(from); i++)
        keep_part(from, pt_mesh_part_at(from, i), &kept);
    struct pt_split split;
    if (!pt_mesh_split(arena, &kept, NULL, &split, to, err))
        return false;
    pt_split_free_sources(&split);
    pt_free(kept.indices);
    pt_mesh_recount_missing_uvs(to);
    return true;
}
