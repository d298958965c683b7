/* Asks a shader about the surface under some texels, a batch at a time. */
#ifndef PT_ATLAS_RAY_QUERY_H
#define PT_ATLAS_RAY_QUERY_H

#include "atlas/accel.h"
#include "atlas/raster.h"
#include "graph/node.h"

/* Which side of a triangle its rays leave. */
enum pt_side { PT_SIDE_OF_NORMALS, PT_SIDE_FRONT, PT_SIDE_BACK };

/* A tile, and the occluders that rays from it meet. */
struct pt_tracer {
    struct pt_gpu *gpu;
    struct pt_pool *pool;
    const struct pt_monitor *monitor;
    const struct pt_accel *accel;
    bool in_accel;        /* the raster's view is the first of `accel` */
    const uint8_t *sides; /* for each triangle of that view's mesh, a pt_side; or NULL */
    bool inward;          /* rays go into the solid, and pass fronts */
    struct pt_raster raster;
    /* If that is a projection onto some detail, the raster of the mesh that has the UVs. */
    const struct pt_raster *projected_from;
    double before, after; /* the shares of the task that lie before and after the query under way */
};

static inline struct pt_tracer pt_tracer_of(const struct pt_graph *graph,
                                            const struct pt_accel *accel,
                                            const struct pt_raster *raster)
{
    return (struct pt_tracer){.gpu = graph->gpu,
                              .pool = graph->pool,
                              .monitor = graph->monitor,
                              .accel = accel,
                              .raster = *raster};
}

/* The raster that knows the texels' charts. */
static inline const struct pt_raster *pt_tracer_layout(const struct pt_tracer *tracer)
{
    return tracer->projected_from ? tracer->projected_from : &tracer->raster;
}

/* As shaders/atlas/ray_query.glsl reads it, in ray space. */
struct pt_ray_origin {
    struct pt_vec3 origin; /* just above the surface */
    float shifts;          /* the caller's two, by pt_ray_shifts */
    struct pt_vec3 normal;
    float root; /* of the tree that its rays go through, by pt_accel_number */
    struct pt_vec3 face;
    float leaf; /* one that no ray from here can meet, or -1, likewise */
};

/* Each is a share of 2^32, and keeps 14 bits. */
static inline float pt_ray_shifts(uint32_t x, uint32_t y)
{
    return pt_accel_number(x >> 18 | y >> 18 << 14);
}

struct pt_ray_batch {
    const struct pt_tracer *tracer;
    struct pt_texture *points, *targets[2];
    uint32_t count;
    bool two_points;
    double share_before, share; /* of the query, in earlier batches and in this one */
    const char *variant;        /* a name for pt_ray_batch_draw to define, which `draw` may set */
    int draws; /* so far; the first clears the targets, and the others add to them */
};

struct pt_ray_query {
    const uint32_t *texels;
    uint32_t count;
    uint32_t batch_size; /* 0 for one that suits rays */
    bool two_answers;    /* the shader has a second output */
    bool two_points;     /* or it uses that for a second point, as it does with TWO_POINTS */
    bool own_points;     /* `adjust` makes the whole of each */
    void *context;
    /* May change a texel's point. Optional, and called on any thread. */
    void (*adjust)(void *context, uint32_t texel, struct pt_ray_origin *point);
    /* Calls pt_ray_batch_draw once or more. After a walk was cut short it is called again with
     * `gently`, and should then ask less of each pass. */
    bool (*draw)(void *context, struct pt_ray_batch *batch, bool gently, struct pt_error *err);
    /* Is given the sums for each texel, on any thread. */
    void (*take)(void *context, uint32_t texel, const struct pt_vec4 answers[2]);
};

bool pt_ray_query_run(const struct pt_tracer *tracer, const struct pt_ray_query *query,
                      struct pt_error *err);

/* Runs a fragment shader over the batch, with all that ray_query.glsl and trace.glsl declare. */
bool pt_ray_batch_draw(struct pt_ray_batch *batch, const char *shader,
                       const struct pt_binding *bindings, struct pt_error *err);

/* Waits for the GPU, and reports that `share` of the batch is done. */
bool pt_ray_batch_progress(const struct pt_ray_batch *batch, const char *task, double share,
                           struct pt_error *err);

/* The surface at a covered texel, on the side that its rays leave. `turned`, unless NULL, tells
 * whether that is against its normals. */
struct pt_surface_point pt_tracer_point(const struct pt_tracer *tracer, uint32_t texel,
                                        bool *turned);

/* Of a covered texel, with no shifts. */
void pt_ray_origin_at(const struct pt_tracer *tracer, uint32_t texel, struct pt_ray_origin *point);

#endif
