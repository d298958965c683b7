/* Asks a shader about a list of points on the surface, a batch at a time. */
#ifndef PT_NODES_AO_POINTS_H
#define PT_NODES_AO_POINTS_H

#include "nodes/ao/method.h"

/* As shaders/ao/points.glsl reads it, in the scene's space. */
struct pt_ao_point {
    struct pt_vec3 origin; /* just above the surface */
    float shift_x;
    struct pt_vec3 normal;
    float shift_y;
    struct pt_vec3 face;
    float leaf; /* one that holds its own triangle, by pt_scene_number */
};

struct pt_ao_batch {
    const struct pt_ao_tile *tile;
    struct pt_texture *points, *targets[2];
    uint32_t count;
    double share_before, share; /* of the query, in earlier batches and in this one */
    const char *variant;        /* a name for pt_ao_draw to define, which `draw` may set */
    int draws; /* so far; the first clears the targets, and the others add to them */
};

struct pt_ao_query {
    const uint32_t *items;
    uint32_t count;
    uint32_t batch_size; /* 0 for one that suits rays */
    bool two_answers;    /* the shader has a second output */
    void *context;
    /* The point for an item; NULL if items are texels. Called on any thread. */
    struct pt_ao_point (*describe)(const struct pt_ao_tile *tile, uint32_t item);
    /* Calls pt_ao_draw once or more. After a walk was cut short it is called again with `gently`,
     * and should then ask less of each pass. */
    bool (*draw)(void *context, struct pt_ao_batch *batch, bool gently, struct pt_error *err);
    /* Is given the sums for each item, in order. */
    void (*take)(void *context, uint32_t item, const struct pt_vec4 answers[2]);
};

bool pt_ao_ask(const struct pt_ao_tile *tile, const struct pt_ao_query *query,
               struct pt_error *err);

/* Runs a fragment shader over the batch, with all that points.glsl and trace.glsl declare. */
bool pt_ao_draw(struct pt_ao_batch *batch, const char *shader, const struct pt_binding *bindings,
                struct pt_error *err);

/* Waits for the GPU, and reports that `share` of the batch is done. */
bool pt_ao_progress(const struct pt_ao_batch *batch, const char *task, double share,
                    struct pt_error *err);

struct pt_ao_point pt_ao_texel_point(const struct pt_ao_tile *tile, uint32_t texel);

/* Some of the rays of each texel's own endless sequence. */
struct pt_ao_cast {
    int first, end;
    bool backs; /* count those that first meet a back face, at any distance */
    void *context;
    /* `sum` has the number of open rays in w, and the sum of their directions in x, y and z. */
    void (*take)(void *context, uint32_t texel, struct pt_vec4 sum);
};

bool pt_ao_cast(const struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count,
                struct pt_ao_cast cast, struct pt_error *err);

#endif
