/* Writing glTF files for tests. In their texts, ' stands for ". */
#ifndef TESTS_GLTF_BUILDER_H
#define TESTS_GLTF_BUILDER_H

#include "support/test.h"

enum component { I8 = 5120, U8, I16, U16, U32 = 5125, F32 };

/* Start with zeros. */
struct builder {
    char *data;
    size_t size;
    const char *views, *accessors;
    int view_count, accessor_count;
};

struct storage {
    enum component component;
    bool normalized;
    bool attribute; /* its elements start at multiples of four bytes */
    int gap;        /* further bytes before each element of an attribute */
    bool sparse;    /* some elements are stored apart, or all of them if `gap` is 0 */
};

/* Each returns the new item's number. `type` is such as "VEC3". */
int add_view(struct builder *builder, const void *bytes, size_t size, size_t stride);
int add_accessor(struct builder *builder, const char *type, struct storage storage,
                 const double *values, int count);

#define ADD(builder, type, component_, ...)                                  \
    add_accessor(builder, type, (struct storage){.component = (component_)}, \
                 (double[]){__VA_ARGS__},                                    \
                 (int)PT_COUNT(((double[]){__VA_ARGS__})) / width_of(type))
int width_of(const char *type);

/* Adds the attributes and indices of a primitive, and returns those members. The square faces up,
 * from -half to half. The box stands on y = 0, is 1 on each side, and has no UVs. */
const char *add_square(struct builder *builder, double half);
const char *add_box(struct builder *builder);

/* Writes a GLB, or a .gltf with "the data.bin" beside it. `members` are the root's other ones. */
void write_document(const struct builder *builder, const char *path, const char *members);

/* Joins with a comma; `list` may be NULL or empty. */
const char *joined(const char *list, const char *item);

#endif
