/* A scalar field sampled on a grid. Shaders read it through lib/volume.glsl. */
#ifndef PT_GRAPH_VOLUME_H
#define PT_GRAPH_VOLUME_H

#include "base/vector.h"
#include "graph/node.h"

enum { PT_MAX_VOLUME_SAMPLES = 1 << 28 }; /* a gibibyte of floats */

enum pt_volume_kind {
    PT_VOLUME_DENSITY,   /* positive is solid; it is no distance, and has no set scale */
    PT_VOLUME_OCCLUSION, /* 1 is open, 0 is enclosed */
    PT_VOLUME_WETNESS,   /* 0 is dry, 1 is soaked */
};

/* Some layers of a grid, as far as they hold anything. X runs fastest, then Z, then Y. */
struct pt_slab {
    int x, z, width, depth;
    struct pt_vec4 *cells;
};

/* What a gas has beyond its density. Its cells fill the box, and are cubes. */
struct pt_gas {
    struct pt_node *node;
    struct pt_box box;
    int flow_cells[3];
    /* Gives density, temperature and flame; or with `flow`, the velocity on its own grid. It waits
     * for the GPU. */
    bool (*read)(struct pt_node *node, struct pt_arena *arena, bool flow, int first_layer,
                 int layers, struct pt_slab *slab, struct pt_error *err);
};

/* A node offers it from `prepare` on, at first without its texture, so that readers can check its
 * kind and size themselves by it. */
struct pt_volume {
    struct pt_texture *texture; /* 3D and PT_R32F; its axes are the world's */
    enum pt_volume_kind kind;
    struct pt_box box; /* the outer samples lie on its faces */
    int samples[3];    /* within the box along each axis; at least 2 */
    /* Further samples that the texture holds below the box, and as many above it, so that gradients
     * agree where two stretches of one field meet. */
    int apron;
    const struct pt_gas *gas; /* if any, there is a texture only if another node reads it */
};

/* For `prepare`: checks the size of a volume that lacks only its texture, blaming the parameter
 * `resolution`; offers it on the port; and counts it in the node's memory if the port is wanted. */
bool pt_volume_offer(struct pt_node *node, int port, const struct pt_volume *volume,
                     const int *resolution, struct pt_error *err);

/* For `prepare`: the volume that an input will bring. */
static inline const struct pt_volume *pt_volume_offered(const struct pt_input *input)
{
    return input->node->values[input->port].volume;
}

/* The same, but one of another kind is refused. */
const struct pt_volume *pt_volume_expect(const struct pt_input *input, enum pt_volume_kind kind,
                                         struct pt_error *err);

/* One in the same box as another. A resolution of 0 stands for half the other's. */
struct pt_volume pt_volume_over(const struct pt_volume *other, enum pt_volume_kind kind,
                                const int resolution[3]);

/* The distance between samples along each axis. */
static inline struct pt_vec3 pt_volume_spacing(const struct pt_volume *volume)
{
    struct pt_vec3 extent = pt_sub(volume->box.high, volume->box.low);
    return (struct pt_vec3){extent.x / (float)(volume->samples[0] - 1),
                            extent.y / (float)(volume->samples[1] - 1),
                            extent.z / (float)(volume->samples[2] - 1)};
}

/* Among a pass's bindings, PT_VOLUME("rock", volume) fills `sampler3D u_rock` and
 * `Grid u_rock_grid`, and PT_GRID("rock", volume) the grid alone. */
// clang-format off
#define PT_GRID(key, v)                                                                      \
    PT_SET(key "_grid.low", (v)->box.low.x, (v)->box.low.y, (v)->box.low.z),                 \
    PT_SET(key "_grid.high", (v)->box.high.x, (v)->box.high.y, (v)->box.high.z),             \
    PT_SET(key "_grid.spacing", pt_volume_spacing(v).x, pt_volume_spacing(v).y,              \
           pt_volume_spacing(v).z),                                                          \
    PT_SET(key "_grid.samples", (v)->samples[0], (v)->samples[1], (v)->samples[2]),          \
    PT_SET(key "_grid.apron", 0, (v)->apron, 0)
#define PT_VOLUME(key, v) PT_TEXTURE(key, (v)->texture, PT_LINEAR), PT_GRID(key, v)
// clang-format on

#endif
