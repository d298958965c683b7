/* The maps that are attached to a mesh, for its writers. */
#ifndef PT_BAKE_MAPS_H
#define PT_BAKE_MAPS_H

#include "bake/output.h"
#include "formats/glb_write.h"

/* Encodes the model's maps as 8-bit PNGs in `arena`. UDIM tiles, which glTF lacks, are left out
 * with a warning. */
bool pt_maps_embed(struct pt_output *output, struct pt_arena *arena, const struct pt_model *model,
                   struct pt_glb_options *options, struct pt_error *err);

/* Gives the path of a PNG of the map, relative to the output's own file, or NULL if the map is
 * absent. Unless another output writes one, it is written here, under the output's name with this
 * suffix. */
bool pt_map_link(struct pt_output *output, struct pt_arena *arena, const struct pt_image *map,
                 const char *suffix, int frame, const char **link, struct pt_error *err);

#endif
