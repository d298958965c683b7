/* Builds a mesh with normals and vertex colours out of tubes and flat blades. */
#ifndef PT_NODES_CASCADES_SHAPES_H
#define PT_NODES_CASCADES_SHAPES_H

#include "geometry/mesh.h"

/* Start with a zeroed mesh. Its arrays grow in `arena`. */
struct pt_shapes {
    struct pt_arena *arena;
    struct pt_mesh mesh;
};

/* A cross-section of a tube. */
struct pt_ring {
    struct pt_vec3 centre;
    struct pt_vec3 up; /* where the first side lies; roughly across the tube */
    float radius;
    struct pt_vec4 color;
};

/* Through two or more rings. Its ends are open, so end rings are best made narrow. */
bool pt_shapes_tube(struct pt_shapes *shapes, const struct pt_ring *rings, int count, int sides,
                    struct pt_error *err);

/* A leaf or a wing: a fan of triangles about a point of its midrib. It has one side, toward
 * `along` x `across`. */
struct pt_blade {
    struct pt_vec3 base, along, across; /* the two axes carry its size */
    /* One edge from base to tip, in those axes; the other is its mirror image. The first and the
     * last point lie on the midrib. */
    const struct pt_vec2 *outline;
    int count;
    float fold; /* how far the edges rise, beside their distance from the midrib */
    struct pt_vec4 middle_color, edge_color;
};

bool pt_shapes_blade(struct pt_shapes *shapes, const struct pt_blade *blade, struct pt_error *err);

static inline struct pt_vec4 pt_color_times(const float color[4], float gain)
{
    return (struct pt_vec4){fminf(color[0] * gain, 1), fminf(color[1] * gain, 1),
                            fminf(color[2] * gain, 1), 1};
}

/* a x + b y */
static inline struct pt_vec3 pt_combine(struct pt_vec3 a, float x, struct pt_vec3 b, float y)
{
    return pt_add(pt_scale(a, x), pt_scale(b, y));
}

#endif
