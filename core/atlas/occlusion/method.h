/* What a way of measuring occlusion is given, and what it fills in. */
#ifndef PT_ATLAS_OCCLUSION_METHOD_H
#define PT_ATLAS_OCCLUSION_METHOD_H

#include "atlas/canvas.h"
#include "atlas/ray_query.h"

/* In ray space, nothing is as far away as this. */
#define PT_AO_UNLIMITED 1e8F

/* Below this a texel is black. */
#define PT_AO_BLACK 0.02F

/* Lengths and heights are in ray space. */
struct pt_ao_lighting {
    int samples; /* a texel's value is as good as this many directions; 0 leaves it to the method */
    float reach; /* of an occluder, or PT_AO_UNLIMITED */
    float falloff; /* an occluder at a share s of the reach counts (1 - s) to this power */
    float ground;  /* the height below which all is solid, or -PT_AO_UNLIMITED */
    float buried;  /* the share of back faces in view that makes a texel buried */
    bool sky;      /* no light comes from below the horizon */
    bool denoise;
    uint32_t seed;
};

/* One tile's bake. */
struct pt_ao_tile {
    struct pt_tracer tracer;
    struct pt_arena *scratch; /* cleared when the tile is done */
    struct pt_ao_lighting lighting;
    struct pt_canvas *ao;
    struct pt_canvas *bent; /* the mean of the open directions, of any length; NULL if unwanted */
    uint8_t *links;         /* NULL until pt_ao_link */
};

struct pt_ao_method {
    const char *name;
    /* Gives every covered texel its `ao`, and its `bent`. */
    bool (*bake)(struct pt_ao_tile *tile, struct pt_error *err);
};

extern const struct pt_ao_method pt_ao_rays, pt_ao_shadow_maps;

/* Whether shadow maps would be right for the tile, and quicker than rays. */
bool pt_ao_shadow_maps_suit(struct pt_ao_tile *tile, bool *suit, struct pt_error *err);

/* Marks the covered texels that lie inside something solid, once there is `ao`, but none in a chart
 * that is black all over. The marks belong to the tile's scratch. */
bool *pt_ao_find_buried(struct pt_ao_tile *tile, struct pt_error *err);

#endif
