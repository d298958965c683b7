/* What a node is, and what it can call on. docs/architecture.md walks through adding one. */
#ifndef PT_GRAPH_NODE_H
#define PT_GRAPH_NODE_H

#include "base/file.h"
#include "base/monitor.h"
#include "base/pool.h"
#include "gpu/pass.h"
#include "graph/param.h"

enum { PT_MAX_PORTS = 16, PT_NEVER = -1 };

/* A table of ports ends with {0}. A port named "motion" also guides the blending of loops. */
struct pt_port {
    const char *name;
    enum pt_value_type type;
    const char *help;
};

/* Where the size of a node's images comes from. `prepare` may still change it. */
enum pt_sizing {
    PT_SIZE_OWN,   /* the node takes a "size", and else has the preset's */
    PT_SIZE_INPUT, /* that of the first image input in its table */
    PT_SIZE_OTHER, /* it has no images, or `prepare` decides */
};

struct pt_node_type {
    const char *name;
    const char *summary;     /* a few words */
    const char *description; /* a short paragraph for the reference, or NULL */
    const struct pt_param *params;
    const struct pt_port *ports;
    size_t state_size; /* of the struct that `params` describes */
    enum pt_sizing sizing;
    /* The bytes that it keeps for each texel of its size, at the least; 0 stands for one grey image
     * if it offers any. A node whose needs depend on more sets its `memory` in `prepare`. */
    int texel_bytes;

    /* Checks what the table cannot, and loads files. There is no GPU yet, and it may be called on
     * another thread. The nodes that it reads have been prepared. Optional. */
    bool (*prepare)(struct pt_node *node, struct pt_error *err);
    /* Sets up the state before any step. Optional. */
    bool (*start)(struct pt_node *node, struct pt_error *err);
    /* Advances the state; the clock and the inputs have already advanced. Only nodes with state. */
    bool (*step)(struct pt_node *node, struct pt_error *err);
    /* Fills in `node->values[port]`. It is called only when that value is wanted, and the node or
     * its inputs have changed since. */
    bool (*produce)(struct pt_node *node, int port, struct pt_error *err);
};

/* The bytes that a node or an output will need, on the CPU and the GPU together. It is an estimate
 * from below, so that a job which would fit is never refused. */
struct pt_memory {
    double kept;    /* until the job ends */
    double scratch; /* besides, while it works */
};

struct pt_clock {
    int64_t step; /* steps taken; during a step, that one included */
    double dt;    /* seconds that a step lasts */
    int steps_per_frame, frames;
    int64_t first_frame; /* the step at which frame 0 is taken; fixed before any node starts */
    int64_t period;      /* steps in the loop; 0 without one */
};

/* A file that a node has read, or would have. */
struct pt_dependency {
    const char *path;
    bool missing; /* it was wanted, and the node did without */
    struct pt_dependency *next;
};

/* What all the nodes of a job share. */
struct pt_graph {
    struct pt_node *nodes;
    int node_count;
    struct pt_node **order; /* each after those that it reads */
    struct pt_clock clock;
    struct pt_arena *arena;
    const struct pt_monitor *monitor;
    struct pt_pool *pool;          /* may be NULL */
    struct pt_gpu *gpu;            /* NULL until the graph starts */
    struct pt_gpu_counts in_steps; /* all of them together */
    struct pt_arena *gpu_arena;
    struct pt_dependency *dependencies;
    struct pt_texture *black; /* stands in for an input that was not given */
    uint64_t stamps;
};

struct pt_node {
    const struct pt_node_type *type;
    const char *name;
    struct pt_place place;
    void *state; /* zeroed, then filled from the table */
    struct pt_graph *graph;
    /* Owns all that the node makes. From `start` on it is another one, which may hold GPU objects.
     */
    struct pt_arena *arena;
    int size[2];
    bool picks_size; /* `produce` has changed that, and nodes with PT_SIZE_INPUT follow */
    uint32_t seed;   /* a hash of the preset's seed and the node's name */

    /* `prepare` may set these three. */
    bool animated;  /* the values change with time; true from the first if there is a `step` */
    int64_t settle; /* in a loop: the steps after which the values repeat exactly if the inputs do,
                     * or PT_NEVER, which is the default for an animated node */
    struct pt_memory memory; /* beyond its type's `texel_bytes` */

    struct pt_value values[PT_MAX_PORTS];
    bool wanted[PT_MAX_PORTS]; /* an output depends on the port */
    uint64_t changed;          /* grows whenever the node's state, time or inputs change */

    /* The rest is the graph's. */
    struct pt_input *inputs;
    struct pt_given *given;
    struct pt_track *tracks; /* see keys.h */
    struct pt_lone_scene *generated[PT_MAX_PORTS];
    uint64_t produced[PT_MAX_PORTS];
    int64_t seen_step;
    int64_t settle_with_inputs;
    bool used, varies;
};

/* Where the user set the parameter that fills `field`, or else where the node stands. */
struct pt_place pt_node_place(const struct pt_node *node, const void *field);
bool pt_node_given(const struct pt_node *node, const void *field);

static inline double pt_node_texels(const struct pt_node *node)
{
    return (double)node->size[0] * node->size[1];
}

/* The step within the loop, or without a loop the step itself. Driving that depends on this alone
 * makes a damped system loop exactly. */
int64_t pt_node_phase(const struct pt_node *node);

/* `rate` in cycles a second, or in a loop the nearest rate that makes whole cycles, at least one.
 */
double pt_node_loop_rate(const struct pt_node *node, double rate);

/* For `prepare`: reads the file that a PT_FILE field names, and notes it as a dependency. The name
 * "builtin:x" stands for presets/assets/x. */
bool pt_node_read(struct pt_node *node, const char *const *field, size_t limit,
                  struct pt_file *file, struct pt_error *err);

/* Always false. An error in that file which has no line of its own is moved to where the preset
 * names the file. */
bool pt_node_blame(const struct pt_node *node, const char *const *field, struct pt_error *err);

/* Notes a file that was read in some other way, or that was not `found`. */
bool pt_node_depend(struct pt_node *node, const char *path, bool found, struct pt_error *err);

/* Offers a mesh that the node has generated, as a scene that shares its arrays. */
bool pt_node_offer_mesh(struct pt_node *node, int port, const struct pt_mesh *mesh,
                        struct pt_error *err);

/* The texture of an image port: float, of the node's size, and made on the first call. */
struct pt_texture *pt_node_image(struct pt_node *node, int port, int channels,
                                 enum pt_image_kind kind, struct pt_error *err);

/* A texture, or two, of the node's size. */
struct pt_texture *pt_node_texture(struct pt_node *node, enum pt_format format,
                                   struct pt_error *err);
bool pt_node_pair(struct pt_node *node, enum pt_format format, struct pt_pair *pair,
                  struct pt_error *err);

/* Runs a pass whose shader may also declare, without their being bound:
 *   u_NAME        any number, vector, colour or choice of the node's table; u_GROUP_NAME in a group
 *   u_NAME        an image input, filtered linearly; it wraps if the node's "edges" is "wrap"
 *   u_has_NAME    whether an input or group was given
 *   u_ramp        the node's first ramp, through lib/ramp.glsl
 *   u_size, u_seed, u_step (the phase), u_dt, u_time (the phase in seconds), u_wrap */
bool pt_node_run(struct pt_node *node, const struct pt_pass *pass, struct pt_error *err);

/* pt_node_run with pt_node_image as the target. */
bool pt_node_draw(struct pt_node *node, int port, int channels, enum pt_image_kind kind,
                  const struct pt_pass *pass, struct pt_error *err);

#endif
