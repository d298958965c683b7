#include "formats/gltf/materials.h"

#include "scene/material.h"

#include <string.h>

static const struct pt_gltf_map_slot slots[] = {
    {.name = PT_MAP_COLOR, .key = "baseColorTexture", .in_surface = true},
    {.name = PT_MAP_ROUGHNESS, .key = "metallicRoughnessTexture", .in_surface = true},
    {.name = PT_MAP_NORMAL, .key = "normalTexture"},
    {.name = PT_MAP_OCCLUSION, .key = "occlusionTexture"},
    {.name = PT_MAP_EMISSION, .key = "emissiveTexture"},
};

const struct pt_gltf_map_slot *pt_gltf_map_slot(const char *name)
{
    for (size_t i = 0; i < PT_COUNT(slots); i++)
        if (!strcmp(slots[i].name, name))
            return &slots[i];
    return NULL;
}

const char *pt_gltf_map_name(const char *key)
{
    for (size_t i = 0; i < PT_COUNT(slots); i++)
        if (!strcmp(slots[i].key, key))
            return slots[i].name;
    /* That of KHR_materials_pbrSpecularGlossiness. */
    return !strcmp(key, "diffuseTexture") ? PT_MAP_COLOR : key;
}

bool pt_gltf_is_map(const struct pt_json *member)
{
    return member->key && strstr(member->key, "Texture") && pt_json_get(member, "index");
}
