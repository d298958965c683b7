#include "atlas/disks/tree.h"

#include "base/order.h"

#include <stdlib.h>

static struct pt_vec3 corner(const struct pt_mesh *mesh, uint32_t triangle, int k)
{
    return mesh->positions[mesh->indices[3 * (size_t)triangle + k]];
}

static struct pt_disk leaf_of(const struct pt_mesh *mesh, uint32_t triangle)
{
    struct pt_vec3 a = corner(mesh, triangle, 0), b = corner(mesh, triangle, 1),
                   c = corner(mesh, triangle, 2);
    struct pt_vec3 centre = pt_scale(pt_add(a, pt_add(b, c)), 1.0F / 3);
    struct pt_vec3 facing = pt_scale(pt_cross(pt_sub(b, a), pt_sub(c, a)), 0.5F),
                   n = pt_normalize(facing);
    return (struct pt_disk){
        .centre = centre,
        .radius = fmaxf(pt_length(pt_sub(a, centre)),
                        fmaxf(pt_length(pt_sub(b, centre)), pt_length(pt_sub(c, centre)))),
        .facing = facing,
        .area = pt_length(facing),
        .squares = {facing.x * n.x, facing.y * n.y, facing.z * n.z},
        .products = {facing.x * n.y, facing.y * n.z, facing.z * n.x},
        .triangle = triangle,
    };
}

static struct pt_vec3 by_area(const struct pt_disk *a, struct pt_vec3 of_a, const struct pt_disk *b,
                              struct pt_vec3 of_b)
{
    float share = b->area > 0 ? b->area / (a->area + b->area) : 0;
    return pt_add(of_a, pt_scale(pt_sub(of_b, of_a), share));
}

static struct pt_disk merged(const struct pt_disk *a, const struct pt_disk *b)
{
    return (struct pt_disk){
        .centre = by_area(a, a->centre, b, b->centre),
        .facing = pt_add(a->facing, b->facing),
        .area = a->area + b->area,
        .squares = pt_add(a->squares, b->squares),
        .products = pt_add(a->products, b->products),
    };
}

/* From the top: the axis that a triangle most faces along, so that a wall and a floor are never
 * merged; its place on Morton's curve; and its number. */
static uint64_t key_of(const struct pt_mesh *mesh, uint32_t triangle)
{
    struct pt_disk leaf = leaf_of(mesh, triangle);
    struct pt_vec3 centre = leaf.centre, squares = leaf.squares;
    const float axes[] = {centre.x, centre.y, centre.z};
    uint64_t key = (uint64_t)(squares.x > fmaxf(squares.y, squares.z) ? 0
                              : squares.y > squares.z                 ? 1
                                                                      : 2)
                   << 30;
    for (int axis = 0; axis < 3; axis++) {
        uint64_t cell = (uint64_t)PT_CLAMP((axes[axis] + 0.5F) * 1024, 0, 1023);
        for (int bit = 0; bit < 10; bit++)
            key |= (cell >> bit & 1) << (3 * bit + axis);
    }
    return key << 32 | triangle;
}

/* Splits where the keys' highest differing bit changes, so it nests at most 64 deep. */
static void build(struct pt_disk_tree *tree, const struct pt_mesh *mesh, const uint64_t *keys,
                  uint32_t count)
{
    struct pt_disk *disk = &tree->disks[tree->count++];
    if (count == 1) {
        *disk = leaf_of(mesh, (uint32_t)keys[0]);
    } else {
        int bit = 63 - __builtin_clzll(keys[0] ^ keys[count - 1]);
        uint32_t lower = 1;
        while (!(keys[lower] >> bit & 1))
            lower++;
        build(tree, mesh, keys, lower);
        build(tree, mesh, keys + lower, count - lower);
        *disk = merged(disk + 1, &tree->disks[(uint32_t)disk[1].next]);
        /* A sphere around its parts' spheres would be loose, so the leaves are measured. */
        for (const struct pt_disk *part = disk + 1; part < tree->disks + tree->count; part++)
            if (tree->disks + (uint32_t)part->next == part + 1)
                disk->radius = fmaxf(disk->radius,
                                     pt_length(pt_sub(part->centre, disk->centre)) + part->radius);
    }
    disk->next = (float)tree->count;
}

bool pt_disk_tree_make(struct pt_arena *arena, const struct pt_mesh *mesh, int multiple,
                       struct pt_disk_tree *tree, struct pt_error *err)
{
    if (mesh->triangle_count > PT_MAX_DISK_TRIANGLES)
        return pt_fail(err, PT_BAD_INPUT,
                       "%u triangles are more than the limit of %d for disks; use \"rays\"",
                       mesh->triangle_count, PT_MAX_DISK_TRIANGLES);
    size_t room = (2 * (size_t)mesh->triangle_count + multiple - 2) / multiple * multiple;
    *tree = (struct pt_disk_tree){.disks = PT_NEW(arena, struct pt_disk, room, err)};
    uint64_t *keys = tree->disks ? PT_NEW(arena, uint64_t, mesh->triangle_count, err) : NULL;
    if (!keys)
        return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        keys[i] = key_of(mesh, i);
    qsort(keys, mesh->triangle_count, sizeof *keys, pt_order_uint64s);
    build(tree, mesh, keys, mesh->triangle_count);
    pt_free(keys);
    return true;
}

void pt_disk_tree_light(struct pt_disk_tree *tree, const struct pt_mesh *mesh,
                        const struct pt_vec4 *light)
{
    for (uint32_t i = tree->count; i--;) {
        struct pt_disk *disk = &tree->disks[i];
        if ((uint32_t)disk->next > i + 1) {
            const struct pt_disk *a = disk + 1, *b = &tree->disks[(uint32_t)a->next];
            disk->light = by_area(a, a->light, b, b->light);
            continue;
        }
        disk->light = (struct pt_vec3){0};
        for (int k = 0; k < 3; k++) {
            struct pt_vec4 part = light[mesh->indices[3 * (size_t)disk->triangle + k]];
            disk->light =
                pt_add(disk->light, pt_scale((struct pt_vec3){part.x, part.y, part.z}, 1.0F / 3));
        }
    }
}
