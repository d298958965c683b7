/* The state of a `cloth` node. The sheet is simulated about its own `position`, where floats are
 * fine enough for a substep's tiny moves. Node (0, 0) is at the bottom left, as UVs are. */
#ifndef PT_NODES_CLOTH_STATE_H
#define PT_NODES_CLOTH_STATE_H

#include "physics/alarm.h"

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

#endif
