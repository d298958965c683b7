/* KHR_draco_mesh_compression. Private to this folder. */
#ifndef PT_FORMATS_GLTF_DRACO_H
#define PT_FORMATS_GLTF_DRACO_H

#include "formats/gltf/document.h"

/* Gives each compressed primitive plain accessors in place of the extension. */
bool pt_draco_decode_all(struct pt_gltf *gltf);

#endif
