/* An output that writes how its image moves, in place of the image. Each frame is written when the
 * next is known. */
#ifndef PT_BAKE_FLOW_OUTPUT_H
#define PT_BAKE_FLOW_OUTPUT_H

#include "bake/output.h"

/* Of the frames from 0 to one past the last. */
bool pt_flow_output_needs(const struct pt_output *output, int frame);

/* Takes each needed frame in order, and changes `image` to the motion of the one before. */
bool pt_flow_output_take(struct pt_output *output, int frame, struct pt_image *image,
                         struct pt_error *err);

/* After the last frame: warns if measured motion went past what the file can hold. */
void pt_warn_if_clipped(const struct pt_output *output);

#endif
