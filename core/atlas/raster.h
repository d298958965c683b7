/* The surface under each texel of a tile. Texels are numbered along rows, from the top left. */
#ifndef PT_ATLAS_RASTER_H
#define PT_ATLAS_RASTER_H

#include "atlas/atlas.h"

/* A texel's coverage. Between the two, triangles meet the texel but miss its centre. */
enum { PT_UNCOVERED = 0, PT_CENTRE_COVERED = 255 };

/* `covered` goes by squares of this side, along rows of them. */
enum { PT_RASTER_BLOCK = 16 };

struct pt_texel {
    uint32_t triangle;   /* a drawn one */
    float second, third; /* the weights of those two corners */
};

/* A point keeps this share of its triangle from each edge, where a wall may stand. */
static inline struct pt_texel pt_texel_inside(uint32_t triangle, double second, double third)
{
    const double clearance = 1e-4;
    second = PT_CLAMP(second, clearance, 1 - 2 * clearance);
    third = PT_CLAMP(third, clearance, 1 - clearance - second);
    return (struct pt_texel){triangle, (float)second, (float)third};
}

struct pt_raster {
    const struct pt_atlas *atlas;
    const struct pt_tile *tile;
    int width, height;
    uint8_t *coverage;
    struct pt_texel *texels; /* meaningless where uncovered */
    uint32_t *covered;       /* the numbers of the other texels, with near ones close together */
    uint32_t covered_count;
};

/* Every texel that a triangle meets is covered, however thin the triangle. It stands for the point
 * under its centre if there is one, and else for the middle of the largest piece in it. Of stacked
 * triangles the first counts; but if the atlas has overlaps, a mirrored one comes last. The raster
 * has `scale` texels along each side of one of the atlas. */
bool pt_raster_make(struct pt_arena *arena, const struct pt_atlas *atlas, int tile, int scale,
                    struct pt_pool *pool, struct pt_raster *raster, struct pt_error *err);

/* A texel's triangle in the view's mesh, and what draws it. */
struct pt_texel_source {
    const struct pt_piece *piece; /* NULL unless the triangle is a shared one */
    uint32_t triangle;
    const uint32_t *corners;
};

static inline struct pt_texel_source pt_texel_source(const struct pt_atlas *atlas,
                                                     struct pt_texel at)
{
    const struct pt_piece *piece =
        atlas->view.shared ? pt_view_piece(&atlas->view, at.triangle) : NULL;
    const uint32_t triangle = piece ? pt_piece_triangle(piece, at.triangle) : at.triangle;
    return (struct pt_texel_source){piece && piece->frame ? piece : NULL, triangle,
                                    atlas->view.mesh.indices + 3 * (size_t)triangle};
}

/* Of a vector to each vertex. */
static inline struct pt_vec3 pt_texel_blend(struct pt_texel at, const uint32_t corners[3],
                                            const struct pt_vec3 *values)
{
    struct pt_vec3 first = values[corners[0]];
    return pt_add(first, pt_add(pt_scale(pt_sub(values[corners[1]], first), at.second),
                                pt_scale(pt_sub(values[corners[2]], first), at.third)));
}

struct pt_surface_point {
    struct pt_vec3 position; /* relative to the mesh's origin */
    struct pt_vec3 normal;   /* smooth, and of unit length */
    struct pt_vec3 face;     /* the triangle's own, turned to the side of `normal` */
    bool behind;             /* that is its back, by its winding */
};

/* The surface at a covered texel. */
__attribute__((always_inline)) static inline struct pt_surface_point
pt_raster_point(const struct pt_raster *raster, uint32_t texel)
{
    const struct pt_mesh *mesh = &raster->atlas->view.mesh;
    const struct pt_texel at = raster->texels[texel];
    const struct pt_texel_source source = pt_texel_source(raster->atlas, at);
    struct pt_vec3 face = raster->atlas->faces[source.triangle];
    struct pt_vec3 normal = pt_texel_blend(at, source.corners, mesh->normals);
    struct pt_vec3 position = pt_texel_blend(at, source.corners, mesh->positions);
    float square = pt_dot(normal, normal);
    normal = square > 1e-12F ? pt_scale(normal, 1 / sqrtf(square)) : face;
    if (source.piece) {
        position = pt_piece_point(source.piece, position);
        normal = pt_piece_normal(source.piece, normal);
        face = pt_piece_normal(source.piece, face);
    }
    const bool behind = pt_dot(face, normal) < 0;
    return (struct pt_surface_point){position, normal, behind ? pt_scale(face, -1) : face, behind};
}

/* These two are for a raster whose view shares no meshes. */
static inline struct pt_vec4 pt_raster_blend4(const struct pt_raster *raster, uint32_t texel,
                                              const struct pt_vec4 *values)
{
    const struct pt_texel at = raster->texels[texel];
    const uint32_t *corners = raster->atlas->view.mesh.indices + 3 * (size_t)at.triangle;
    const float weights[] = {1 - at.second - at.third, at.second, at.third};
    struct pt_vec4 sum = {0};
    for (int i = 0; i < 3; i++) {
        const struct pt_vec4 value = values[corners[i]];
        sum = (struct pt_vec4){sum.x + weights[i] * value.x, sum.y + weights[i] * value.y,
                               sum.z + weights[i] * value.z, sum.w + weights[i] * value.w};
    }
    return sum;
}

static inline struct pt_vec3 pt_raster_position(const struct pt_raster *raster, uint32_t texel)
{
    const struct pt_mesh *mesh = &raster->atlas->view.mesh;
    const struct pt_texel at = raster->texels[texel];
    return pt_texel_blend(at, mesh->indices + 3 * (size_t)at.triangle, mesh->positions);
}

/* MikkTSpace's frame at a covered texel, blended and not made unit. The atlas must have tangents.
 */
struct pt_tangent_frame {
    struct pt_vec3 tangent, normal;
    float winding;
};

struct pt_tangent_frame pt_raster_frame(const struct pt_raster *raster, uint32_t texel);

/* The direction of `vector` in the tangent space of a covered texel. The atlas must have tangents.
 */
struct pt_vec3 pt_raster_to_tangent(const struct pt_raster *raster, uint32_t texel,
                                    struct pt_vec3 vector);

#endif
