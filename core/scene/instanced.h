/* A scene's surface for baking and for rays: the triangles that have an area, with normals, and
 * traced to their primitives. In a large scene a mesh that is drawn many times is there once. */
#ifndef PT_SCENE_INSTANCED_H
#define PT_SCENE_INSTANCED_H

#include "scene/layout.h"

/* From a shared mesh to the space around the scene's origin. */
struct pt_piece_frame {
    struct pt_transform points, normals;
    bool mirrored;
};

/* One primitive as one instance draws it. Those of an instance follow each other, and so do their
 * triangles. */
struct pt_piece {
    uint32_t first_triangle, triangle_count; /* of the view's mesh */
    uint32_t first_drawn;                    /* the triangles of the pieces before it */
    uint32_t instance, primitive, material;
    /* If it is not NULL, the triangles are shared, and this and the place's transform still apply.
     */
    const struct pt_piece_frame *frame;
    struct pt_atlas_place place; /* PT_NO_ATLAS unless it has texels of its own */
};

enum { PT_PIECE_STRIDE = 64 };

struct pt_instanced_view {
    const struct pt_scene *scene;
    struct pt_mesh mesh;
    struct pt_piece *pieces;
    uint32_t piece_count, drawn_count;
    uint32_t *piece_near; /* for every PT_PIECE_STRIDE drawn triangles, the piece of the first */
    bool shared;          /* some piece has a frame; else drawn triangles are those of the mesh */
};

/* Meshes are shared once that saves `least_saving` triangles. `layout` may be NULL. */
bool pt_scene_view(struct pt_arena *arena, const struct pt_scene *scene,
                   const struct pt_scene_layout *layout, size_t least_saving,
                   struct pt_instanced_view *view, struct pt_error *err);

/* For each part of the view's mesh, the first piece that draws it and has texels; or NULL. */
const struct pt_piece **pt_view_first_baked(struct pt_arena *arena,
                                            const struct pt_instanced_view *view,
                                            struct pt_error *err);

/* Of the instances that are marked, or of all if there are no marks. */
struct pt_box pt_view_bounds(const struct pt_instanced_view *view, const bool *marks);

static inline const struct pt_piece *pt_view_piece(const struct pt_instanced_view *view,
                                                   uint32_t drawn)
{
    const struct pt_piece *piece = &view->pieces[view->piece_near[drawn / PT_PIECE_STRIDE]];
    while (drawn - piece->first_drawn >= piece->triangle_count)
        piece++;
    return piece;
}

/* The number in the view's mesh of a triangle that the piece draws. */
static inline uint32_t pt_piece_triangle(const struct pt_piece *piece, uint32_t drawn)
{
    return drawn - piece->first_drawn + piece->first_triangle;
}

static inline struct pt_vec3 pt_piece_point(const struct pt_piece *piece, struct pt_vec3 point)
{
    double moved[3];
    if (!piece->frame)
        return point;
    pt_transform_point(&piece->frame->points, point, moved);
    return (struct pt_vec3){(float)moved[0], (float)moved[1], (float)moved[2]};
}

/* Of unit length, if it was. */
static inline struct pt_vec3 pt_piece_normal(const struct pt_piece *piece, struct pt_vec3 normal)
{
    return piece->frame ? pt_transform_direction(&piece->frame->normals, normal) : normal;
}

static inline struct pt_vec2 pt_piece_uv(const struct pt_piece *piece, struct pt_vec2 uv)
{
    return piece->frame ? pt_uv_transform_apply(&piece->place.transform, uv) : uv;
}

/* Of a triangle of the view's mesh, as the piece draws it. */
void pt_piece_corners(const struct pt_instanced_view *view, const struct pt_piece *piece,
                      uint32_t triangle, struct pt_vec3 corners[3]);
double pt_piece_area(const struct pt_instanced_view *view, const struct pt_piece *piece,
                     uint32_t triangle);

#endif
