/* An acceleration structure on the GPU, for shaders that cast rays through atlas/trace.glsl. They
 * work in ray space, in which the first view is centred and has a diagonal of 1, so that no
 * tolerance depends on its size or place.
 *
 * Each set of casters has a tree. If views share their meshes, or the sets overlap a great deal,
 * those trees are over instances, and each mesh has one of its own. */
#ifndef PT_ATLAS_ACCEL_H
#define PT_ATLAS_ACCEL_H

#include "geometry/bvh.h"
#include "graph/node.h"
#include "scene/instanced.h"

#define PT_LEAF_FOLDED 0x80000000U

/* Which instances of the first view a ray can meet, by where it starts. Set s has `instances` from
 * `starts[s]` up to `starts[s + 1]`. All of the other views is in every set. */
struct pt_caster_sets {
    uint32_t count;
    uint32_t *starts, *instances;
    uint32_t *set_of; /* for each instance */
};

struct pt_accel_desc {
    const struct pt_instanced_view *views; /* the first has some area */
    int view_count;
    const struct pt_caster_sets *sets; /* NULL for one of everything */
    bool see_through;                  /* materials' alpha and transmission count */
    const struct pt_monitor *monitor;  /* hears of those; may be NULL */
    struct pt_place place;
};

/* For rays that start on a triangle of the first view's mesh. */
struct pt_ray_start {
    /* A leaf that holds it. With PT_LEAF_FOLDED its partner there rises in front of it, or the
     * leaf is not its own. */
    uint32_t leaf;
    float offset; /* how far above it they must start, unless it is shared */
};

struct pt_accel {
    struct pt_accel_desc desc;
    struct pt_vec3 centre; /* of the first view, relative to its origin */
    float scale;           /* units of ray space to one of the mesh's */
    float least_offset;    /* surfaces that are nearer than this count as one */
    struct pt_box bounds;  /* of all the casters, in ray space */
    struct pt_ray_start *starts;
    uint32_t *roots; /* of each set */
    uint32_t leaf_count;
    struct pt_bvh_leaf *pairs; /* the triangles of each leaf, in the mesh of their view */
    struct pt_texture *nodes;
    struct pt_texture *leaves;             /* for each, A and the ways from it to B, C and D */
    struct pt_texture *instances;          /* NULL if there is only one level */
    struct pt_texture *opacities, *alphas; /* NULL if all is opaque */
    bool see_through;                      /* some triangles let light pass, or are left out */
    char defines[48];                      /* for a pass that includes trace.glsl */
};

/* What the description points to must outlive the structure. Too many triangles, or a view that is
 * too far from the first for floats, is PT_BAD_INPUT without a place. */
bool pt_accel_build(const struct pt_graph *graph, struct pt_arena *arena,
                    const struct pt_accel_desc *desc, struct pt_accel *accel, struct pt_error *err);

/* Three points in ray space for each triangle of the first set. */
struct pt_vec3 *pt_accel_corners(struct pt_arena *arena, const struct pt_accel *accel,
                                 size_t *count, struct pt_error *err);

/* As `offset`, for a point on a shared triangle. */
float pt_accel_shared_offset(const struct pt_accel *accel, const struct pt_piece *piece,
                             uint32_t triangle);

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
