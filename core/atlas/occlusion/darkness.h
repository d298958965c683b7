/* Tells why much of a map is black, if it is. */
#ifndef PT_ATLAS_OCCLUSION_DARKNESS_H
#define PT_ATLAS_OCCLUSION_DARKNESS_H

#include "atlas/occlusion/method.h"

/* Start with zeros. All are counts of texels. */
struct pt_darkness {
    double texels, buried, black;
    double enclosed; /* black ones that look into a space of the size of a room */
};

bool pt_darkness_add(struct pt_darkness *darkness, const struct pt_ao_tile *tile,
                     const bool *buried, struct pt_error *err);

/* `room_reach` is a "max_distance" to suggest, and `parts` tells whether several objects shade each
 * other. */
void pt_darkness_tell(const struct pt_darkness *darkness, double room_reach, bool parts,
                      const struct pt_atlas_options *options);

#endif
