/* Gives any triangle mesh a lightmap atlas. */
#ifndef PT_GEOMETRY_UNWRAP_H
#define PT_GEOMETRY_UNWRAP_H

#include "base/monitor.h"
#include "base/pool.h"
#include "geometry/mesh.h"

enum { PT_MAX_ATLASES = 1000 };

/* One of the places where a block is drawn. */
struct pt_unwrap_copy {
    double area; /* of its surface there, times the square of its weight */
    /* The result: its rectangle, or zeros if the block has no area. */
    struct pt_vec2 corner, extent;
    uint32_t atlas;
};

/* Triangles that are drawn several times. They are unwrapped once, into UVs from 0 to 1, and each
 * copy gets a rectangle of the atlas for those. They are whole parts of one group, and share no
 * vertex with any others. */
struct pt_unwrap_block {
    uint32_t first_triangle, triangle_count;
    struct pt_unwrap_copy *copies;
    uint32_t copy_count;
};

struct pt_unwrap_options {
    int width, height; /* of an atlas, in texels */
    /* If it is not 0, the length on the surface that a texel stands for. The size is then the
     * largest, and there are as many atlases as that takes, with each part or copy in one. */
    double texel_size;
    /* The least gap between two charts, in texels along either axis; half of it is kept at the
     * atlas's border. It is never less than 1, which keeps bilinear filtering within a chart. */
    int padding;
    /* Charts end where the mesh's normals jump, as a map in tangent space needs; unless that is in
     * more places than the atlas has room for. */
    bool cut_creases;
    /* For each triangle, a factor on its texels to a unit of length; may be NULL. */
    const float *weights;
    /* For each part, a number below `group_count`, or -1 to leave it out. Each group has atlases of
     * its own. NULL makes one of all. */
    const int32_t *groups;
    uint32_t group_count;
    const struct pt_unwrap_block *blocks;
    uint32_t block_count;
    struct pt_pool *pool;             /* may be NULL */
    const struct pt_monitor *monitor; /* may be NULL */
    struct pt_place place;            /* of its messages */
};

struct pt_unwrap_atlas {
    int width, height;
    uint32_t group;
};

struct pt_unwrap_result {
    uint32_t charts; /* with those of each copy */
    double coverage; /* the share of the atlases that triangles cover */
    int padding;     /* less than was asked for, with a warning, when the charts need the room */
    struct pt_unwrap_atlas *atlases; /* by group */
    uint32_t atlas_count;
    uint32_t *atlas_of; /* for each part that is in a group and in no block */
};

/* `out` has the triangles of `mesh` in order, its parts and its attributes, with vertices split at
 * seams. Its `uvs` are the atlas, and it has no tangents. `out` may be `mesh`.
 *
 * Charts are low in distortion, counter-clockwise, free of overlap and at least a texel across.
 * Those that are larger than the atlas, and cannot be cut, are squeezed to fit it.
 * A triangle with no area may get none in the atlas. The atlas does not depend on the number of
 * threads, nor, but for the rounding of the positions, on the mesh's scale or place.
 *
 * Positions must be finite and indices in range. A mesh with no area, or with more charts than the
 * atlas can hold, is PT_BAD_INPUT without a place. */
bool pt_unwrap(struct pt_arena *arena, const struct pt_mesh *mesh,
               const struct pt_unwrap_options *options, struct pt_mesh *out,
               struct pt_unwrap_result *result, struct pt_error *err);

#endif
