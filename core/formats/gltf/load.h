/* From a file to a document whose data is all there, and uncompressed. Private to this folder. */
#ifndef PT_FORMATS_GLTF_LOAD_H
#define PT_FORMATS_GLTF_LOAD_H

#include "formats/gltf/document.h"
#include "formats/read_options.h"

/* The file's bytes must last as long as the document. */
struct pt_gltf *pt_gltf_load(struct pt_arena *arena, const struct pt_file *file,
                             const struct pt_read_options *options, struct pt_error *err);

#endif
