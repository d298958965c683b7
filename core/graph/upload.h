/* From a file's pixels to an image on the GPU. */
#ifndef PT_GRAPH_UPLOAD_H
#define PT_GRAPH_UPLOAD_H

#include "formats/decoded.h"
#include "graph/value.h"

struct pt_texture *pt_pixels_upload(struct pt_gpu *gpu, struct pt_arena *arena,
                                    const struct pt_pixels *pixels, struct pt_error *err);

/* Colour gets straight alpha, and blocks are expanded. With `data`, the numbers stay as they are.
 */
bool pt_decoded_upload(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_decoded *decoded,
                       bool data, struct pt_image *image, struct pt_error *err);

#endif
