/* Buffer views that EXT_meshopt_compression or KHR_meshopt_compression has packed. Private to this
 * folder. */
#ifndef PT_FORMATS_GLTF_MESHOPT_H
#define PT_FORMATS_GLTF_MESHOPT_H

#include "formats/gltf/document.h"

/* False in a build without meshoptimizer. */
bool pt_meshopt_available(void);

/* Replaces the view's packed bytes by what they hold. `extension` is the object that describes
 * them. */
bool pt_meshopt_decode(struct pt_gltf *gltf, const struct pt_json *extension,
                       struct pt_gltf_view *view);

/* What the second extension adds, and the meshoptimizer of Debian 12 cannot do: version 1 of the
 * stream of attributes, and the colour filter. The stride is a multiple of 4, up to 256. */
enum { PT_MESHOPT_VERSION_1 = 0xa1 };
bool pt_meshopt_decode_version_1(uint8_t *out, size_t count, size_t stride, const uint8_t *bytes,
                                 size_t size);
void pt_meshopt_decode_colors(uint8_t *elements, size_t count, size_t stride);

#endif
