/* The state of a `waterfall` node. */
#ifndef PT_NODES_CASCADES_STATE_H
#define PT_NODES_CASCADES_STATE_H

#include "graph/particles.h"
#include "graph/volume.h"
#include "render/context.h"

enum { PT_MAX_SPRINGS = 64 };

/* As in cascades/slots.glsl, where 0 is an empty slot. */
enum pt_water_kind {
    PT_WATER_SPRING = 1,
    PT_WATER_FALLING,
    PT_WATER_SLIDING,
    PT_WATER_SPRAY,
    PT_WATER_MIST,
};

/* The ports. Those of the particles follow, in the order of their kinds. */
enum {
    PT_WATERFALL_OVERLAY,
    PT_WATERFALL_WETNESS,
    PT_WATERFALL_DROPS,
    PT_WATERFALL_SHEET,
    PT_WATERFALL_PARTICLES,
};

struct pt_waterfall {
    struct pt_input input, occlusion;
    int springs, resolution[3];
    float height_range[2], azimuth, arc, interval, duration;
    float rate, width, speed, lifetime;
    float gravity, drag, friction, cling, turbulence, wind[3], spray, mist;
    float soak, drying_time;
    float radius, color[4], opacity, glints;

    int births, drop_count; /* slots that are offered in a step, and in the whole ring */
    int slot_count;         /* the springs, the drops and their puffs */
    int next_born;          /* the first of the next step's, and so the oldest */
    int64_t generations[PT_MAX_SPRINGS];                         /* places that each has had */
    struct pt_texture *positions, *velocities, *poses, *natures; /* see cascades/slots.glsl */
    struct pt_texture *splashes;
    struct pt_buffer *outcome;
    bool warned;
    bool unchecked; /* a spring has moved since `outcome` was read */
    struct pt_volume wetness;
    struct pt_particles kinds[PT_WATER_MIST + 1];
    struct pt_texture *drops, *sheet;
    struct pt_overlay overlay;
};

/* Among a pass's bindings, fills cascades/slots.glsl, cascades/ground.glsl and the state. */
// clang-format off
#define PT_WATERFALL(w)                                    \
    PT_TEXTURE("positions", (w)->positions, PT_NEAREST),   \
    PT_TEXTURE("velocities", (w)->velocities, PT_NEAREST), \
    PT_TEXTURE("poses", (w)->poses, PT_NEAREST),           \
    PT_TEXTURE("natures", (w)->natures, PT_NEAREST),       \
    PT_SET("drop_count", (w)->drop_count), PT_VOLUME("rock", (w)->input.value.volume)
// clang-format on

#endif
