#include "formats/textures.h"

#include "formats/image_file.h"

#include <string.h>
#include <unistd.h>

static const struct {
    const char *word, *map;
} roles[PT_ROLES] = {
    [PT_ROLE_COLOR] = {"colour", PT_MAP_COLOR},
    [PT_ROLE_NORMAL] = {"normal", PT_MAP_NORMAL},
    [PT_ROLE_BUMP] = {"bump", PT_MAP_NORMAL},
    [PT_ROLE_EMISSION] = {"emission", PT_MAP_EMISSION},
    [PT_ROLE_AMBIENT] = {"ambient", PT_MAP_OCCLUSION},
    [PT_ROLE_ROUGHNESS] = {"roughness", PT_MAP_ROUGHNESS},
    [PT_ROLE_OPACITY] = {"opacity", NULL},
    [PT_ROLE_METALNESS] = {"metalness", NULL},
    [PT_ROLE_SPECULAR] = {"specular", NULL},
    [PT_ROLE_GLOSS] = {"gloss", NULL},
    [PT_ROLE_DISPLACEMENT] = {"displacement", NULL},
    [PT_ROLE_REFLECTION] = {"reflection", NULL},
};

const char *pt_find_beside(struct pt_arena *arena, const char *neighbour, const char *name,
                           struct pt_error *err)
{
    char *plain = pt_format(arena, err, "%s", name);
    const char *stem = plain ? pt_path_stem(arena, neighbour, err) : NULL;
    if (!stem)
        return NULL;
    for (char *at = plain; (at = strchr(at, '\\'));)
        *at = '/';
    const char *alone = pt_path_name(plain), *first = NULL;
    const bool elsewhere = plain[0] && plain[1] == ':'; /* on a drive of Windows */
    const char *const places[] = {elsewhere ? alone : plain, alone,
                                  pt_format(arena, err, "textures/%s", alone),
                                  pt_format(arena, err, "Textures/%s", alone),
                                  pt_format(arena, err, "%s.fbm/%s", stem, alone)};
    for (size_t i = 0; i < PT_COUNT(places); i++) {
        const char *path = places[i] ? pt_path_beside(arena, neighbour, places[i], err) : NULL;
        if (!path || !access(path, F_OK))
            return path;
        first = first ? first : path;
    }
    return first;
}

bool pt_note_texture(const struct pt_read_options *options, const char *neighbour, const char *name,
                     struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const char *path = pt_find_beside(&scratch, neighbour, name, err);
    bool ok = path && pt_note_referenced(options, path, err);
    pt_arena_clear(&scratch);
    return ok;
}

struct texture_reader {
    struct pt_arena *arena;
    const struct pt_read_options *options;
    const char *neighbour;
    struct pt_scene *scene;
};

static bool is_same(const struct pt_scene_image *image, const struct pt_named_texture *texture,
                    const char *path)
{
    if (!texture->bytes)
        return image->path && !strcmp(image->path, path);
    return !image->path && image->size == texture->size &&
           !memcmp(image->bytes, texture->bytes, image->size);
}

/* Its number among the scene's images; -1 after a failure. */
static int64_t need_image(const struct texture_reader *reader,
                          const struct pt_named_texture *texture, struct pt_error *err)
{
    struct pt_scene *scene = reader->scene;
    const char *path = pt_find_beside(reader->arena, reader->neighbour, texture->name, err);
    for (uint32_t i = 0; path && i < scene->image_count; i++)
        if (is_same(&scene->images[i], texture, path))
            return i;
    if (!path || !PT_RESERVE(reader->arena, scene->images, scene->image_count + 1, err))
        return -1;
    struct pt_scene_image *image = &scene->images[scene->image_count];
    *image = (struct pt_scene_image){.name = pt_path_name(path), .size = texture->size};
    bool ok =
        texture->bytes
            ? (image->bytes = pt_copy(reader->arena, texture->bytes, image->size, 1, err)) != NULL
            : pt_read_texture(reader->arena, reader->options, path, image, err);
    return ok ? (int64_t)scene->image_count++ : -1;
}

/* A map of normals is blue on the whole, and one of heights is grey. */
static bool holds_normals(const struct pt_scene_image *image, bool *normals, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_pixels pixels = {0};
    const struct pt_file file = {image->name, image->bytes, image->size};
    bool ok = !image->bytes || pt_image_file_read(&scratch, &file, &pixels, err);
    const size_t count = ok && pixels.channels >= 3 ? (size_t)pixels.width * pixels.height : 0;
    const size_t size = pixels.bits / 8;
    double blueness = 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *high = (const uint8_t *)pixels.data + i * pixels.channels * size + size - 1;
        blueness += high[2 * size] - (high[0] + high[size]) / 2.0;
    }
    *normals = blueness > 32.0 * (double)count;
    pt_arena_clear(&scratch);
    return ok || err->status == PT_BAD_INPUT;
}

static bool add_map(const struct texture_reader *reader, const struct pt_named_texture *texture,
                    enum pt_texture_role role, struct pt_material *material, bool *added,
                    struct pt_error *err)
{
    const int64_t image = need_image(reader, texture, err);
    *added = true;
    if (image < 0 ||
        (role == PT_ROLE_BUMP && !holds_normals(&reader->scene->images[image], added, err)))
        return false;
    if (!*added)
        return true;
    const float *offset = texture->offset, *scale = texture->scale;
    const enum pt_wrap wrap = texture->clamped ? PT_WRAP_CLAMP : PT_WRAP_REPEAT;
    struct pt_map map = {.name = roles[role].map,
                         .image = (uint32_t)image,
                         .uv_set = PT_CLAMP(texture->uv_set, 0, PT_MAX_UV_SETS - 1),
                         .wrap = {wrap, wrap}};
    if (offset[0] != 0 || offset[1] != 0 || scale[0] != 1 || scale[1] != 1)
        map.transform = (struct pt_uv_transform){.on = true,
                                                 .offset = {offset[0], 1 - scale[1] - offset[1]},
                                                 .scale = {scale[0], scale[1]}};
    if (role == PT_ROLE_OPACITY) {
        material->has_opacity_map = true;
        material->opacity_map = map;
        *added = false;
        return true;
    }
    if (!PT_RESERVE(reader->arena, material->maps, material->map_count + 1, err))
        return false;
    material->maps[material->map_count++] = map;
    /* In these formats a texture stands in for its factor, where glTF's is multiplied by it. */
    for (int i = 0; i < 3 && reader->scene->images[image].bytes; i++) {
        material->color[i] = role == PT_ROLE_COLOR ? 1 : material->color[i];
        material->emission[i] = role == PT_ROLE_EMISSION ? 1 : material->emission[i];
        material->roughness = role == PT_ROLE_ROUGHNESS ? 1 : material->roughness;
    }
    return true;
}

/* Whether the texture says no more than one that is carried already. */
static bool is_repeat(const struct pt_named_texture textures[PT_ROLES], enum pt_texture_role role)
{
    const char *other = role == PT_ROLE_BUMP ? textures[PT_ROLE_NORMAL].name
                        : role == PT_ROLE_AMBIENT || role == PT_ROLE_OPACITY
                            ? textures[PT_ROLE_COLOR].name
                            : NULL;
    return other && !strcmp(other, textures[role].name);
}

bool pt_add_textures(struct pt_arena *arena, const struct pt_read_options *options,
                     const char *neighbour, const struct pt_named_texture textures[PT_ROLES],
                     struct pt_scene *scene, struct pt_material *material, struct pt_error *err)
{
    const struct texture_reader reader = {
        .arena = arena, .options = options, .neighbour = neighbour, .scene = scene};
    material->alpha_mode = material->color[3] < 1 ? PT_ALPHA_BLEND : PT_ALPHA_OPAQUE;
    for (enum pt_texture_role role = 0; role < PT_ROLES; role++) {
        if (!textures[role].name)
            continue;
        bool carried = is_repeat(textures, role);
        if (carried && role == PT_ROLE_OPACITY)
            material->alpha_mode = PT_ALPHA_BLEND;
        /* glTF would read a grey image of roughness for metalness too. */
        bool fits = roles[role].map && !pt_material_map(material, roles[role].map) &&
                    (role != PT_ROLE_ROUGHNESS || material->metallic == 0);
        if (!carried && (fits || role == PT_ROLE_OPACITY) &&
            !add_map(&reader, &textures[role], role, material, &carried, err))
            return false;
        const char *loss = carried ? "" : pt_format(arena, err, "%s textures", roles[role].word);
        if (!loss || (*loss && !pt_texts_add_once(arena, &scene->unread, loss, err)))
            return false;
    }
    return true;
}
