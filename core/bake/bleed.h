#ifndef PT_BAKE_BLEED_H
#define PT_BAKE_BLEED_H

#include "base/error.h"
#include "formats/pixels.h"

/* Gives each wholly transparent pixel the colour of the nearest one that is not, however far, so
 * that neither filtering nor mips bring in a dark fringe. The last channel is alpha. */
bool pt_bleed(struct pt_pixels *pixels, struct pt_error *err);

#endif
