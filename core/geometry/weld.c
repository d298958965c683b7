#include "geometry/weld.h"

#include "base/hash.h"

#include <string.h>

/* Open addressing. A slot holds an item's number plus one, so zeroed memory is an empty table. */
struct table {
    uint32_t *slots;
    size_t mask;
};

static bool table_create(struct pt_arena *arena, size_t count, struct table *table,
                         struct pt_error *err)
{
    size_t size = 4;
    while (size < count + count / 2)
        size *= 2;
    *table = (struct table){PT_NEW(arena, uint32_t, size, err), size - 1};
    return table->slots != NULL;
}

static uint32_t bits_at(const char *item, int index)
{
    uint32_t bits;
    memcpy(&bits, item + index * sizeof bits, sizeof bits);
    return bits << 1 ? bits : 0;
}

static uint32_t hash_item(const char *item, int width)
{
    uint64_t hash = 0;
    for (int i = 0; i < width; i++)
        hash = (hash ^ hash >> 29 ^ bits_at(item, i)) * 0x9e3779b97f4a7c15U;
    return pt_hash((uint32_t)(hash >> 32));
}

static bool same_items(const char *a, const char *b, int width)
{
    for (int i = 0; i < width; i++)
        if (bits_at(a, i) != bits_at(b, i))
            return false;
    return true;
}

uint32_t *pt_weld(struct pt_arena *arena, const void *items, uint32_t count, int width,
                  struct pt_error *err)
{
    enum { LOOK_AHEAD = 16 };
    const char *bytes = items;
    size_t size = width * sizeof(float);
    struct table table;
    uint32_t *first = PT_NEW(arena, uint32_t, count, err);
    if (!first || !table_create(arena, count, &table, err))
        return NULL;
    /* The result holds the hashes meanwhile, so that slots can be fetched ahead of their use. */
    for (uint32_t i = 0; i < count; i++)
        first[i] = hash_item(bytes + i * size, width) & table.mask;
    for (uint32_t i = 0; i < count; i++) {
        if (count - i > LOOK_AHEAD)
            __builtin_prefetch(table.slots + first[i + LOOK_AHEAD]);
        size_t at = first[i];
        while (table.slots[at] &&
               !same_items(bytes + (table.slots[at] - 1) * size, bytes + i * size, width))
            at = (at + 1) & table.mask;
        if (!table.slots[at])
            table.slots[at] = i + 1;
        first[i] = table.slots[at] - 1;
    }
    pt_free(table.slots);
    return first;
}

uint32_t *pt_weld_positions(struct pt_arena *arena, const struct pt_mesh *mesh,
                            struct pt_error *err)
{
    return pt_weld(arena, mesh->positions, mesh->vertex_count, 3, err);
}

uint32_t *pt_weld_vertices(struct pt_arena *arena, const struct pt_mesh *mesh,
                           const uint32_t *labels, struct pt_error *err)
{
    enum { VALUES = PT_MESH_ATTRIBUTES - 1 }; /* all but `source_vertices` */
    size_t width = 1;
    for (int i = 0; i < VALUES; i++)
        width += pt_mesh_attribute(mesh, i) ? pt_mesh_attribute_size(i) / sizeof(float) : 0;
    float *keys = PT_NEW(arena, float, width * mesh->vertex_count, err);
    for (size_t vertex = 0; keys && labels && vertex < mesh->vertex_count; vertex++)
        keys[vertex * width] = (float)labels[vertex];
    for (size_t i = 0, at = 1; keys && i < VALUES; i++) {
        const float *items = pt_mesh_attribute(mesh, (int)i);
        size_t floats = items ? pt_mesh_attribute_size((int)i) / sizeof(float) : 0;
        for (size_t k = 0; k < floats; k++, at++)
            for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
                keys[vertex * width + at] = items[vertex * floats + k];
    }
    uint32_t *first = keys ? pt_weld(arena, keys, mesh->vertex_count, (int)width, err) : NULL;
    pt_free(keys);
    return first;
}

static uint32_t add_vertex(struct pt_split *split, uint32_t vertex, uint32_t corner)
{
    split->source_vertex[split->vertex_count] = vertex;
    split->source_corner[split->vertex_count] = corner;
    return split->vertex_count++;
}

static uint32_t find_or_add(struct pt_split *split, const struct table *table,
                            const uint64_t *variants, uint32_t vertex, uint32_t corner)
{
    uint64_t variant = variants[corner];
    uint32_t hash = pt_hash_next(pt_hash(vertex), (uint32_t)variant);
    size_t at = pt_hash_next(hash, (uint32_t)(variant >> 32)) & table->mask;
    for (; table->slots[at]; at = (at + 1) & table->mask) {
        uint32_t known = table->slots[at] - 1;
        if (split->source_vertex[known] == vertex &&
            variants[split->source_corner[known]] == variant)
            return known;
    }
    table->slots[at] = split->vertex_count + 1;
    return add_vertex(split, vertex, corner);
}

/* Most corners agree with the first at their vertex, so only the others are hashed. */
bool pt_split_vertices(struct pt_arena *arena, const struct pt_mesh *mesh, const uint64_t *variants,
                       struct pt_split *split, struct pt_error *err)
{
    uint32_t corners = 3 * mesh->triangle_count;
    uint32_t *first = PT_NEW(arena, uint32_t, mesh->vertex_count, err); /* a corner, plus one */
    if (!first)
        return false;
    size_t others = 0;
    for (uint32_t i = 0; i < corners; i++) {
        uint32_t vertex = mesh->indices[i];
        if (!first[vertex])
            first[vertex] = i + 1;
        others += variants && variants[first[vertex] - 1] != variants[i];
    }
    struct table table;
    *split = (struct pt_split){
        .indices = PT_NEW(arena, uint32_t, corners, err),
        .source_vertex = PT_NEW(arena, uint32_t, mesh->vertex_count + others, err),
        .source_corner = PT_NEW(arena, uint32_t, mesh->vertex_count + others, err),
    };
    if (!split->indices || !split->source_vertex || !split->source_corner ||
        !table_create(arena, others, &table, err))
        return false;
    uint32_t *renumbered = first;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        if (first[vertex])
            renumbered[vertex] = add_vertex(split, vertex, first[vertex] - 1);
    for (uint32_t i = 0; i < corners; i++) {
        uint32_t vertex = renumbered[mesh->indices[i]];
        if (variants && variants[split->source_corner[vertex]] != variants[i])
            vertex = find_or_add(split, &table, variants, mesh->indices[i], i);
        split->indices[i] = vertex;
    }
    pt_free(table.slots);
    pt_free(first);
    return true;
}

bool pt_mesh_split(struct pt_arena *arena, const struct pt_mesh *from, const uint64_t *variants,
                   struct pt_split *split, struct pt_mesh *to, struct pt_error *err)
{
    if (!pt_split_vertices(arena, from, variants, split, err) ||
        !pt_mesh_gather(arena, from, split->source_vertex, split->vertex_count, to, err))
        return false;
    to->indices = split->indices;
    return true;
}

void pt_split_free_sources(struct pt_split *split)
{
    pt_free(split->source_vertex);
    pt_free(split->source_corner);
    split->source_vertex = split->source_corner = NULL;
}

uint32_t *pt_weld_positions_apart(struct pt_arena *arena, const struct pt_mesh *mesh,
                                  struct pt_error *err)
{
    if (mesh->part_count < 2)
        return pt_weld_positions(arena, mesh, err);
    struct pt_vec4 *keys = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err);
    for (const struct pt_mesh_part *part = mesh->parts;
         keys && part < mesh->parts + mesh->part_count; part++) {
        const uint32_t *corners = mesh->indices + 3 * (size_t)part->first_triangle;
        for (size_t i = 0; i < 3 * (size_t)part->triangle_count; i++) {
            const struct pt_vec3 at = mesh->positions[corners[i]];
            keys[corners[i]] = (struct pt_vec4){at.x, at.y, at.z, (float)part->instance};
        }
    }
    uint32_t *welded = keys ? pt_weld(arena, keys, mesh->vertex_count, 4, err) : NULL;
    pt_free(keys);
    return welded;
}
