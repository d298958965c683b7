/* Loose material sliding over a height field. Every move is of whole grains from one texel to
 * another, so none is made or lost. */
#ifndef PT_NODES_SURFACES_SLIDE_H
#define PT_NODES_SURFACES_SLIDE_H

#include "gpu/readback.h"
#include "graph/node.h"

enum { PT_SLIDE_TILES = 16 }; /* across and down, as in shaders/surfaces/granular_tiles.glsl */

/* The rounds that the GPU is given ahead of the one whose outcome is read. */
enum { PT_SLIDE_LAG = 1 };

struct pt_slide {
    struct pt_pair surface, ground; /* R32F heights, in whole grains */

    /* The rest is slide.c's. */
    struct pt_node *node;
    struct pt_buffer *unrest;                      /* a word for each tile */
    struct pt_texture *awake;                      /* a bit for each tile of a row */
    struct pt_readback *reports[PT_SLIDE_LAG + 1]; /* of that, after the latest rounds */
    int tile_shift[2], tiles[2];
    uint32_t jumps; /* long ones, so far */
    bool backward;  /* the way that thin films go, which alternates */
};

/* The heights start as zeros. They have the node's size and its "edges". */
bool pt_slide_start(struct pt_slide *slide, struct pt_node *node, struct pt_error *err);

/* Slides until no loose material is steeper than `slope`, in heights to a texel. `*resting` is
 * false if that took too long. */
bool pt_slide_to_rest(struct pt_slide *slide, double slope, bool *resting, struct pt_error *err);

/* Lets the loose material diffuse. `amount` is the coefficient times the time, in square texels. */
bool pt_slide_creep(struct pt_slide *slide, double amount, struct pt_error *err);

#endif
