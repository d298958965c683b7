/* Makes ready the images that a scene's file will need. Of the asset's own, only those that prove
 * to be images are passed on; the others are listed as lost. Afterwards the scene's materials and
 * images are the export's own, and need nothing on the GPU. */
#ifndef PT_BAKE_MAPS_H
#define PT_BAKE_MAPS_H

#include "bake/export.h"

/* Gives each baked map the bytes of an 8-bit PNG. UDIM tiles, which glTF lacks, are left out with a
 * warning, and an `unembeddable` image is linked. */
bool pt_maps_embed(struct pt_export *export, struct pt_error *err);

/* Gives each image a `link`. That of a baked map names the PNG that another output writes of it, if
 * one does. Otherwise the image is written here, under the output's name with its own after it. */
bool pt_maps_link(struct pt_export *export, bool takes_tiles, struct pt_error *err);

#endif
