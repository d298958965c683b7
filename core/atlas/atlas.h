/* The first step of a bake into a scene's texture space, as driver.h runs it: settling on its UVs.
 */
#ifndef PT_ATLAS_ATLAS_H
#define PT_ATLAS_ATLAS_H

#include "graph/value.h"
#include "scene/instanced.h"

enum { PT_MAX_UDIM_TILES = 100 }; /* of one atlas */

/* In the order of PT_UNWRAP_CHOICES, which is for a parameter table. */
enum pt_unwrapping { PT_UNWRAP_AUTO, PT_UNWRAP_ALWAYS, PT_UNWRAP_NEVER };
#define PT_UNWRAP_CHOICES PT_CHOICES("auto", "always", "never")

struct pt_atlas_options {
    int width, height; /* of each tile, in texels */
    double texel_size; /* unless it is 0, it picks the tiles' sizes, and those are the largest */
    struct pt_scene_layout layout;
    enum pt_unwrapping unwrap;
    int padding;          /* the gap between new charts, in texels */
    bool udim;            /* charts in other unit squares are tiles of their own; else they wrap */
    bool tangents;        /* the mesh gets those of its `uvs`, for maps in tangent space */
    bool overlaps;        /* mirror images and copies of a part may share its texels */
    bool cut_creases;     /* new charts end at hard edges */
    bool may_split;       /* the node has an "atlas" that messages can point to */
    bool unshared;        /* the view has every triangle that is drawn, however many those are */
    struct pt_pool *pool; /* may be NULL */
    const struct pt_monitor *monitor; /* hears of new atlases and faulty UVs; may be NULL */
    struct pt_place place;            /* of those messages, and of errors */
};

/* One image's worth of one of the scene's atlases: the unit square whose lowest corner is (u, v).
 */
struct pt_tile {
    int u, v, udim;
    int32_t atlas;
    int width, height;
};

/* An edge that is whole and smooth on the surface, and cut in the atlas. Side 0 runs from its first
 * vertex to its second, and side 1 lies along it. */
struct pt_seam {
    uint32_t vertices[2][2];
    uint32_t triangles[2];
};

/* Triangles are those of the view's mesh, unless they are said to be drawn ones. */
struct pt_atlas {
    struct pt_instanced_view view; /* its mesh has `uvs` */
    struct pt_vec3 *faces;         /* each triangle's unit normal */
    bool unwrapped;                /* the UVs are new */
    bool overlaps;                 /* as the options allow */
    bool wraps; /* UVs leave their one tile, and come in again on the other side */
    int tile_count;
    struct pt_tile *tiles; /* by atlas, and then by rising number */
    int *first_tiles;      /* of each atlas, and then their count */
    uint8_t *udim_of;      /* for each triangle, which of its atlas's tiles it is in */
    uint32_t *chart_of;    /* for each triangle, a number shared by those that its UVs join it to */
    struct pt_seam *seams; /* by their first triangles */
    uint32_t seam_count;
};

/* Judges the scene's UVs, and unwraps it if the options say so. The changes to the scene belong to
 * `arena`, and the atlas to `scratch`. A scene without area, or without UVs under PT_UNWRAP_NEVER,
 * is PT_BAD_INPUT. */
bool pt_atlas_make(struct pt_arena *arena, struct pt_arena *scratch, struct pt_scene *scene,
                   const struct pt_atlas_options *options, struct pt_atlas *atlas,
                   struct pt_error *err);

/* Fills in just the view and the faces, which a bake's atlas will have in the same order. */
bool pt_atlas_survey(struct pt_arena *arena, const struct pt_scene *scene,
                     const struct pt_atlas_options *options, struct pt_atlas *atlas,
                     struct pt_error *err);

/* Instances share their meshes in a view once that saves this many triangles. Below that, rays are
 * quicker without, and seams between instances are stitched. */
enum { PT_LEAST_SHARED_TRIANGLES = 500000 };

// NOLINTBEGIN(bugprone-macro-parentheses)
#define PT_EACH_BAKED_PIECE(piece, view)                            \
    for (const struct pt_piece *piece = (view)->pieces;             \
         (piece) < (view)->pieces + (view)->piece_count; (piece)++) \
        if ((piece)->place.atlas != PT_NO_ATLAS)

#define PT_EACH_TRIANGLE(triangle, piece)             \
    for (uint32_t triangle = (piece)->first_triangle; \
         (triangle) < (piece)->first_triangle + (piece)->triangle_count; (triangle)++)
// NOLINTEND(bugprone-macro-parentheses)

/* Of a piece that is baked. */
static inline int pt_atlas_tile(const struct pt_atlas *atlas, const struct pt_piece *piece,
                                uint32_t triangle)
{
    return atlas->first_tiles[piece->place.atlas] + atlas->udim_of[triangle];
}

static inline struct pt_vec2 pt_atlas_uv(const struct pt_atlas *atlas, const struct pt_piece *piece,
                                         size_t corner)
{
    return pt_piece_uv(piece, atlas->view.mesh.uvs[atlas->view.mesh.indices[corner]]);
}

/* In unit squares. */
double pt_atlas_uv_area(const struct pt_atlas *atlas, const struct pt_piece *piece,
                        uint32_t triangle);

#endif
