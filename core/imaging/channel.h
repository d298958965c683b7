/* One channel of an image, or its luminance. */
#ifndef PT_IMAGING_CHANNEL_H
#define PT_IMAGING_CHANNEL_H

#include "graph/node.h"

/* Fills port 0 with an image's luminance or one of its channels, as the grayscale node does.
 * `channel` is a PT_CHANNEL_ of filter.h, and the image has the node's size. */
bool pt_draw_channel(struct pt_node *node, const struct pt_image *image, int channel,
                     struct pt_error *err);

#endif
