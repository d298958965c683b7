/* A glTF's images and materials as ours. The bake does not depend on them, so what is malformed
 * here is passed over, and stays in the document as it is. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/materials.h"
#include "formats/gltf/reader.h"
#include "formats/gltf/uri.h"
#include "formats/image_file.h"

#include <string.h>

static bool read_image(struct pt_gltf_reader *reader, int32_t index, struct pt_scene_image *image)
{
    struct pt_gltf *gltf = reader->gltf;
    struct pt_arena *arena = gltf->edit.arena;
    struct pt_error *err = gltf->edit.err;
    const struct pt_json *item = gltf->items[PT_GLTF_IMAGES][index];
    const char *uri = pt_json_text(item, "uri"), *name = pt_json_text(item, "name");
    if (uri && pt_uri_kind(uri) == PT_URI_FILE) {
        const char *path = pt_uri_path(arena, gltf->path, uri, err);
        return path && pt_read_texture(arena, reader->options, path, image, err);
    }
    image->name = name && *name ? name : pt_format(arena, err, "image%d", index);
    const int32_t view = pt_gltf_peek(gltf, pt_json_get(item, "bufferView"), PT_GLTF_VIEWS);
    struct pt_file data;
    if (uri && pt_uri_kind(uri) == PT_URI_REMOTE) {
        image->name = uri;
        image->problem = "it is not a file, and proctex fetches nothing";
    } else if (uri && pt_uri_data(arena, uri, &data, err)) {
        image->bytes = data.data;
        image->size = data.size;
    } else if (uri && err->status != PT_BAD_INPUT) {
        return false;
    } else if (!uri && view >= 0) {
        image->bytes = gltf->views[view].bytes;
        image->size = gltf->views[view].size;
        gltf->views[view].used_once = true;
    } else {
        image->problem = "it has no data that can be read";
    }
    return image->name != NULL;
}

static float number_of(const struct pt_json *value, float otherwise)
{
    bool sound = value && value->type == PT_JSON_NUMBER && fabs(value->number) < 1e30;
    return sound ? (float)value->number : otherwise;
}

static float member_of(const struct pt_json *object, const char *key, float otherwise)
{
    return number_of(pt_json_get(object, key), otherwise);
}

static void read_floats(const struct pt_json *object, const char *key, float *floats, int count)
{
    const struct pt_json *item = pt_json_first(pt_json_get(object, key), PT_JSON_ARRAY);
    for (int i = 0; item && i < count; i++, item = item->next)
        floats[i] = number_of(item, floats[i]);
}

static struct pt_uv_transform read_transform(const struct pt_json *given)
{
    struct pt_uv_transform transform = {.scale = {1, 1},
                                        .rotation = member_of(given, "rotation", 0)};
    read_floats(given, "offset", transform.offset, 2);
    read_floats(given, "scale", transform.scale, 2);
    transform.on = transform.rotation != 0 || transform.offset[0] != 0 ||
                   transform.offset[1] != 0 || transform.scale[0] != 1 || transform.scale[1] != 1;
    return transform.on ? transform : (struct pt_uv_transform){0};
}

/* glTF allows only PNG and JPEG here, but engines such as Bevy take others too. */
static void check_source(const struct pt_gltf *gltf, const struct pt_json *texture,
                         struct pt_scene_image *images)
{
    const int32_t source = pt_gltf_peek(gltf, pt_json_get(texture, "source"), PT_GLTF_IMAGES);
    if (source < 0 || !images[source].path || !images[source].bytes)
        return;
    const struct pt_image_type *type = pt_image_type_of(images[source].bytes, images[source].size);
    images[source].unembeddable =
        type && !type->core && !pt_json_get(gltf->items[PT_GLTF_IMAGES][source], "mimeType");
}

/* A texture's own image is the one that every viewer can read; an extension may bring another. */
static int32_t image_of(const struct pt_gltf *gltf, const struct pt_json *texture)
{
    int32_t image = pt_gltf_peek(gltf, pt_json_get(texture, "source"), PT_GLTF_IMAGES);
    PT_EACH_MEMBER (extension, pt_json_get(texture, "extensions"))
        if (image < 0)
            image = pt_gltf_peek(gltf, pt_json_get(extension, "source"), PT_GLTF_IMAGES);
    return image;
}

static bool add_map(struct pt_gltf *gltf, const struct pt_json *info, struct pt_material *material)
{
    const struct pt_json *texture = pt_gltf_item(
        gltf, PT_GLTF_TEXTURES, pt_gltf_peek(gltf, pt_json_get(info, "index"), PT_GLTF_TEXTURES));
    const struct pt_json *sampler =
        pt_gltf_item(gltf, PT_GLTF_SAMPLERS,
                     pt_gltf_peek(gltf, pt_json_get(texture, "sampler"), PT_GLTF_SAMPLERS));
    const struct pt_json *transform = pt_gltf_extension(info, PT_GLTF_UV_TRANSFORM);
    const float set = member_of(transform, "texCoord", member_of(info, "texCoord", 0));
    const int32_t image = image_of(gltf, texture);
    if (image < 0 || set < 0 || set >= PT_MAX_UV_SETS)
        return true;
    struct pt_map map = {.name = pt_gltf_map_name(info->key),
                         .image = image,
                         .uv_set = (int)set,
                         .transform = read_transform(transform),
                         .fading = 1 - member_of(info, "scale", member_of(info, "strength", 1)),
                         .nearest = member_of(sampler, "magFilter", 0) == PT_GLTF_NEAREST};
    for (int axis = 0; axis < 2; axis++) {
        float wrap = member_of(sampler, axis ? "wrapT" : "wrapS", 0);
        map.wrap[axis] = wrap == PT_GLTF_CLAMP    ? PT_WRAP_CLAMP
                         : wrap == PT_GLTF_MIRROR ? PT_WRAP_MIRROR
                                                  : PT_WRAP_REPEAT;
    }
    if (!PT_RESERVE(gltf->edit.arena, material->maps, material->map_count + 1, gltf->edit.err))
        return false;
    material->maps[material->map_count++] = map;
    return true;
}

static bool add_maps(struct pt_gltf *gltf, const struct pt_json *object,
                     struct pt_material *material)
{
    PT_EACH_MEMBER (member, object) {
        bool ok = pt_gltf_is_map(member)
                      ? add_map(gltf, member, material)
                      : !strcmp(member->key, "extras") || add_maps(gltf, member, material);
        if (!ok)
            return false;
    }
    return true;
}

static bool read_material(struct pt_gltf *gltf, const struct pt_json *item,
                          struct pt_material *material)
{
    const struct pt_json *surface = pt_json_get(item, "pbrMetallicRoughness");
    const char *alpha = pt_json_text(item, "alphaMode");
    *material = pt_material_plain(pt_json_text(item, "name"));
    read_floats(surface, "baseColorFactor", material->color, 4);
    read_floats(pt_gltf_extension(item, "KHR_materials_pbrSpecularGlossiness"), "diffuseFactor",
                material->color, 4);
    read_floats(item, "emissiveFactor", material->emission, 3);
    material->metallic = member_of(surface, "metallicFactor", 1);
    material->roughness = member_of(surface, "roughnessFactor", 1);
    material->alpha_cutoff = member_of(item, "alphaCutoff", 0.5F);
    material->alpha_mode = !alpha                    ? PT_ALPHA_OPAQUE
                           : !strcmp(alpha, "MASK")  ? PT_ALPHA_MASK
                           : !strcmp(alpha, "BLEND") ? PT_ALPHA_BLEND
                                                     : PT_ALPHA_OPAQUE;
    material->transmission =
        member_of(pt_gltf_extension(item, "KHR_materials_transmission"), "transmissionFactor", 0);
    material->double_sided = pt_json_is_true(item, "doubleSided");
    material->unlit = pt_gltf_extension(item, "KHR_materials_unlit") != NULL;
    return add_maps(gltf, item, material);
}

bool pt_gltf_read_materials(struct pt_gltf_reader *reader)
{
    struct pt_gltf *gltf = reader->gltf;
    struct pt_scene *scene = reader->scene;
    scene->image_count = gltf->counts[PT_GLTF_IMAGES];
    scene->material_count = gltf->counts[PT_GLTF_MATERIALS] + 1;
    scene->images = pt_gltf_alloc(gltf, scene->image_count, sizeof *scene->images);
    scene->materials = pt_gltf_alloc(gltf, scene->material_count, sizeof *scene->materials);
    bool ok = scene->images && scene->materials;
    for (int32_t i = 0; ok && i < (int32_t)scene->image_count; i++)
        ok = read_image(reader, i, &scene->images[i]);
    for (int32_t i = 0; ok && i < gltf->counts[PT_GLTF_TEXTURES]; i++)
        check_source(gltf, gltf->items[PT_GLTF_TEXTURES][i], scene->images);
    for (int32_t i = 0; ok && i < (int32_t)scene->material_count; i++)
        ok = read_material(gltf, pt_gltf_item(gltf, PT_GLTF_MATERIALS, i), &scene->materials[i]);
    return pt_gltf_check(gltf, ok);
}
