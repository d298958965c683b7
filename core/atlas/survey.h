/* What pt_atlas_make finds out about a mesh's UVs. Private to this folder. */
#ifndef PT_ATLAS_SURVEY_H
#define PT_ATLAS_SURVEY_H

#include "atlas/atlas.h"

/* Fills in `chart_of` and the seams, unless that is done. */
bool pt_atlas_find_charts(struct pt_arena *arena, struct pt_atlas *atlas,
                          const struct pt_scene_layout *layout, struct pt_error *err);

/* Fills in the tiles and `wraps`. `tiling` tells whether the UVs go far beyond a tile. */
bool pt_atlas_find_tiles(struct pt_arena *arena, struct pt_atlas *atlas,
                         const struct pt_atlas_options *options, bool *tiling,
                         struct pt_error *err);

struct pt_uv_verdict {
    bool unfit, overlapping;
    double shared_by_design; /* the share of the surface that overlaps as the options allow */
    char flaw[200];          /* goes on from "the mesh"; empty if there is none */
};

/* The tiles are filled in if the UVs are fit, or must be kept. */
bool pt_atlas_judge(struct pt_arena *arena, struct pt_atlas *atlas,
                    const struct pt_atlas_options *options, struct pt_uv_verdict *verdict,
                    struct pt_error *err);

/* Shares of the surface's area. */
struct pt_uv_faults {
    double stacked;   /* shares its texels with surface that is wound the same way in the atlas */
    double mirrored;  /* or with surface that is wound the other way */
    double unlike;    /* of those two, what shares with another material or at another scale */
    double collapsed; /* has next to no room in the atlas */
};

bool pt_atlas_find_faults(const struct pt_atlas *atlas, struct pt_uv_faults *faults,
                          struct pt_error *err);

#endif
