/* The maps that come from the detail's materials, with their factors applied as glTF does. */
#include "atlas/mesh_maps/state.h"

static struct pt_vec4 times(struct pt_vec4 a, struct pt_vec4 b)
{
    return (struct pt_vec4){a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w};
}

/* A baked map holds the whole of its value. */
static struct pt_vec4 scaled(const struct pt_map *source, struct pt_vec4 value,
                             struct pt_vec4 factors)
{
    return source && source->uv_set == PT_ATLAS_UVS ? value : times(value, factors);
}

static struct pt_vec4 color_of(const struct pt_mesh_maps *maps, uint32_t texel,
                               const struct pt_material *material, const struct pt_map *source,
                               struct pt_vec4 value)
{
    const float *own = material->color;
    value = times(scaled(source, value, (struct pt_vec4){own[0], own[1], own[2], own[3]}),
                  pt_mesh_maps_vertex_color(maps, texel));
    value.w = material->alpha_mode == PT_ALPHA_OPAQUE ? 1 : value.w;
    return value;
}

static void fold_normal(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                        const struct pt_map *source, struct pt_vec4 value)
{
    const struct pt_tangent_frame frame = pt_raster_frame(&maps->projection.found, texel);
    const struct pt_vec3 bitangent = pt_scale(pt_cross(frame.normal, frame.tangent), frame.winding);
    const struct pt_vec3 slope =
        pt_add(pt_scale(frame.tangent, 2 * value.x - 1), pt_scale(bitangent, 2 * value.y - 1));
    pt_mesh_maps_put_normal(maps, map, texel,
                            pt_normalize(pt_add(pt_scale(slope, 1 - source->fading),
                                                pt_scale(frame.normal, 2 * value.z - 1))));
}

static void take(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                 const struct pt_piece *piece, const struct pt_map *source, struct pt_vec4 value)
{
    const struct pt_material *material = &maps->detail.materials[piece->material];
    const float *emission = material->emission;
    switch (map) {
    case PT_MESH_NORMAL:
    case PT_MESH_OBJECT_NORMAL:
        if (source)
            fold_normal(maps, map, texel, source, value);
        return;
    case PT_MESH_COLOR:
        value = color_of(maps, texel, material, source, value);
        break;
    case PT_MESH_OPACITY:
        value.x = color_of(maps, texel, material, source, value).w;
        if (material->alpha_mode == PT_ALPHA_MASK)
            value.x = value.x >= material->alpha_cutoff ? 1 : 0;
        break;
    case PT_MESH_ROUGHNESS:
        value =
            scaled(source, value, (struct pt_vec4){1, material->roughness, material->metallic, 1});
        value.x = 1;
        /* A grey one has no metal. */
        value.z *= source && maps->detail.images[source->image].channels == 1 ? 0 : 1;
        break;
    case PT_MESH_EMISSION:
        value = scaled(source, value, (struct pt_vec4){emission[0], emission[1], emission[2], 1});
        break;
    case PT_MESH_OCCLUSION:
        value.x += source ? source->fading * (1 - value.x) : 0;
        break;
    default:
        break;
    }
    pt_mesh_maps_put(maps, texel, value);
}

/* OBJ and FBX keep opacity in an image of its own. */
static void take_opacity(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                         const struct pt_piece *piece, const struct pt_map *source,
                         struct pt_vec4 value)
{
    const struct pt_material *material = &maps->detail.materials[piece->material];
    if (source)
        maps->canvas->planes[map == PT_MESH_COLOR ? 3 : 0][texel] = material->color[3] * value.w;
}

bool pt_mesh_maps_fill_look(struct pt_arena *scratch, struct pt_mesh_maps *maps,
                            enum pt_mesh_map map, struct pt_error *err)
{
    const char *name = map == PT_MESH_TEXTURE         ? maps->request->texture
                       : map == PT_MESH_OPACITY       ? PT_MAP_COLOR
                       : map == PT_MESH_OBJECT_NORMAL ? PT_MAP_NORMAL
                                                      : pt_mesh_map_name(map);
    const bool has_alpha =
        map == PT_MESH_OPACITY || (map == PT_MESH_COLOR && maps->canvas->channels == 4);
    bool apart = false;
    for (uint32_t i = 0; has_alpha && i < maps->detail.material_count; i++)
        apart |= maps->detail.materials[i].has_opacity_map;
    return pt_mesh_maps_sample(scratch, maps, name, map, take, err) &&
           (!apart || pt_mesh_maps_sample(scratch, maps, NULL, map, take_opacity, err));
}
