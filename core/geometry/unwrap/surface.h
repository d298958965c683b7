/* Triangles that know their neighbours: a whole mesh, or a piece of one.
 *
 * Lengths are in units that give the whole mesh an area of 1, so nothing depends on its scale.
 * An edge has the number of the corner that it starts from. */
#ifndef PT_GEOMETRY_UNWRAP_SURFACE_H
#define PT_GEOMETRY_UNWRAP_SURFACE_H

#include "geometry/unwrap.h"

#define PT_UNWRAP_NONE UINT32_MAX
#define PT_UNWRAP_TASK "unwrapping"

/* Thinner triangles count as this thick, which a float UV can still tell from nothing. */
#define PT_SURFACE_THINNEST 4e-6F

struct pt_surface {
    const struct pt_mesh *mesh;
    /* For each vertex, the number of its block plus one, or 0; NULL if there are no blocks. */
    const uint32_t *block_of;
    const float *weights; /* that stretch each triangle of the mesh, or NULL */
    double scale;         /* from the mesh's units */
    /* Estimates, since the atlas's scale is known only after packing. */
    double texel, padding, atlas_length, atlas_breadth;
    /* For each triangle of the mesh, the normal times the area; zero if it is too thin to have a
     * reliable one. */
    struct pt_vec3 *normals;
    uint32_t count;
    uint32_t *triangles; /* their numbers in the mesh */
    uint32_t *twins;     /* for each edge, the one that runs back along it, or PT_UNWRAP_NONE */
};

/* All the triangles that bear one of two labels. */
struct pt_selection {
    const uint32_t *labels; /* for each triangle of the surface */
    uint32_t wanted[2];
    const uint32_t *triangles;
    uint32_t count;
    uint32_t *scratch; /* one for each triangle of the surface; only the selected are touched */
};

bool pt_surface_select(struct pt_arena *arena, const struct pt_surface *surface,
                       const struct pt_selection *selection, struct pt_surface *piece,
                       struct pt_error *err);

/* The triangles with label i are `triangles[starts[i]]` up to `triangles[starts[i + 1]]`. */
struct pt_groups {
    uint32_t *starts, *triangles;
};

bool pt_surface_group(struct pt_arena *arena, const struct pt_surface *surface,
                      const uint32_t *labels, uint32_t label_count, struct pt_groups *groups,
                      struct pt_error *err);

static inline struct pt_vec3 pt_surface_normal(const struct pt_surface *surface, uint32_t triangle)
{
    return surface->normals[surface->triangles[triangle]];
}

/* The corner's number in the mesh. */
static inline uint32_t pt_surface_corner(const struct pt_surface *surface, uint32_t corner)
{
    return 3 * surface->triangles[corner / 3] + corner % 3;
}

/* The vector from one corner to another of the same weight. */
static inline struct pt_vec3 pt_surface_span(const struct pt_surface *surface, uint32_t from,
                                             uint32_t to)
{
    const struct pt_mesh *mesh = surface->mesh;
    struct pt_vec3 a = mesh->positions[mesh->indices[pt_surface_corner(surface, from)]];
    struct pt_vec3 b = mesh->positions[mesh->indices[pt_surface_corner(surface, to)]];
    const double scale =
        surface->scale * (surface->weights ? surface->weights[surface->triangles[from / 3]] : 1);
    return (struct pt_vec3){(float)(((double)b.x - a.x) * scale),
                            (float)(((double)b.y - a.y) * scale),
                            (float)(((double)b.z - a.z) * scale)};
}

static inline struct pt_vec3 pt_surface_edge(const struct pt_surface *surface, uint32_t edge)
{
    return pt_surface_span(surface, edge, pt_corner_next(edge));
}

#endif
