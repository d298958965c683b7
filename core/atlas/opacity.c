#include "atlas/opacity.h"

#include "base/table.h"
#include "formats/image_file.h"

/* As atlas/opacity.glsl has them. The lowest four bits are the two pt_wraps. */
enum { NEAREST = 16, OF_ALPHA = 32, OF_TRANSMISSION = 64 };

/* A larger image is read at every second texel, or fewer. */
enum { LONGEST_SIDE = 4096, MOST_NAMED = 4 };

enum channel { ALPHA, RED, ALPHA_OR_GREY };

struct alpha_image {
    uint32_t first;
    int width, height; /* 0 if it is white all over */
};

struct pt_material_opacity {
    bool known, solid;
    float alpha, cutoff; /* that is negative unless it cuts out */
    bool takes_colors;   /* the vertices' alpha counts */
    float transmission;
    const struct pt_map *map; /* or NULL */
    unsigned flags;
    struct alpha_image image;
};

struct opacity_reader {
    struct pt_opacity *opacity;
    size_t most_texels;
    struct pt_table numbers;
    struct alpha_image *images;
    int32_t image_count;
    struct pt_texts names;
};

static bool copy_channel(struct opacity_reader *reader, const struct pt_pixels *pixels, int channel,
                         struct alpha_image *image, struct pt_error *err)
{
    struct pt_opacity *opacity = reader->opacity;
    const size_t room = reader->most_texels - PT_MIN(reader->most_texels, opacity->alpha_count),
                 size = pixels->bits / 8;
    int step = pt_divide_up(PT_MAX(pixels->width, pixels->height), LONGEST_SIDE);
    while ((size_t)(pixels->width / step) * (pixels->height / step) > room / 4)
        step *= 2;
    *image = (struct alpha_image){(uint32_t)opacity->alpha_count, PT_MAX(pixels->width / step, 1),
                                  PT_MAX(pixels->height / step, 1)};
    const size_t count = (size_t)image->width * image->height;
    if (!PT_RESERVE(opacity->arena, opacity->alphas, image->first + count, err))
        return false;
    uint8_t least = UINT8_MAX, *out = opacity->alphas + image->first;
    for (size_t y = 0; y < (size_t)image->height; y++) {
        const uint8_t *row = (const uint8_t *)pixels->data + y * step * pt_pixels_row_bytes(pixels);
        for (size_t x = 0; x < (size_t)image->width; x++, out++) {
            *out = row[(x * step * pixels->channels + channel) * size + size - 1];
            least = PT_MIN(least, *out);
        }
    }
    image->width = least < UINT8_MAX ? image->width : 0;
    opacity->alpha_count += image->width ? count : 0;
    return true;
}

/* One that cannot be read draws a warning, and counts as white. */
static bool decode(struct opacity_reader *reader, const struct pt_scene_image *file,
                   enum channel channel, struct alpha_image *image, struct pt_error *err)
{
    const struct pt_accel_desc *desc = reader->opacity->desc;
    struct pt_arena scratch = {0};
    struct pt_pixels pixels = {0};
    *image = (struct alpha_image){0};
    bool ok =
        file->bytes
            ? pt_image_file_read(&scratch, &(struct pt_file){file->name, file->bytes, file->size},
                                 &pixels, err)
            : pt_fail(err, PT_BAD_INPUT, "%s", file->problem);
    const bool alpha = channel != RED && pixels.channels % 2 == 0;
    if (ok && (alpha || channel != ALPHA))
        ok = copy_channel(reader, &pixels, alpha ? pixels.channels - 1 : 0, image, err);
    if (ok && alpha && channel == ALPHA_OR_GREY && !image->width)
        ok = copy_channel(reader, &pixels, 0, image, err);
    pt_arena_clear(&scratch);
    if (!ok && err->status == PT_BAD_INPUT)
        pt_say(desc->monitor, PT_WARNING, desc->place,
               "what the texture \"%s\" cuts out casts shade all the same, since it cannot be "
               "read: %s",
               file->name, err->message);
    return ok || err->status == PT_BAD_INPUT;
}

static bool use_map(struct opacity_reader *reader, const struct pt_scene *scene,
                    const struct pt_map *map, enum channel channel,
                    struct pt_material_opacity *look, struct pt_error *err)
{
    const struct pt_accel_desc *desc = reader->opacity->desc;
    if (map && map->uv_set == PT_ATLAS_UVS && scene->images[map->image].channels == 4)
        pt_say(desc->monitor, PT_WARNING, desc->place,
               "what a baked colour map cuts out casts shade all the same; write the mesh, and "
               "bake that file");
    if (!map || map->uv_set == PT_ATLAS_UVS || look->map)
        return true;
    const uintptr_t key[] = {(uintptr_t)&scene->images[map->image], channel};
    int32_t *number = pt_table_at(&reader->numbers, key, sizeof key, err);
    if (!number ||
        !PT_RESERVE(reader->opacity->arena, reader->images, reader->image_count + 1, err))
        return false;
    if (*number < 0 && !decode(reader, &scene->images[map->image], channel,
                               &reader->images[ *number = reader->image_count++], err))
        return false;
    look->image = reader->images[*number];
    if (look->image.width) {
        look->map = map;
        look->flags = map->wrap[0] | map->wrap[1] << 2 | (map->nearest ? NEAREST : 0) |
                      (channel == RED ? OF_TRANSMISSION : OF_ALPHA);
    }
    return true;
}

static bool has_faint_vertex(const struct pt_mesh *mesh)
{
    for (uint32_t v = 0; mesh->colors && v < mesh->vertex_count; v++)
        if (mesh->colors[v].w < 1)
            return true;
    return false;
}

static const struct pt_mesh *mesh_of(const struct pt_scene *scene, const struct pt_piece *piece)
{
    return &scene->meshes[scene->instances[piece->instance].mesh].primitives[piece->primitive].mesh;
}

static bool read_material(struct opacity_reader *reader, const struct pt_scene *scene,
                          const struct pt_material *material, struct pt_material_opacity *look,
                          struct pt_error *err)
{
    const bool has_alpha = material->alpha_mode != PT_ALPHA_OPAQUE;
    *look = (struct pt_material_opacity){
        .known = true,
        .alpha = has_alpha ? PT_CLAMP(material->color[3], 0, 1) : 1,
        .cutoff = material->alpha_mode == PT_ALPHA_MASK ? fmaxf(material->alpha_cutoff, 0) : -1,
        .takes_colors = has_alpha,
        .transmission = PT_CLAMP(material->transmission, 0, 1)};
    if (!use_map(reader, scene, material->has_opacity_map ? &material->opacity_map : NULL,
                 ALPHA_OR_GREY, look, err) ||
        !use_map(reader, scene, has_alpha ? pt_material_map(material, PT_MAP_COLOR) : NULL, ALPHA,
                 look, err) ||
        !use_map(reader, scene,
                 look->transmission > 0 ? pt_material_map(material, PT_MAP_TRANSMISSION) : NULL,
                 RED, look, err))
        return false;
    look->solid = !look->map && look->transmission == 0 &&
                  look->alpha >= (look->cutoff < 0 ? 1 : look->cutoff);
    return true;
}

static bool read_view(struct opacity_reader *reader, const struct pt_instanced_view *view,
                      struct pt_material_opacity *looks, struct pt_error *err)
{
    const struct pt_scene *scene = view->scene;
    struct pt_arena *arena = reader->opacity->arena;
    for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
         piece++) {
        const struct pt_material *material = &scene->materials[piece->material];
        struct pt_material_opacity *look = &looks[piece->material];
        const bool named = look->known && !look->solid;
        if (!look->known && !read_material(reader, scene, material, look, err))
            return false;
        look->solid =
            look->solid && !(look->takes_colors && has_faint_vertex(mesh_of(scene, piece)));
        if (look->solid || named)
            continue;
        const char *name = material->name ? pt_format(arena, err, "\"%.60s\"", material->name)
                                          : pt_format(arena, err, "material %u", piece->material);
        if (!name || !pt_texts_add(arena, &reader->names, name, err))
            return false;
    }
    return true;
}

bool pt_opacity_begin(struct pt_arena *arena, const struct pt_accel_desc *desc, size_t most_texels,
                      struct pt_opacity *opacity, struct pt_error *err)
{
    *opacity = (struct pt_opacity){.arena = arena,
                                   .desc = desc,
                                   .looks = pt_alloc(arena, desc->view_count, sizeof(void *), err)};
    /* An image's place is kept as pt_accel_number. */
    struct opacity_reader reader = {.opacity = opacity,
                                    .most_texels = PT_MIN(most_texels, (size_t)1 << 28),
                                    .numbers.arena = arena};
    for (int v = 0; opacity->looks && v < desc->view_count; v++)
        if (!(opacity->looks[v] = PT_NEW(arena, struct pt_material_opacity,
                                         desc->views[v].scene->material_count, err)) ||
            !read_view(&reader, &desc->views[v], opacity->looks[v], err))
            return false;
    const char *names =
        opacity->looks ? pt_texts_join(arena, &reader.names, MOST_NAMED, err) : NULL;
    if ((opacity->any = names && *names))
        pt_say(desc->monitor, PT_NOTE, desc->place,
               "light passes through %s, by alpha or transmission", names);
    return names != NULL;
}

bool pt_opacity_of(struct pt_opacity *opacity, int view, const struct pt_piece *piece,
                   uint32_t triangle, int32_t *number, struct pt_error *err)
{
    const struct pt_instanced_view *own = &opacity->desc->views[view];
    const struct pt_material_opacity *look = &opacity->looks[view][piece->material];
    const struct pt_mesh *mesh = mesh_of(own->scene, piece);
    const struct pt_vec2 *given = look->map ? mesh->uv_sets[look->map->uv_set] : NULL;
    struct pt_vec2 uvs[3] = {{0}};
    float alphas[3], least = 1, most = 0;
    for (size_t k = 0; k < 3; k++) {
        const uint32_t vertex =
            own->mesh.source_vertices[own->mesh.indices[3 * (size_t)triangle + k]];
        alphas[k] =
            look->alpha *
            (look->takes_colors && mesh->colors ? PT_CLAMP(mesh->colors[vertex].w, 0, 1) : 1);
        least = PT_MIN(least, alphas[k]);
        most = PT_MAX(most, alphas[k]);
        if (given)
            uvs[k] = pt_uv_transform_apply(&look->map->transform, given[vertex]);
    }
    const bool whole =
        !given && look->transmission == 0 && least >= (look->cutoff < 0 ? 1 : look->cutoff);
    const bool clear = (look->cutoff < 0 ? most == 0 : most < look->cutoff) ||
                       (look->transmission == 1 && !(given && look->flags & OF_TRANSMISSION));
    *number = whole ? PT_OPAQUE : clear ? PT_CLEAR : (int32_t)opacity->count;
    if (*number < 0)
        return true;
    if (!PT_RESERVE(opacity->arena, opacity->records, opacity->count + 1, err))
        return false;
    struct pt_vec4 *record = opacity->records[opacity->count++];
    const struct alpha_image image = given ? look->image : (struct alpha_image){0, 1, 1};
    record[0] = (struct pt_vec4){uvs[0].x, 1 - uvs[0].y, uvs[1].x, 1 - uvs[1].y};
    record[1] = (struct pt_vec4){uvs[2].x, 1 - uvs[2].y, (float)image.width, (float)image.height};
    record[2] = (struct pt_vec4){alphas[0], alphas[1], alphas[2], look->cutoff};
    record[3] = (struct pt_vec4){pt_accel_number(image.first),
                                 pt_accel_number(given ? look->flags : 0), look->transmission, 0};
    return true;
}
