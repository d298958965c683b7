/* Noticing an output in which nothing can be seen. */
#ifndef PT_BAKE_BLANK_H
#define PT_BAKE_BLANK_H

#include "bake/output.h"

/* Whether every number is 0. */
bool pt_pixels_are_blank(const struct pt_pixels *pixels);

/* After the last frame. The warning names the image that the blankness seems to come from. */
bool pt_warn_if_blank(const struct pt_output *output, struct pt_error *err);

#endif
