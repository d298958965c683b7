/* Typed data in a document's buffers: reading it, and adding more. Private to this folder. */
#ifndef PT_FORMATS_GLTF_ACCESSOR_H
#define PT_FORMATS_GLTF_ACCESSOR_H

#include "base/limits.h"
#include "formats/gltf/document.h"

enum { PT_GLTF_MAX_ELEMENTS = 3 * PT_MAX_TRIANGLES };

size_t pt_gltf_component_size(enum pt_gltf_component component);

/* An accessor of this type, such as "VEC3", with no data yet. Its width is 0 for an unknown type.
 */
struct pt_gltf_accessor pt_gltf_layout(const char *type, enum pt_gltf_component component,
                                       uint32_t count);

/* Fills in `accessors`, and checks each against its views. */
bool pt_gltf_read_accessors(struct pt_gltf *gltf);

/* An accessor's elements as they are stored. They are a copy only if it is sparse or has no view.
 */
struct pt_gltf_elements {
    const uint8_t *bytes; /* NULL after a fault */
    size_t stride;
    void *copy; /* which may be freed */
};

struct pt_gltf_elements pt_gltf_elements(struct pt_gltf *gltf, int32_t accessor);

/* A component's stored number, which is not normalized. */
double pt_gltf_number(const uint8_t *element, enum pt_gltf_component component, int index);

/* Each element as `width` floats, with 1 for a component that it lacks. Unless `own` is set, they
 * may be the file's own bytes, and must not be changed. */
float *pt_gltf_floats(struct pt_gltf *gltf, int32_t accessor, int width, bool own);

/* Of a scalar accessor of unsigned integers. They may be the file's own bytes. */
uint32_t *pt_gltf_integers(struct pt_gltf *gltf, int32_t accessor);

/* The bytes from one element to the next, which for vertices is a multiple of 4. */
static inline size_t pt_gltf_stride(const struct pt_gltf_accessor *layout,
                                    enum pt_gltf_target target)
{
    return target == PT_GLTF_VERTICES ? (layout->size + 3) / 4 * 4 : layout->size;
}

/* Each returns the new item's number, or -1. The bytes are not copied. */
int32_t pt_gltf_add_view(struct pt_gltf *gltf, const void *bytes, size_t size);
int32_t pt_gltf_add_accessor(struct pt_gltf *gltf, struct pt_gltf_accessor layout,
                             const void *bytes, enum pt_gltf_target target);

/* Of VEC3 that are all zero, which takes no data. */
int32_t pt_gltf_add_zeros(struct pt_gltf *gltf, uint32_t count);

/* In 16 bits if the vertices allow. */
int32_t pt_gltf_add_indices(struct pt_gltf *gltf, const uint32_t *indices, uint32_t count,
                            uint32_t vertex_count);

/* A copy of the listed elements of another, or of all if the list is NULL, in a view of its own. It
 * keeps the other's type, name and extras, and stays sparse if that was sparse over zeros. */
int32_t pt_gltf_gather(struct pt_gltf *gltf, int32_t accessor, const uint32_t *listed,
                       uint32_t count, enum pt_gltf_target target);

/* Lets a new accessor stand for an old one: it gets that one's name, extras and extensions. */
void pt_gltf_succeed(struct pt_gltf *gltf, int32_t accessor, int32_t old);

/* Sets an accessor's "min" and "max" from its data. */
void pt_gltf_set_bounds(struct pt_gltf *gltf, int32_t accessor);

#endif
