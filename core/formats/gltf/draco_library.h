/* Draco's decoder, whose own interface is C++. Private to this folder. */
#ifndef PT_FORMATS_GLTF_DRACO_LIBRARY_H
#define PT_FORMATS_GLTF_DRACO_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct pt_draco_geometry {
    void *decoded; /* NULL after a failure */
    uint32_t vertex_count, triangle_count;
    bool out_of_memory;
    char reason[120];
};

struct pt_draco_geometry pt_draco_open(const void *bytes, size_t size);
void pt_draco_close(struct pt_draco_geometry *geometry);

void pt_draco_indices(const struct pt_draco_geometry *geometry, uint32_t *indices);

/* Converts an attribute to `width` components of one of glTF's types. False if it cannot. */
bool pt_draco_attribute(const struct pt_draco_geometry *geometry, uint32_t id, int component,
                        int width, size_t stride, void *out);

#ifdef __cplusplus
}
#endif

#endif
