/* Casts some of the rays of each texel's own endless sequence. */
#ifndef PT_ATLAS_OCCLUSION_TRACE_H
#define PT_ATLAS_OCCLUSION_TRACE_H

#include "atlas/occlusion/method.h"

enum { PT_AO_DEFAULT_RAYS = 256 };

struct pt_ao_trace {
    int first, end;
    /* Count those that first meet a back face, at any distance; in x, those that meet a front
     * and a back together; and in y those that meet a front, with their distances in z. */
    bool backs;
    void *context;
    /* `sum` has the number of open rays in w, and the sum of their directions in x, y and z. Called
     * on any thread. */
    void (*take)(void *context, uint32_t texel, struct pt_vec4 sum);
};

bool pt_ao_trace(const struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count,
                 struct pt_ao_trace rays, struct pt_error *err);

/* Points anywhere on the surface, whose rays have no limit. */
struct pt_ao_probes {
    struct pt_texel *points;
    uint32_t count;
    int rays;
    bool backs, sky;
    const float *ground;   /* as in the lighting; NULL for none */
    struct pt_vec4 *means; /* the result: for each point, its `sum` over the rays */
};

/* Of the tracer's raster only the atlas is used. */
bool pt_ao_probe(struct pt_arena *arena, const struct pt_tracer *tracer,
                 struct pt_ao_probes *probes, struct pt_error *err);

/* Takes texels whose values are the means of `first` rays on to the means of `end`. */
bool pt_ao_add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                    int end, struct pt_error *err);

#endif
