/* Ambient occlusion as the share of many directional lights that reach a point, each with a shadow
 * map (Pharr and Green, "Ambient Occlusion", GPU Gems, 2004). Lightmaps and renders both use it. */
#ifndef PT_SHADOWS_DOME_H
#define PT_SHADOWS_DOME_H

#include "base/vector.h"
#include "gpu/pass.h"

enum { PT_DOME_GROUP = 8 }; /* the lights that one pass gathers, as in shadows/dome.glsl */

/* Lights spread evenly over the sphere. */
struct pt_dome {
    int count;
    double turn;                      /* of all the lights about +Y, from 0 to 1 */
    bool sky_only;                    /* those below the horizon are dark */
    struct pt_box receivers, casters; /* a map covers the first, and its depth the second */
    float bias; /* how far a point is lifted off its surface, in texels of the map */
    /* An array of square depth maps. Light i has layer i modulo their number, which is either the
     * count or PT_DOME_GROUP. */
    struct pt_texture *maps;
    /* Clears a layer of the maps, and draws into it what casts shadows. `to_clip` is a
     * matrix, column by column; faces that are turned to the light are counter-clockwise. */
    bool (*draw)(void *context, const float to_clip[16], int layer, struct pt_error *err);
    void *context;
};

/* Draws the maps of the group of lights that starts at `first`. */
bool pt_dome_draw(const struct pt_dome *dome, int first, struct pt_error *err);

/* What shadows/dome.glsl needs to gather one group. */
struct pt_dome_group {
    struct pt_vec4 views[3 * PT_DOME_GROUP], lights[PT_DOME_GROUP];
    int first_layer;
};

struct pt_dome_group pt_dome_group(const struct pt_dome *dome, int first);

/* Among a pass's bindings. */
// clang-format off
#define PT_DOME(dome, group)                                               \
    PT_TEXTURE("dome_maps", (dome)->maps, PT_NEAREST),                     \
    PT_SET("dome_side", (dome)->maps->width),                              \
    PT_SET("dome_layers", (group)->first_layer, (dome)->maps->depth - 1),  \
    PT_SET("dome_sky_only", (dome)->sky_only),                             \
    PT_ARRAY("dome_views", &(group)->views->x, 12 * PT_DOME_GROUP),        \
    PT_ARRAY("dome_lights", &(group)->lights->x, 4 * PT_DOME_GROUP)
// clang-format on

#endif
