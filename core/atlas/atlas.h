/* The first step of a bake into a scene's texture space, as driver.h runs it: settling on its UVs.
 */
#ifndef PT_ATLAS_ATLAS_H
#define PT_ATLAS_ATLAS_H

#include "base/monitor.h"
#include "base/pool.h"
#include "graph/value.h"

enum { PT_MAX_UDIM_TILES = 100 };

/* In the order of PT_UNWRAP_CHOICES, which is for a parameter table. */
enum pt_unwrapping { PT_UNWRAP_AUTO, PT_UNWRAP_ALWAYS, PT_UNWRAP_NEVER };
#define PT_UNWRAP_CHOICES PT_CHOICES("auto", "always", "never")

struct pt_atlas_options {
    int width, height; /* of each tile, in texels */
    enum pt_unwrapping unwrap;
    int padding;          /* the gap between new charts, in texels */
    bool udim;            /* charts in other unit squares are tiles of their own; else they wrap */
    bool tangents;        /* the mesh gets those of its `uvs`, for maps in tangent space */
    struct pt_pool *pool; /* may be NULL */
    const struct pt_monitor *monitor; /* hears of new atlases and faulty UVs; may be NULL */
    struct pt_place place;            /* of those messages, and of errors */
};

/* The unit square whose lowest corner is (u, v). */
struct pt_tile {
    int u, v, udim;
};

/* An edge that is whole and smooth on the surface, and cut in the atlas. Side 0 runs from its first
 * vertex to its second, and side 1 lies along it. */
struct pt_seam {
    uint32_t vertices[2][2];
    uint32_t triangles[2];
};

struct pt_atlas {
    struct pt_mesh mesh; /* the scene's surface, with `uvs`, and traced to its primitives */
    int width, height;
    bool unwrapped; /* the UVs are new */
    bool wraps;     /* UVs leave the one tile, and come in again on the other side */
    int tile_count;
    struct pt_tile tiles[PT_MAX_UDIM_TILES]; /* by rising number */
    uint8_t *tile_of;                        /* for each triangle, an index into `tiles` */
    uint32_t *chart_of; /* for each triangle, a number shared by those that its UVs join it to */
    struct pt_seam *seams;
    uint32_t seam_count;
};

/* Judges the scene's UVs, and unwraps it if the options say so. The changes to the scene belong to
 * `arena`, and the atlas to `scratch`. A scene without area, or without UVs under PT_UNWRAP_NEVER,
 * is PT_BAD_INPUT. */
bool pt_atlas_make(struct pt_arena *arena, struct pt_arena *scratch, struct pt_scene *scene,
                   const struct pt_atlas_options *options, struct pt_atlas *atlas,
                   struct pt_error *err);

/* What can be baked, or be met by a ray: the flattened view's triangles that have an area. Their
 * order is the same in an atlas of the scene. */
bool pt_scene_surface(struct pt_arena *arena, const struct pt_scene *scene, struct pt_mesh *surface,
                      struct pt_error *err);

#endif
