/* Vertex animation textures, laid out as OpenVAT's are. A vertex has a column and a frame has a
 * row, from the top; vertices that do not fit across go on in further bands below. Vectors are in
 * Z-up axes: our (x, y, z) is stored as (x, -z, y). */
#ifndef PT_FORMATS_VAT_H
#define PT_FORMATS_VAT_H

#include "formats/mesh_clip.h"
#include "formats/pixels.h"

#include <stdio.h>

struct pt_vat {
    const struct pt_mesh_clip *clip;
    int width, height;
    struct pt_box range; /* the offsets from rest that 0 and 1 stand for, in Z-up axes */
};

/* With as few bands as `widest` allows. It needs only the clip's counts. A texture that would be
 * too tall is PT_BAD_INPUT without a place. */
bool pt_vat_lay_out(const struct pt_mesh_clip *clip, int widest, struct pt_vat *vat,
                    struct pt_error *err);

/* Finds the range, once the clip has all its frames. */
void pt_vat_measure(struct pt_vat *vat);

/* RGB of 8, 16 or 32 `bits`: the offsets within their range, or else the normals as n / 2 + 1 / 2.
 */
bool pt_vat_pixels(struct pt_arena *arena, const struct pt_vat *vat, bool normals, int bits,
                   struct pt_pixels *pixels, struct pt_error *err);

/* The rest mesh, with a second UV set that points at the centre of each vertex's first texel. */
bool pt_vat_mesh(struct pt_arena *arena, const struct pt_vat *vat, struct pt_mesh *mesh,
                 struct pt_error *err);

/* The JSON sidecar. The caller closes the file. */
bool pt_vat_write_info(FILE *file, const struct pt_vat *vat, struct pt_error *err);

#endif
