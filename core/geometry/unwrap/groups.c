#include "geometry/unwrap/groups.h"

#include <string.h>

static bool take_parts(struct pt_arena *arena, const struct pt_mesh *whole, const int32_t *groups,
                       uint32_t number, struct pt_unwrap_group *group, struct pt_error *err)
{
    struct pt_mesh *mesh = &group->mesh;
    for (uint32_t i = 0; i < pt_mesh_part_count(whole); i++) {
        if (groups[i] != (int32_t)number)
            continue;
        if (!PT_RESERVE(arena, mesh->parts, mesh->part_count + 1, err) ||
            !PT_RESERVE(arena, group->source_parts, mesh->part_count + 1, err))
            return false;
        struct pt_mesh_part part = pt_mesh_part_at(whole, i);
        part.first_triangle = mesh->triangle_count;
        mesh->triangle_count += part.triangle_count;
        group->source_parts[mesh->part_count] = i;
        mesh->parts[mesh->part_count++] = part;
    }
    return true;
}

/* The items of the group's triangles, from an array with one of `size` bytes to each of the whole.
 */
static void *gather(struct pt_arena *arena, const struct pt_unwrap_group *group,
                    const struct pt_mesh *whole, const void *items, size_t size,
                    struct pt_error *err)
{
    char *own = pt_alloc(arena, group->mesh.triangle_count, size, err);
    for (uint32_t i = 0; own && i < group->mesh.part_count; i++) {
        const struct pt_mesh_part part = pt_mesh_part_at(whole, group->source_parts[i]);
        memcpy(own + group->mesh.parts[i].first_triangle * size,
               (const char *)items + part.first_triangle * size, part.triangle_count * size);
    }
    return own;
}

/* Blocks and parts are both in the order of their triangles. */
static bool take_blocks(struct pt_arena *arena, const struct pt_mesh *whole,
                        const struct pt_unwrap_options *options, struct pt_unwrap_group *group,
                        struct pt_error *err)
{
    struct pt_unwrap_block *blocks =
        PT_NEW(arena, struct pt_unwrap_block, group->mesh.part_count, err);
    group->options.blocks = blocks;
    group->options.block_count = 0;
    for (uint32_t i = 0, b = 0; blocks && i < group->mesh.part_count; i++) {
        const uint32_t first = pt_mesh_part_at(whole, group->source_parts[i]).first_triangle;
        while (b < options->block_count && options->blocks[b].first_triangle < first)
            b++;
        if (b == options->block_count || options->blocks[b].first_triangle != first ||
            !group->mesh.parts[i].triangle_count)
            continue;
        blocks[group->options.block_count] = options->blocks[b];
        blocks[group->options.block_count++].first_triangle = group->mesh.parts[i].first_triangle;
    }
    return blocks != NULL;
}

bool pt_unwrap_group_take(struct pt_arena *arena, const struct pt_mesh *whole,
                          const struct pt_unwrap_options *options, uint32_t number, uint32_t *marks,
                          struct pt_unwrap_group *group, struct pt_error *err)
{
    *group = (struct pt_unwrap_group){.options = *options};
    const struct pt_mesh bare = {.positions = whole->positions,
                                 .vertex_count = whole->vertex_count};
    struct pt_mesh own;
    uint32_t *indices, *used;
    if (!take_parts(arena, whole, options->groups, number, group, err) ||
        !take_blocks(arena, whole, options, group, err) ||
        !(indices = gather(arena, group, whole, whole->indices, sizeof(uint32_t[3]), err)) ||
        (options->weights && !(group->options.weights = gather(
                                   arena, group, whole, options->weights, sizeof(float), err))) ||
        !pt_mesh_extract(arena, &bare, indices, group->mesh.triangle_count, marks, &own, &used,
                         err))
        return false;
    own.parts = group->mesh.parts;
    own.part_count = group->mesh.part_count;
    group->mesh = own;
    return (group->uvs = PT_NEW(arena, struct pt_vec2, 3 * (size_t)own.triangle_count, err)) &&
           (group->atlas_of = PT_NEW(arena, uint32_t, own.part_count, err));
}

void pt_unwrap_group_return(const struct pt_unwrap_group *group, const struct pt_mesh *whole,
                            struct pt_vec2 *uvs, uint32_t *atlas_of)
{
    for (uint32_t i = 0; i < group->mesh.part_count; i++) {
        const struct pt_mesh_part part = pt_mesh_part_at(whole, group->source_parts[i]);
        memcpy(uvs + 3 * (size_t)part.first_triangle,
               group->uvs + 3 * (size_t)group->mesh.parts[i].first_triangle,
               part.triangle_count * sizeof(struct pt_vec2[3]));
        atlas_of[group->source_parts[i]] = group->atlas_of[i];
    }
}
