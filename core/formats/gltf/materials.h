/* Where a glTF's material keeps its maps. Private to this folder. */
#ifndef PT_FORMATS_GLTF_MATERIALS_H
#define PT_FORMATS_GLTF_MATERIALS_H

#include "formats/json/tree.h"

struct pt_gltf_map_slot {
    const char *name, *key;
    bool in_surface; /* under "pbrMetallicRoughness" */
};

/* NULL for a map that glTF itself does not have. */
const struct pt_gltf_map_slot *pt_gltf_map_slot(const char *name);

/* Our name for the map under a key; for that of an extension, the key itself. */
const char *pt_gltf_map_name(const char *key);

/* Whether a member of a material, at any depth, refers to a texture. */
bool pt_gltf_is_map(const struct pt_json *member);

#endif
