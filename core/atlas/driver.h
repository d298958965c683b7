/* The one way from a scene to its baked maps: atlas, raster, fill, pad, stitch and upload, for each
 * UDIM tile. A baker supplies only the values at the surface under each texel. */
#ifndef PT_ATLAS_DRIVER_H
#define PT_ATLAS_DRIVER_H

#include "atlas/canvas.h"
#include "graph/node.h"
#include "scene/edit.h"

enum { PT_MAX_BAKED_MAPS = 14 };

/* For the `seam_step` of a value from 0 to 1: a larger step across a seam is a wall that stands on
 * it. */
#define PT_SEAM_STEP 0.15F

/* Engines that store two channels cannot show a normal below the surface. */
#define PT_LEAST_NORMAL_HEIGHT 0.05F

struct pt_baker_map {
    int channels; /* 0 if it is not wanted */
    enum pt_image_kind kind;
    enum pt_canvas_range range;
    bool green_down; /* of normals, in the image; the scene's map has it up */
    bool dithered;
    bool mask; /* holes keep their values, and what lies beyond the padding is 0 */
    float
        seam_step; /* the largest that stitching closes; 0 in tangent space, which has its seams */
    const char *name; /* that the scene's materials get it under, or NULL */
};

struct pt_tile_bake {
    struct pt_raster raster;
    struct pt_arena *scratch;                      /* cleared when the tile is done */
    struct pt_canvas *canvases[PT_MAX_BAKED_MAPS]; /* NULL for a map that is not wanted */
    /* The baker may mark texels that have no value of their own, and take their neighbours'. */
    const bool *holes;
};

struct pt_baker {
    struct pt_baker_map maps[PT_MAX_BAKED_MAPS];
    int supersample; /* the points along each side of a texel; 0 counts as 1 */
    bool paints;     /* the first map goes into the vertex colours too */
    enum pt_paint paint;

    void *context;
    /* Runs while the atlas is being made, so `surface` has only what pt_atlas_survey gives. That
     * and `scratch` last until the bake ends. Optional. */
    bool (*begin)(void *context, const struct pt_atlas *surface, const struct pt_monitor *monitor,
                  struct pt_arena *scratch, struct pt_error *err);
    /* Gives each covered texel of each canvas its value. */
    bool (*shade)(void *context, struct pt_tile_bake *tile, struct pt_error *err);
    /* If there is this, `shade` gets no canvases, and this then fills one at a time, in the order
     * of the maps. That saves memory where they are many. */
    bool (*fill)(void *context, struct pt_tile_bake *tile, int map, struct pt_error *err);
    /* The first map's value at a corner of the atlas's mesh, which is then unshared, if the baker
     * knows that better than the map does. Optional. */
    float (*at_corner)(void *context, uint32_t corner);
};

/* What a node keeps of its latest bake. Start with zeros. */
struct pt_baked {
    struct pt_arena *arena; /* holds the rest */
    uint64_t changed;       /* the node's, at the time; 0 before the first */
    struct pt_scene scene;
    struct pt_image images[PT_MAX_BAKED_MAPS];
    bool unwrapped;
};

/* One bake, as a node asks for it. */
struct pt_atlas_job {
    struct pt_node *node;
    const struct pt_scene *scene;
    struct pt_atlas_options atlas; /* its monitor hears the notes and warnings */
    bool mesh_wanted;              /* an output depends on the node's "mesh" port */
    struct pt_baked *baked;
};

/* Frees the node's last bake, and fills in the rest of a job that has its node, scene and result,
 * and its options but for the size, pool, monitor and place. With a `texel_size` it has the size
 * too. */
bool pt_atlas_job_begin(struct pt_atlas_job *job, struct pt_error *err);

bool pt_atlas_bake(const struct pt_atlas_job *job, const struct pt_baker *baker,
                   struct pt_error *err);

#endif
