/* An acceleration structure on the GPU, for shaders that cast rays through atlas/trace.glsl. They
 * work in ray space, in which the first mesh is centred and has a diagonal of 1, so that no
 * tolerance depends on its size or place. */
#ifndef PT_ATLAS_ACCEL_H
#define PT_ATLAS_ACCEL_H

#include "geometry/bvh.h"
#include "geometry/mesh.h"
#include "gpu/pass.h"

/* How far above its triangle a ray starts, in ray space. */
#define PT_RAY_OFFSET 1.5e-5F

#define PT_LEAF_FOLDED 0x80000000U

struct pt_accel {
    const struct pt_mesh *meshes;
    int mesh_count;
    struct pt_vec3 centre;   /* of the first mesh, relative to its origin */
    float scale;             /* units of ray space to one of the mesh's */
    struct pt_box bounds;    /* of all the meshes, in ray space */
    uint32_t triangle_count; /* of all the meshes, which are numbered in order */
    uint32_t leaf_count;
    struct pt_bvh_leaf *pairs; /* the triangles of each leaf */
    /* For each triangle, a leaf that holds it, plus PT_LEAF_FOLDED if its partner there rises in
     * front of it. */
    uint32_t *leaf_of;
    struct pt_texture *nodes;
    struct pt_texture *leaves; /* for each, A and the ways from it to B, C and D */
    char defines[16];          /* for a pass that includes trace.glsl */
};

/* The first mesh must have some area, and the list must outlive the structure. Too many triangles,
 * or a mesh that is too far from the first for floats, is PT_BAD_INPUT without a place. */
bool pt_accel_build(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_mesh *meshes,
                    int mesh_count, struct pt_pool *pool, struct pt_accel *accel,
                    struct pt_error *err);

/* Three points for each triangle, in ray space. */
struct pt_vec3 *pt_accel_corners(struct pt_arena *arena, const struct pt_accel *accel,
                                 struct pt_error *err);

/* A `look_up` for a pass, with the structure as its context: it gives trace.glsl what that
 * declares. */
bool pt_accel_look_up(const void *accel, const char *name, struct pt_binding *found);

/* `position` is relative to the first mesh's origin. */
static inline struct pt_vec3 pt_accel_point(const struct pt_accel *accel, struct pt_vec3 position)
{
    return pt_scale(pt_sub(position, accel->centre), accel->scale);
}

/* A whole number below 2^29 as a float, exactly, for `accel_number` in trace.glsl. */
static inline float pt_accel_number(uint32_t number)
{
    union {
        uint32_t bits;
        float value;
    } pun = {number + 0x40000000U};
    return pun.value;
}

#endif
