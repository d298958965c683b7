/* Where an atlas's texels have gone. */
#ifndef PT_ATLAS_USAGE_H
#define PT_ATLAS_USAGE_H

#include "atlas/atlas.h"

/* Tells the options' monitor what each object gets, and warns of those that miss the `texel_size`.
 */
bool pt_atlas_tell_usage(const struct pt_atlas *atlas, const struct pt_atlas_options *options,
                         const char *node, struct pt_error *err);

#endif
