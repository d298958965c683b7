#include "bake/maps.h"

#include "bake/job.h"
#include "bake/path.h"
#include "base/replace.h"
#include "base/table.h"
#include "formats/image_file.h"
#include "formats/line_writer.h"
#include "graph/graph.h"
#include "scene/edit.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool write_png(const struct pt_output *output, const struct pt_image *map, FILE *stream,
                      struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    struct pt_arena scratch = {0};
    struct pt_encoding encoding = {.bits = 8};
    struct pt_packing packing;
    bool ok = pt_encode_now(graph, &scratch, &encoding, map, &packing, err) &&
              pt_packing_write(stream, &encoding, &packing, graph->pool, err);
    pt_free(encoding.packed);
    pt_arena_clear(&scratch);
    return ok;
}

/* A document's images all stay, or all go. Others are needed only if a map that counts shows them.
 */
static bool *find_needed(struct pt_export *export, struct pt_error *err)
{
    const struct pt_scene *scene = &export->scene;
    bool *needed = PT_NEW(export->arena, bool, scene->image_count, err);
    const bool kept = pt_gltf_keeps_images(scene);
    for (uint32_t i = 0; needed && i < scene->image_count; i++)
        needed[i] = kept && !scene->images[i].baked;
    for (uint32_t i = 0; needed && i < scene->material_count; i++) {
        const struct pt_material *material = &scene->materials[i];
        for (uint32_t k = 0; k < material->map_count; k++) {
            const struct pt_map *map = pt_material_map(material, material->maps[k].name);
            for (uint32_t n = 0;
                 n < (map->uv_set == PT_ATLAS_UVS ? pt_scene_atlas_count(scene) : 1); n++)
                needed[map->image + n] = true;
        }
    }
    return needed;
}

struct image_check {
    struct pt_scene *scene;
    const bool *needed;
    struct pt_error *faults; /* for each image */
};

static bool check_image(void *context, size_t index, struct pt_error *err)
{
    const struct image_check *check = context;
    const struct pt_scene_image *image = &check->scene->images[index];
    struct pt_error *fault = &check->faults[index];
    /* What lay inside a glTF only stays there. */
    if (!check->needed[index] || !image->bytes || (check->scene->document && !image->path))
        return true;
    const struct pt_image_type *type = pt_image_type_of(image->bytes, image->size);
    if (type && !type->core && !check->scene->document)
        pt_fail(fault, PT_BAD_INPUT, "it is %s; convert it to PNG or JPEG", type->mime);
    else
        pt_image_file_verify(&(struct pt_file){image->name, image->bytes, image->size}, fault);
    *err = *fault;
    return fault->status != PT_FAILED;
}

/* Leaves bytes only to the images that are needed and sound, and returns which are needed. */
static const bool *check_images(struct pt_export *export, struct pt_error *err)
{
    struct pt_scene *scene = &export->scene;
    struct image_check check = {.scene = scene};
    if (!pt_scene_own_materials(export->arena, scene, err) ||
        !(check.needed = find_needed(export, err)) ||
        !(check.faults = PT_NEW(export->arena, struct pt_error, scene->image_count, err)) ||
        !pt_pool_for(export->output->job->preset->graph.pool, scene->image_count, check_image,
                     &check, err))
        return NULL;
    for (uint32_t i = 0; i < scene->image_count; i++) {
        struct pt_scene_image *image = &scene->images[i];
        const char *problem = check.faults[i].status ? check.faults[i].message : image->problem;
        image->bytes = check.needed[i] && !problem ? image->bytes : NULL;
        if (check.needed[i] && problem &&
            !pt_export_lose(
                export, pt_format(export->arena, err, "image \"%s\" (%s)", image->name, problem),
                err))
            return NULL;
    }
    return check.needed;
}

/* A scene's baked maps all have the same tiles. */
static bool drop_tiles(struct pt_export *export, struct pt_error *err)
{
    const struct pt_material *material = export->scene.materials;
    if (!pt_material_has_baked_map(material))
        return true;
    const struct pt_scene_image *images =
        &export->scene.images[material->maps[material->map_count - 1].image];
    bool tiled = false;
    for (uint32_t i = 0; i < pt_scene_atlas_count(&export->scene); i++)
        tiled |= images[i].baked->next_tile || images[i].baked->udim > PT_FIRST_UDIM;
    if (!tiled)
        return true;
    const struct pt_output *output = export->output;
    pt_say(output->job->preset->graph.monitor, PT_WARNING, output->place,
           "glTF cannot hold UDIM tiles, so \"%s\" is written without that map", output->path);
    return pt_scene_drop_baked_maps(export->arena, &export->scene, err);
}

struct baked_map {
    struct pt_output *output;
    const struct pt_image *image;
};

static bool print_map(FILE *stream, const void *context, struct pt_error *err)
{
    const struct baked_map *map = context;
    return write_png(map->output, map->image, stream, err);
}

static bool encode(const struct pt_export *export, struct pt_scene_image *image,
                   struct pt_error *err)
{
    const struct baked_map map = {.output = export->output, .image = image->baked};
    struct pt_file file;
    const bool ok = pt_print_to_memory(export->arena, print_map, &map, &file, err);
    image->bytes = file.data;
    image->size = file.size;
    return ok;
}

/* The pattern of an output that writes this very map as a plain PNG, or NULL. */
static bool find_written(struct pt_arena *arena, struct pt_job *job, const struct pt_image *map,
                         int frame, const char **pattern, struct pt_error *err)
{
    for (struct pt_output *other = job->outputs; other < job->outputs + job->output_count;
         other++) {
        if (other->writer->takes != PT_VALUE_IMAGE || other->writer->key ||
            !pt_path_has_extension(other->path, ".png") ||
            !(other->every_frame || other->frame == frame))
            continue;
        if (!pt_graph_pull(&other->from, err))
            return false;
        for (const struct pt_image *tile = &other->from.value.image; tile; tile = tile->next_tile)
            if (tile->texture == map->texture &&
                !(*pattern =
                      pt_pattern_for_atlas(arena, other->path, tile->atlas, tile->tiled, err)))
                return false;
    }
    return true;
}

static bool write_tiles(const struct pt_output *output, const struct pt_image *map,
                        const char *pattern, int frame, struct pt_error *err)
{
    for (; map; map = map->next_tile) {
        struct pt_staged *file = pt_output_open(output, pattern, frame, map->udim, err);
        if (!file || !pt_stage_close(file, write_png(output, map, file->stream, err), err))
            return false;
    }
    return true;
}

/* Both paths are inside the output folder. */
static const char *relative_to(struct pt_arena *arena, const char *neighbour, const char *path,
                               struct pt_error *err)
{
    for (const char *slash; (slash = strchr(neighbour, '/')); neighbour = slash + 1) {
        size_t length = slash + 1 - neighbour;
        if (strncmp(neighbour, path, length) != 0)
            break;
        path += length;
    }
    for (; path && (neighbour = strchr(neighbour, '/')); neighbour++)
        path = pt_format(arena, err, "../%s", path);
    return path;
}

static const char *link_to(const struct pt_export *export, const char *pattern, int udim,
                           struct pt_error *err)
{
    const struct pt_output *output = export->output;
    const char *neighbour =
        pt_job_path(export->arena, output->job, output->path, export->frame, 0, err);
    const char *path =
        neighbour ? pt_job_path(export->arena, output->job, pattern, export->frame, udim, err)
                  : NULL;
    return path ? relative_to(export->arena, neighbour, path, err) : NULL;
}

static bool link_baked(const struct pt_export *export, struct pt_scene_image *image,
                       struct pt_error *err)
{
    const struct pt_image *map = image->baked;
    const char *pattern = NULL;
    if (!find_written(export->arena, export->output->job, map, export->frame, &pattern, err))
        return false;
    if (!pattern) {
        const char *ending = pt_format(export->arena, err, "_%s%s.png", image->name,
                                       map->next_tile ? ".{udim}" : "");
        pattern =
            ending ? pt_path_with_suffix(export->arena, export->output->path, ending, err) : NULL;
        if (!pattern || !write_tiles(export->output, map, pattern, export->frame, err))
            return false;
    }
    return (image->link =
                link_to(export, pattern, map->next_tile ? PT_ANY_UDIM : map->udim, err)) != NULL;
}

/* Some file systems ignore case. */
static int32_t *user_of_stem(struct pt_table *stems, const char *stem, struct pt_error *err)
{
    char lower[PT_LONGEST_PLAIN_NAME];
    size_t length = 0;
    for (; stem[length]; length++)
        lower[length] = (char)tolower((unsigned char)stem[length]);
    return pt_table_at(stems, lower, length, err);
}

/* `stems` has those of the files before this one. A stem that is taken gets the image's number,
 * after a dot, which no other has. */
static bool link_file(const struct pt_export *export, uint32_t index, struct pt_table *stems,
                      struct pt_error *err)
{
    static const char *const baked_names[] = {PT_MAP_COLOR, PT_MAP_NORMAL, PT_MAP_OCCLUSION,
                                              PT_MAP_ROUGHNESS, PT_MAP_EMISSION};
    struct pt_scene_image *image = &export->scene.images[index];
    const struct pt_image_type *type =
        image->bytes ? pt_image_type_of(image->bytes, image->size) : NULL;
    if (!type)
        return true;
    const char *stem = pt_plain_name(export->arena, image->name,
                                     pt_path_extension(image->name) - image->name, err);
    int32_t *user = stem ? user_of_stem(stems, stem, err) : NULL;
    if (!user)
        return false;
    bool taken = *user >= 0;
    for (size_t i = 0; i < PT_COUNT(baked_names); i++)
        taken |= export->scene.atlas_count && export->scene.atlases->name
                     ? !strncasecmp(stem, baked_names[i], strlen(baked_names[i]))
                     : !strcasecmp(stem, baked_names[i]);
    *user = (int32_t)index;
    const char *ending =
        taken ? pt_format(export->arena, err, "_%s.%u%s", stem, index, type->extension)
              : pt_format(export->arena, err, "_%s%s", stem, type->extension);
    const char *pattern =
        ending ? pt_path_with_suffix(export->arena, export->output->path, ending, err) : NULL;
    struct pt_staged *file =
        pattern ? pt_output_open(export->output, pattern, export->frame, 0, err) : NULL;
    if (!file)
        return false;
    file->copy = true;
    return pt_stage_close(file, pt_write_block(file->stream, image->bytes, image->size, err),
                          err) &&
           (image->link = link_to(export, pattern, 0, err));
}

bool pt_maps_link(struct pt_export *export, bool takes_tiles, struct pt_error *err)
{
    const bool *needed = takes_tiles || drop_tiles(export, err) ? check_images(export, err) : NULL;
    struct pt_table stems = {.arena = export->arena};
    bool ok = needed != NULL;
    for (uint32_t i = 0; ok && i < export->scene.image_count; i++) {
        struct pt_scene_image *image = &export->scene.images[i];
        ok = link_file(export, i, &stems, err) &&
             (!image->baked || !needed[i] || link_baked(export, image, err));
    }
    return ok;
}

bool pt_maps_embed(struct pt_export *export, struct pt_error *err)
{
    const struct pt_output *output = export->output;
    const bool *needed = drop_tiles(export, err) ? check_images(export, err) : NULL;
    struct pt_table stems = {.arena = export->arena};
    for (uint32_t i = 0; needed && i < export->scene.image_count; i++) {
        struct pt_scene_image *image = &export->scene.images[i];
        if ((needed[i] && image->baked && !encode(export, image, err)) ||
            (image->unembeddable && !link_file(export, i, &stems, err)))
            return false;
    }
    if (stems.count)
        pt_say(
            output->job->preset->graph.monitor, PT_NOTE, output->place,
            "the asset uses images other than PNG and JPEG without an extension for them, which a "
            "valid GLB cannot hold, so those are written beside it");
    return needed != NULL;
}
