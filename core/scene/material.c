#include "scene/material.h"

#include <string.h>

struct pt_vec2 pt_uv_transform_apply(const struct pt_uv_transform *transform, struct pt_vec2 uv)
{
    if (!transform->on)
        return uv;
    double u = (double)uv.x * transform->scale[0], v = (1.0 - uv.y) * transform->scale[1];
    double angle = transform->rotation;
    double cosine = angle == 0 ? 1 : cos(angle), sine = angle == 0 ? 0 : sin(angle);
    return (struct pt_vec2){(float)(transform->offset[0] + cosine * u + sine * v),
                            (float)(1 - (transform->offset[1] - sine * u + cosine * v))};
}

bool pt_uv_transform_equals(const struct pt_uv_transform *a, const struct pt_uv_transform *b)
{
    bool same = a->on == b->on && a->rotation == b->rotation;
    for (int i = 0; i < 2; i++)
        same &= a->offset[i] == b->offset[i] && a->scale[i] == b->scale[i];
    return same;
}

struct pt_material pt_material_plain(const char *name)
{
    return (struct pt_material){
        .name = name, .color = {1, 1, 1, 1}, .roughness = 1, .alpha_cutoff = 0.5F};
}

const struct pt_map *pt_material_map(const struct pt_material *material, const char *name)
{
    for (uint32_t i = material->map_count; i-- > 0;)
        if (!strcmp(material->maps[i].name, name))
            return &material->maps[i];
    return NULL;
}

bool pt_material_had_map(const struct pt_material *material, const char *name)
{
    for (uint32_t i = 0; i < material->map_count; i++)
        if (material->maps[i].uv_set != PT_ATLAS_UVS && !strcmp(material->maps[i].name, name))
            return true;
    return false;
}

bool pt_material_has_baked_map(const struct pt_material *material)
{
    for (uint32_t i = 0; i < material->map_count; i++)
        if (material->maps[i].uv_set == PT_ATLAS_UVS)
            return true;
    return false;
}

/* They come last. */
void pt_material_drop_baked_maps(struct pt_material *material)
{
    while (pt_material_has_baked_map(material))
        material->map_count--;
}

bool pt_map_is_color(const char *name)
{
    return !strcmp(name, PT_MAP_COLOR) || !strcmp(name, PT_MAP_EMISSION);
}
