/* The mip levels of an image, or of one face of a cube map. Each is half as large as the one
 * before, rounded down, and each texel is the mean of the area that it covers, so odd sizes keep
 * the mean. */
#ifndef PT_BAKE_MIPS_H
#define PT_BAKE_MIPS_H

#include "graph/param.h"

enum { PT_CUBE_FACES = 6 };

enum { PT_MIPS_AUTO, PT_MIPS_UNIT, PT_MIPS_TOKSVIG, PT_MIPS_ROUGHNESS };

struct pt_mip_options {
    bool on;
    int levels, normals;
    float roughness, alpha_cutoff;
};

extern const struct pt_param pt_mip_params[];

/* Level 0 counts, so this is 1 if the options are off. */
int pt_mip_count(const struct pt_mip_options *options, int width, int height);

struct pt_mip_chain {
    struct pt_image level; /* ready to encode */
    /* The rest is the chain's. */
    struct pt_arena *arena;
    int normals;
    float cutoff;
    double coverage;      /* of level 0, at that */
    struct pt_image mean; /* the level, in the form that is averaged */
};

/* Gives level 0. `face` is ignored unless the image is a cube. The textures go with the arena. */
bool pt_mip_chain_start(struct pt_mip_chain *chain, struct pt_arena *arena,
                        const struct pt_mip_options *options, const struct pt_image *image,
                        int face, struct pt_error *err);

bool pt_mip_chain_next(struct pt_mip_chain *chain, struct pt_error *err);

#endif
