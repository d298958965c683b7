/* What an asset's surfaces look like: materials with named maps, and the images behind those. */
#ifndef PT_SCENE_MATERIAL_H
#define PT_SCENE_MATERIAL_H

#include "base/vector.h"

#include <stddef.h>
#include <stdint.h>

/* As KHR_texture_transform has it, and so for UVs whose V points down. Zeros leave them alone. */
struct pt_uv_transform {
    int on;
    float offset[2], scale[2], rotation;
};

/* Takes and gives UVs whose V points up. */
struct pt_vec2 pt_uv_transform_apply(const struct pt_uv_transform *transform, struct pt_vec2 uv);

bool pt_uv_transform_equals(const struct pt_uv_transform *a, const struct pt_uv_transform *b);

struct pt_image;

/* Either a file's bytes, which are decoded only by whoever needs the texels, or a baked map. */
struct pt_scene_image {
    const char *name; /* for messages and files: a file's name without its folder, or a map's */
    const void *bytes;
    size_t size;
    const char *path;    /* of the file that the bytes are; NULL if they were inside the asset */
    const char *problem; /* why there are no bytes */
    bool unembeddable;   /* a glTF uses it in a way that is valid only while its type goes unsaid */
    const struct pt_image *baked; /* its texels on the GPU, which the scene never looks into */
    int channels;                 /* of that */
    const char *link;             /* while it is written: its path from the asset's new file */
};

enum pt_wrap { PT_WRAP_REPEAT, PT_WRAP_CLAMP, PT_WRAP_MIRROR };

enum { PT_ATLAS_UVS = -1 };

/* The names of the maps that proctex knows. A glTF's others are named after their keys. */
#define PT_MAP_COLOR "color"
#define PT_MAP_NORMAL "normal"
#define PT_MAP_OCCLUSION "occlusion"
#define PT_MAP_ROUGHNESS "roughness" /* in green, with metalness in blue */
#define PT_MAP_EMISSION "emission"
#define PT_MAP_TRANSMISSION "transmissionTexture"

bool pt_map_is_color(const char *name);

struct pt_map {
    const char *name;
    uint32_t image; /* of a baked map, that of the first atlas */
    int uv_set;     /* one of the mesh's own, or PT_ATLAS_UVS for a map that was baked */
    struct pt_uv_transform transform;
    enum pt_wrap wrap[2];
    bool nearest; /* it is magnified without filtering */
    float fading; /* 1 less a normal map's scale, or an occlusion map's strength */
};

enum pt_alpha_mode { PT_ALPHA_OPAQUE, PT_ALPHA_MASK, PT_ALPHA_BLEND };

/* As glTF's metallic-roughness model has it; colours are linear. */
struct pt_material {
    const char *name; /* may be NULL */
    bool double_sided, unlit;
    bool untextured; /* it has lost the file's maps, along with their UVs */
    float color[4], emission[3], metallic, roughness;
    enum pt_alpha_mode alpha_mode;
    float alpha_cutoff;
    float transmission; /* the share of light that passes through where it is not cut out */
    /* OBJ's and FBX's separate image of opacity, which no output carries. It has no name. */
    bool has_opacity_map;
    struct pt_map opacity_map;
    /* Of two with one name the later counts, so a baked map hides the file's. */
    struct pt_map *maps;
    uint32_t map_count;
};

/* White, rough and not metallic. */
struct pt_material pt_material_plain(const char *name);

/* NULL if it has none of that name. */
const struct pt_map *pt_material_map(const struct pt_material *material, const char *name);

/* Whether the file gave it such a map, be that hidden now or not. */
bool pt_material_had_map(const struct pt_material *material, const char *name);

bool pt_material_has_baked_map(const struct pt_material *material);
void pt_material_drop_baked_maps(struct pt_material *material);

#endif
