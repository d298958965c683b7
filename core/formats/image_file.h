/* Reads an image in whichever format it turns out to be. */
#ifndef PT_FORMATS_IMAGE_FILE_H
#define PT_FORMATS_IMAGE_FILE_H

#include "base/file.h"
#include "formats/pixels.h"

/* PNG or JPEG, told by the first bytes and not by the name. Other formats are refused by name. */
bool pt_image_file_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                        struct pt_error *err);

#endif
