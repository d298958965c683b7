/* What a document's extensions mean for a bake, and keeping its lists of them true. Private to this
 * folder. */
#ifndef PT_FORMATS_GLTF_EXTENSIONS_H
#define PT_FORMATS_GLTF_EXTENSIONS_H

#include "formats/gltf/document.h"

#define PT_GLTF_DRACO "KHR_draco_mesh_compression"
#define PT_GLTF_MESHOPT "EXT_meshopt_compression"
#define PT_GLTF_MESHOPT_2 "KHR_meshopt_compression"
#define PT_GLTF_QUANTIZATION "KHR_mesh_quantization"
#define PT_GLTF_INSTANCING "EXT_mesh_gpu_instancing"
#define PT_GLTF_UV_TRANSFORM "KHR_texture_transform"
#define PT_GLTF_VISIBILITY "KHR_node_visibility"
#define PT_GLTF_VARIANTS "KHR_materials_variants"
#define PT_GLTF_POINTER "KHR_animation_pointer"
#define PT_GLTF_LIGHTS "KHR_lights_punctual"
#define PT_GLTF_LOD "MSFT_lod"
#define PT_GLTF_MANIFOLD "EXT_mesh_manifold"

/* Sets `foreign`, and refuses a required extension that we do not know, unless it stands only where
 * it cannot move a triangle. */
bool pt_gltf_check_extensions(struct pt_gltf *gltf);

/* Whether any object within `value` has the extension. */
bool pt_gltf_has_extension(const struct pt_json *value, const char *name);

void pt_gltf_remove_extension(struct pt_json *object, const char *name);

/* Lists the extension as used and required. */
void pt_gltf_require(struct pt_gltf *gltf, const char *name);

/* Takes the extension off those lists, unless some object still has it. */
void pt_gltf_unlist(struct pt_gltf *gltf, const char *name);

#endif
