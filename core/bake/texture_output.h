/* An output's surfaces on their way into one DDS or KTX2. */
#ifndef PT_BAKE_TEXTURE_OUTPUT_H
#define PT_BAKE_TEXTURE_OUTPUT_H

#include "bake/output.h"

/* `texture` has its levels, faces and layers. `first` is the largest surface; its data is not
 * looked at. */
bool pt_texture_output_begin(const struct pt_output *output, struct pt_arena *arena,
                             const struct pt_packing *first, struct pt_texture_file *texture,
                             struct pt_error *err);

/* Takes over the pixels' data, which must last as long as the arena. */
bool pt_texture_output_set(const struct pt_output *output, struct pt_arena *arena,
                           struct pt_texture_file *texture, int surface,
                           const struct pt_pixels *pixels, struct pt_error *err);

bool pt_texture_output_write(const struct pt_output *output, const struct pt_texture_file *texture,
                             const char *pattern, int frame, int udim, struct pt_error *err);

/* Warns of what the output's file cannot hold of the image. */
void pt_warn_of_lost_channels(const struct pt_output *output, const struct pt_image *image);

#endif
