/* The tree is that of Museth, "VDB: High-Resolution Sparse Volumes with Dynamic Topology" (2013):
 * leaves of 8 voxels a side, under nodes of 16 leaves, under one of 32 of those. */
#include "formats/vdb.h"

#include "base/half.h"
#include "base/vector.h"

#include <errno.h>
#include <stdlib.h>
#include <zlib.h>

enum { FILE_VERSION = 224, ONLY_ACTIVE_VALUES = 2, LOWER_BITS = 12, UPPER_BITS = 15 };

struct pt_vdb_leaf {
    uint32_t order; /* its place in the upper node, and then in the lower */
    int corner[3];
    uint8_t mask[PT_VDB_LEAF_VOXELS / 8];
    size_t first, size; /* of its values, in bytes */
};

bool pt_vdb_add_leaf(struct pt_arena *arena, struct pt_vdb_grid *grid, const int corner[3],
                     const float *values, struct pt_error *err)
{
    const size_t components = grid->components;
    struct pt_vdb_leaf leaf = {.corner = {corner[0], corner[1], corner[2]},
                               .first = grid->value_bytes};
    if (!PT_RESERVE(arena, grid->values,
                    leaf.first + PT_VDB_LEAF_VOXELS * components * sizeof(float), err) ||
        !PT_RESERVE(arena, grid->leaves, grid->leaf_count + 1, err))
        return false;
    uint8_t *to = grid->values + leaf.first;
    for (int i = 0; i < PT_VDB_LEAF_VOXELS; i++, values += components) {
        if (values[0] == 0 && (components == 1 || (values[1] == 0 && values[2] == 0)))
            continue;
        leaf.mask[i / 8] |= 1 << i % 8;
        for (size_t c = 0; c < components; c++)
            to = grid->half ? mempcpy(to, &(uint16_t){pt_half_of(values[c])}, 2)
                            : mempcpy(to, &values[c], 4);
    }
    for (int axis = 0; axis < 3; axis++)
        leaf.order |= (corner[axis] >> 7) << (LOWER_BITS + 10 - 5 * axis) | (corner[axis] >> 3 & 15)
                                                                                << (8 - 4 * axis);
    grid->value_bytes = to - grid->values;
    leaf.size = grid->value_bytes - leaf.first;
    if (leaf.size)
        grid->leaves[grid->leaf_count++] = leaf;
    return true;
}

static void put_word(FILE *stream, uint32_t word)
{
    fwrite(&word, sizeof word, 1, stream);
}

static void put_block(FILE *stream, const void *bytes, size_t size)
{
    put_word(stream, (uint32_t)size);
    fwrite(bytes, 1, size, stream);
}

static void put_text(FILE *stream, const char *text)
{
    put_block(stream, text, strlen(text));
}

static void put_fact(FILE *stream, const char *name, const char *type, const void *value,
                     size_t size)
{
    put_text(stream, name);
    put_text(stream, type);
    put_block(stream, value, size ? size : strlen(value));
}

/* Viewers size a grid by these before they load it. */
static void put_facts(FILE *stream, const struct pt_vdb_grid *grid)
{
    int32_t low[3] = {INT32_MAX, INT32_MAX, INT32_MAX}, high[3] = {INT32_MIN, INT32_MIN, INT32_MIN};
    const int64_t voxels = (int64_t)(grid->value_bytes / grid->components / (grid->half ? 2 : 4));
    for (size_t i = 0; i < 3 * grid->leaf_count; i++) {
        low[i % 3] = PT_MIN(low[i % 3], grid->leaves[i / 3].corner[i % 3]);
        high[i % 3] = PT_MAX(high[i % 3], grid->leaves[i / 3].corner[i % 3] + PT_VDB_LEAF_SIDE - 1);
    }
    put_word(stream, 7);
    put_fact(stream, "class", "string", grid->components == 1 ? "fog volume" : "unknown", 0);
    put_fact(stream, "file_bbox_max", "vec3i", high, sizeof high);
    put_fact(stream, "file_bbox_min", "vec3i", low, sizeof low);
    put_fact(stream, "file_voxel_count", "int64", &voxels, sizeof voxels);
    put_fact(stream, "is_saved_as_half_float", "bool", &(uint8_t){grid->half}, 1);
    put_fact(stream, "name", "string", grid->name, 0);
    put_fact(stream, "vector_type", "string",
             grid->components == 1 ? "invariant" : "contravariant relative", 0);
}

static void put_transform(FILE *stream, const struct pt_vdb_grid *grid)
{
    const double *sizes = grid->voxel_size;
    const bool cubes = fabs(sizes[1] / sizes[0] - 1) < 1e-5 && fabs(sizes[2] / sizes[0] - 1) < 1e-5;
    put_text(stream, cubes ? "UniformScaleTranslateMap" : "ScaleTranslateMap");
    fwrite(grid->origin, sizeof grid->origin, 1, stream);
    for (int i = 0; i < 3 * 5; i++) {
        const double size = sizes[cubes ? 0 : i % 3],
                     forms[] = {size, size, 1 / size, 1 / (size * size), 0.5 / size};
        fwrite(&forms[i / 3], sizeof *forms, 1, stream);
    }
}

/* Its children are the bits of the leaves' order from `shift` up. It has no values of its own. */
static void put_node(FILE *stream, const struct pt_vdb_leaf *leaves, size_t count, int bits,
                     int shift)
{
    static const uint8_t zeros[(1 << UPPER_BITS) / 8 + 1];
    uint8_t children[(1 << UPPER_BITS) / 8] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint32_t child = leaves[i].order >> shift & ((1U << bits) - 1);
        children[child / 8] |= 1 << child % 8;
    }
    fwrite(children, 1, (1U << bits) / 8, stream);
    fwrite(zeros, 1, (1U << bits) / 8 + 1, stream);
}

static void put_topology(FILE *stream, const struct pt_vdb_grid *grid)
{
    const struct pt_vdb_leaf *leaves = grid->leaves;
    put_word(stream, 1); /* buffers to a leaf */
    for (int i = 0; i < grid->components + 1; i++)
        put_word(stream, 0); /* the background, and the root's tiles */
    put_word(stream, grid->leaf_count > 0);
    if (!grid->leaf_count)
        return;
    fwrite((int32_t[3]){0}, sizeof(int32_t), 3, stream);
    put_node(stream, leaves, grid->leaf_count, UPPER_BITS, LOWER_BITS);
    for (size_t first = 0, end = 0; first < grid->leaf_count; first = end) {
        while (end < grid->leaf_count &&
               leaves[end].order >> LOWER_BITS == leaves[first].order >> LOWER_BITS)
            end++;
        put_node(stream, leaves + first, end - first, LOWER_BITS, 0);
        for (size_t i = first; i < end; i++)
            fwrite(leaves[i].mask, sizeof leaves->mask, 1, stream);
    }
}

static int by_order(const void *first, const void *second)
{
    return (int)((const struct pt_vdb_leaf *)first)->order -
           (int)((const struct pt_vdb_leaf *)second)->order;
}

static bool put_grid(FILE *stream, struct pt_vdb_grid *grid)
{
    char type[48];
    snprintf(type, sizeof type, "Tree_%s_5_4_3%s", grid->components == 1 ? "float" : "vec3s",
             grid->half ? "_HalfFloat" : "");
    if (grid->leaf_count)
        qsort(grid->leaves, grid->leaf_count, sizeof *grid->leaves, by_order);
    put_text(stream, grid->name);
    put_text(stream, type);
    put_text(stream, ""); /* it shares no other's tree */
    int64_t places[3] = {0};
    fwrite(places, sizeof places, 1, stream);
    places[0] = ftello(stream);
    put_word(stream, ONLY_ACTIVE_VALUES);
    put_facts(stream, grid);
    put_transform(stream, grid);
    put_topology(stream, grid);
    places[1] = ftello(stream);
    for (size_t i = 0; i < grid->leaf_count; i++) {
        const struct pt_vdb_leaf *leaf = &grid->leaves[i];
        fwrite(leaf->mask, sizeof leaf->mask, 1, stream);
        fputc(0, stream); /* the other voxels are the background */
        fwrite(grid->values + leaf->first, 1, leaf->size, stream);
    }
    places[2] = ftello(stream);
    return !fseeko(stream, places[0] - (off_t)sizeof places, SEEK_SET) &&
           fwrite(places, sizeof places, 1, stream) && !fseeko(stream, places[2], SEEK_SET);
}

bool pt_vdb_write(FILE *stream, struct pt_vdb_grid *grids, int count, struct pt_error *err)
{
    /* Readers tell a changed file by its identifier, and one bake must give the same bytes as the
     * next. */
    uLong sum = 1, size = 0;
    for (int i = 0; i < count; i++) {
        sum = grids[i].value_bytes ? adler32_z(sum, grids[i].values, grids[i].value_bytes) : sum;
        size += grids[i].value_bytes;
    }
    fwrite((uint32_t[]){0x56444220, 0, FILE_VERSION, 8, 1}, sizeof(uint32_t), 5, stream);
    fprintf(stream, "\1%08lx-0000-8000-8000-%012lx", sum, size);
    put_word(stream, 1);
    put_fact(stream, "creator", "string", "proctex", 0);
    put_word(stream, count);
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = put_grid(stream, &grids[i]);
    return (ok && !ferror(stream)) ||
           pt_fail(err, PT_FAILED, "cannot write the VDB: %s", strerror(errno));
}
