#ifndef PT_NODES_MATERIALS_SEAM_H
#define PT_NODES_MATERIALS_SEAM_H

#include "graph/value.h"

/* Whether the step across either edge of the tiled image stands out among the steps between its
 * other rows or columns. Waits for the GPU. */
bool pt_has_seam(const struct pt_image *image, bool *seam, struct pt_error *err);

#endif
