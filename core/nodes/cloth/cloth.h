/* The state of a `cloth` node. The sheet is simulated about its own `position`, where floats are
 * fine enough for a substep's tiny moves. Node (0, 0) is at the bottom left, as UVs are. */
#ifndef PT_NODES_CLOTH_CLOTH_H
#define PT_NODES_CLOTH_CLOTH_H

#include "nodes/particles/alarm.h"

enum { PT_MAX_ANCHORS = 8, PT_GUST_WAVES = 6 };

struct pt_anchor {
    bool on;
    float from[2], to[2];
    float shift[3], shift_time, sway[3], period;
};

struct pt_cloth {
    float extent[2];
    int resolution[2];
    float position[3], rotation[3];
    struct pt_list anchors, colliders;
    float stretch, shear, bend, damping, thickness;
    float gravity[3], wind[3], turbulence, eddy_size, drag, skin_drag;
    int substeps;

    /* Where the nodes are at the end of the last substep, and where they are headed in the next;
     * the second has in w their inverse mass, which is 0 for an anchor. */
    struct pt_texture *settled;
    struct pt_pair moving;
    struct pt_alarm alarm;
    struct pt_mesh mesh;
    struct pt_vec4 *texels;
};

/* What drives the sheet at one moment, as cloth/advance.comp takes it. */
struct pt_driving {
    float anchors[PT_MAX_ANCHORS][8];
    float gusts[PT_GUST_WAVES][8];
};

extern const struct pt_param pt_anchor_item;

/* `share` of the present step has passed. */
void pt_cloth_drive(const struct pt_node *node, double share, struct pt_driving *driving);

/* Makes the triangles and the UVs, and room for the rest. */
bool pt_cloth_mesh_start(struct pt_arena *arena, struct pt_cloth *cloth, struct pt_error *err);

/* Waits for the GPU, and brings the positions and normals up to date. */
bool pt_cloth_mesh_update(struct pt_cloth *cloth, struct pt_error *err);

#endif
