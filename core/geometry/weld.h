/* Finding the vertices that are the same, and telling apart the corners that are not. */
#ifndef PT_GEOMETRY_WELD_H
#define PT_GEOMETRY_WELD_H

#include "geometry/mesh.h"

/* For each of `count` items, each `width` floats, the lowest-numbered item that equals it exactly.
 * -0 equals 0. */
uint32_t *pt_weld(struct pt_arena *arena, const void *items, uint32_t count, int width,
                  struct pt_error *err);

/* For each vertex, the lowest-numbered vertex at exactly that position. */
uint32_t *pt_weld_positions(struct pt_arena *arena, const struct pt_mesh *mesh,
                            struct pt_error *err);

/* Likewise, but parts of different instances stay apart. */
uint32_t *pt_weld_positions_apart(struct pt_arena *arena, const struct pt_mesh *mesh,
                                  struct pt_error *err);

/* Likewise, for one that is alike in every attribute, and has the same label if there are labels.
 */
uint32_t *pt_weld_vertices(struct pt_arena *arena, const struct pt_mesh *mesh,
                           const uint32_t *labels, struct pt_error *err);

struct pt_split {
    uint32_t vertex_count;
    uint32_t *indices;       /* for each corner, its new vertex */
    uint32_t *source_vertex; /* for each new vertex, the old one */
    uint32_t *source_corner; /* and the first corner that uses it */
};

/* Makes one vertex for each distinct pair of a corner's old vertex and its variant; NULL variants
 * are all alike. The old vertices come first, in their order, less those that no corner uses. */
bool pt_split_vertices(struct pt_arena *arena, const struct pt_mesh *mesh, const uint64_t *variants,
                       struct pt_split *split, struct pt_error *err);

/* pt_split_vertices, applied to the mesh. `to` may be `from`. */
bool pt_mesh_split(struct pt_arena *arena, const struct pt_mesh *from, const uint64_t *variants,
                   struct pt_split *split, struct pt_mesh *to, struct pt_error *err);

/* Frees what the mesh does not use: all but the indices. */
void pt_split_free_sources(struct pt_split *split);

#endif
