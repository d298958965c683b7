/* What the files of this folder share during a bake. */
#ifndef PT_ATLAS_MESH_MAPS_STATE_H
#define PT_ATLAS_MESH_MAPS_STATE_H

#include "atlas/mesh_maps/bake.h"
#include "atlas/projection/projector.h"
#include "geometry/curvature.h"
#include "graph/scene_maps.h"

struct pt_mesh_maps {
    const struct pt_mesh_maps_request *request;
    struct pt_scene detail;
    struct pt_projector projector; /* without a detail it has the mesh's own surface, and no rays */
    struct pt_arena *trees;        /* what no map after the curvature needs */
    bool folds;                    /* a normal map of the detail's */
    float height_range, max_thickness, curvature_radius;
    struct pt_vec3 position_scale, position_offset;
    struct pt_curvature curvature;
    struct pt_vec3 *ids; /* for each piece of the detail, in sRGB */
    struct pt_decoded_images decoded;
    struct pt_map_loader loader;

    /* Of the tile at hand. */
    const struct pt_raster *raster;
    struct pt_projection projection;
    struct pt_canvas *canvas;
    /* A look is a material in one atlas. `by_look` has the found texels, and is NULL until needed.
     */
    uint32_t *by_look, *look_starts, *look_of; /* the last, for each piece of the detail */
    uint32_t look_count;
};

/* Fills the canvas with a map of the detail's shape, or with its IDs. */
bool pt_mesh_maps_fill_shape(struct pt_mesh_maps *maps, enum pt_mesh_map map, struct pt_error *err);

/* Stores a normal of the detail, in the space of one of the two normal maps. */
void pt_mesh_maps_put_normal(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                             struct pt_vec3 normal);

/* Fills it from the detail's materials. */
bool pt_mesh_maps_fill_look(struct pt_arena *scratch, struct pt_mesh_maps *maps,
                            enum pt_mesh_map map, struct pt_error *err);

/* A colour for each piece. It goes by the name, so that it stays when others come and go. */
struct pt_vec3 *pt_mesh_maps_ids(struct pt_arena *arena, const struct pt_instanced_view *view,
                                 enum pt_id_source source, struct pt_error *err);

/* Is given a texel's value, on any thread. Where there is no map to read, `source` is NULL and the
 * value white. */
typedef void pt_take_sample(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                            const struct pt_piece *piece, const struct pt_map *source,
                            struct pt_vec4 value);

/* Reads the detail's maps of that name under each texel that found it, filtered to its size.
 * Without a name, those are the opacity maps. */
bool pt_mesh_maps_sample(struct pt_arena *scratch, struct pt_mesh_maps *maps, const char *name,
                         enum pt_mesh_map map, pt_take_sample *take, struct pt_error *err);

static inline void pt_mesh_maps_put(const struct pt_mesh_maps *maps, uint32_t texel,
                                    struct pt_vec4 value)
{
    const float values[] = {value.x, value.y, value.z, value.w};
    for (int c = 0; c < PT_MIN(maps->canvas->channels, 4); c++)
        maps->canvas->planes[c][texel] = values[c];
}

/* White, if the detail has none. */
static inline struct pt_vec4 pt_mesh_maps_vertex_color(const struct pt_mesh_maps *maps,
                                                       uint32_t texel)
{
    const struct pt_vec4 *colors = maps->projector.detail.view.mesh.colors;
    return colors ? pt_raster_blend4(&maps->projection.found, texel, colors)
                  : (struct pt_vec4){1, 1, 1, 1};
}

#endif
