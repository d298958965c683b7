#include "report/preview.h"

#include "base/limits.h"
#include "base/sha256.h"
#include "formats/image_file.h"
#include "formats/png/apng_read.h"
#include "formats/scene_file.h"
#include "graph/upload.h"
#include "report/mesh_view.h"
#include "scene/flatten.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_FRAMES = 64, SMALLEST_CELL = 24 };

/* The picture must be of what the report tells of. */
static bool read_listed(struct pt_arena *arena, const char *folder, const struct pt_json *entry,
                        struct pt_file *file, struct pt_error *err)
{
    const char *name = pt_json_text(entry, "path"), *digest = pt_json_text(entry, "sha256"),
               *path = folder ? pt_format(arena, err, "%s/%s", folder, name) : name;
    struct stat status;
    if (!path)
        return false;
    if (stat(path, &status) || !S_ISREG(status.st_mode))
        return pt_fail(err, PT_BAD_INPUT, "\"%s\" is not there", path);
    return pt_file_read(arena, path, PT_MAX_FILE_BYTES, file, err) &&
           ((digest && !strcmp(digest, pt_digest_bytes(file->data, file->size).hex)) ||
            pt_fail(err, PT_BAD_INPUT, "\"%s\" has changed since it was baked", path));
}

struct shown_image {
    struct pt_pixels pixels;
    unsigned how;
};

static bool decode_blocks(struct pt_arena *arena, struct pt_block_decoder *decoder,
                          const struct pt_decoded *decoded, struct pt_pixels *pixels,
                          struct pt_error *err)
{
    if (!decoder)
        return pt_fail(err, PT_BAD_INPUT, "it is compressed, but its name does not say so");
    if (!decoder->gpu && !decoder->failure.status)
        decoder->gpu = pt_gpu_open(decoder->arena, decoder->request, &decoder->failure);
    if (!decoder->gpu)
        return pt_fail(err, PT_NO_DEVICE, "there is no device to decode it: %s",
                       decoder->failure.message);
    struct pt_image image;
    pixels->channels = pixels->channels == 1 ? 1 : 4;
    pixels->bits = 32;
    return pt_decoded_upload(decoder->gpu, arena, decoded, true, &image, err) &&
           (pixels->data = pt_alloc(arena, pt_texture_bytes(image.texture), 1, err)) &&
           pt_texture_read(image.texture, pixels->data, err);
}

static bool decode(struct pt_arena *arena, struct pt_block_decoder *decoder,
                   const struct pt_file *file, struct shown_image *image, struct pt_error *err)
{
    struct pt_decoded decoded;
    if (!pt_image_file_decode(arena, file, &decoded, err))
        return false;
    *image = (struct shown_image){.pixels = decoded.pixels,
                                  .how = (decoded.pixels.bits == 32 ? PT_IN_LINEAR_LIGHT : 0) |
                                         (decoded.premultiplied ? PT_PREMULTIPLIED : 0)};
    return !decoded.compression || decode_blocks(arena, decoder, &decoded, &image->pixels, err);
}

static struct pt_rect whole(const struct pt_pixels *pixels)
{
    return (struct pt_rect){.width = pixels->width, .height = pixels->height};
}

/* A long film shows only every few frames. Gives that stride, or 0 on failure. */
static int begin_film(struct pt_arena *arena, struct pt_preview *preview, struct pt_rect cell,
                      int frames, struct pt_thumbnail *thumbnail, struct pt_error *err)
{
    const int stride = pt_divide_up(frames, MOST_FRAMES), shown = pt_divide_up(frames, stride),
              side = (int)(preview->side * sqrt(fmin((double)PT_STILLS_TO_A_FILM / shown, 1)));
    preview->size[0] = cell.width;
    preview->size[1] = cell.height;
    preview->fps /= stride;
    return pt_thumbnail_create(arena, cell.width, cell.height, shown, PT_MAX(side, SMALLEST_CELL),
                               thumbnail, err)
               ? stride
               : 0;
}

static int whole_number(const struct pt_json *object, const char *key)
{
    return (int)PT_CLAMP(pt_json_number(object, key), 0, PT_MAX_IMAGE_SIDE);
}

static bool cell_of(const struct pt_json *frame, const struct pt_pixels *sheet,
                    struct pt_rect *cell)
{
    const struct pt_json *area = pt_json_get(frame, "frame");
    *cell = (struct pt_rect){.x = whole_number(area, "x"),
                             .y = whole_number(area, "y"),
                             .width = whole_number(area, "w"),
                             .height = whole_number(area, "h")};
    return cell->width && cell->height && cell->x + cell->width <= sheet->width &&
           cell->y + cell->height <= sheet->height;
}

/* An image without a sheet's description is one cell. Of an array, only the first layer is read. */
static bool show_cells(struct pt_arena *arena, struct pt_preview *preview, struct shown_image image,
                       struct pt_thumbnail *thumbnail, struct pt_error *err)
{
    struct pt_file file;
    const struct pt_json *sheet = NULL;
    if (preview->companion &&
        (!read_listed(arena, preview->folder, preview->companion, &file, err) ||
         !(sheet = pt_json_parse_document(arena, &file, err))))
        return false;
    const struct pt_json *meta = pt_json_get(sheet, "meta"), *frames = pt_json_get(sheet, "frames"),
                         *frame = pt_json_first(frames, PT_JSON_OBJECT);
    const char *named = pt_json_text(meta, "image");
    struct pt_rect cell;
    if (!named || strcmp(named, pt_path_name(pt_json_text(*preview->files, "path"))) != 0 ||
        pt_json_get(frame, "layer") || !cell_of(frame, &image.pixels, &cell)) {
        frame = NULL;
        cell = whole(&image.pixels);
    }
    preview->fps = pt_json_number(meta, "fps");
    const int stride = begin_film(arena, preview, cell, frame ? frames->count : 1, thumbnail, err);
    image.how |= pt_json_is_true(meta, "premultiplied") ? PT_PREMULTIPLIED : 0;
    if (stride && !frame)
        pt_thumbnail_fill(thumbnail, 0, &image.pixels, cell, image.how);
    for (int i = 0; stride && frame; i++, frame = frame->next)
        if (i % stride == 0 && cell_of(frame, &image.pixels, &cell))
            pt_thumbnail_fill(thumbnail, i / stride, &image.pixels, cell, image.how);
    return stride;
}

static bool show_apng(struct pt_arena *arena, struct pt_preview *preview,
                      const struct pt_file *file, struct pt_thumbnail *thumbnail,
                      struct pt_error *err)
{
    struct pt_apng_player player;
    const int stride =
        pt_apng_open(arena, file, &player, err)
            ? begin_film(arena, preview, whole(&player.canvas), player.frames, thumbnail, err)
            : 0;
    for (int i = 0; stride && i < thumbnail->frames; i++) {
        if (!pt_apng_seek(&player, i * stride, err))
            return false;
        pt_thumbnail_fill(thumbnail, i, &player.canvas, whole(&player.canvas), 0);
    }
    return stride;
}

static bool show_frames(struct pt_arena *arena, struct pt_preview *preview,
                        struct pt_block_decoder *decoder, struct pt_thumbnail *thumbnail,
                        struct pt_error *err)
{
    bool ok = true;
    for (int i = 0, stride = 1; ok && i < preview->file_count; i += stride) {
        struct pt_arena scratch = {0};
        struct pt_file file;
        struct shown_image image;
        ok = read_listed(&scratch, preview->folder, preview->files[i], &file, err) &&
             decode(&scratch, decoder, &file, &image, err) &&
             (i || (stride = begin_film(arena, preview, whole(&image.pixels), preview->file_count,
                                        thumbnail, err)));
        if (ok)
            pt_thumbnail_fill(thumbnail, i / stride, &image.pixels, whole(&image.pixels),
                              image.how);
        pt_arena_clear(&scratch);
    }
    return ok;
}

static bool show_image(struct pt_arena *arena, struct pt_preview *preview,
                       struct pt_block_decoder *decoder, struct pt_thumbnail *thumbnail,
                       struct pt_error *err)
{
    struct pt_file file;
    struct shown_image image;
    preview->fps = pt_json_number(preview->job, "fps");
    if (preview->file_count > 1)
        return show_frames(arena, preview, decoder, thumbnail, err);
    if (!read_listed(arena, preview->folder, *preview->files, &file, err))
        return false;
    return pt_apng_frame_count(&file) > 1 ? show_apng(arena, preview, &file, thumbnail, err)
                                          : decode(arena, decoder, &file, &image, err) &&
                                                show_cells(arena, preview, image, thumbnail, err);
}

/* The report does not say which set was baked on, but it says how much of the map that covers.
 * -1 if no set agrees. */
static int baked_set(const struct pt_mesh *mesh, const struct pt_json *job)
{
    double covered = 0, least = 0.15;
    int best = -1;
    PT_EACH_ITEM (object, pt_json_get(job, "objects"))
        covered += pt_json_number(object, "share");
    for (int set = 0; set < PT_MAX_UV_SETS; set++) {
        const struct pt_vec2 *uvs = mesh->uv_sets[set];
        double area = 0;
        for (size_t i = 0; uvs && i < 3 * (size_t)mesh->triangle_count; i += 3) {
            const struct pt_vec2 a = uvs[mesh->indices[i]], b = uvs[mesh->indices[i + 1]],
                                 c = uvs[mesh->indices[i + 2]];
            area += fabs((double)(b.x - a.x) * (c.y - a.y) - (double)(b.y - a.y) * (c.x - a.x)) / 2;
        }
        if (fabs(area / covered - 1) < least) {
            least = fabs(area / covered - 1);
            best = set;
        }
    }
    return best;
}

static bool show_mesh(struct pt_arena *arena, struct pt_preview *preview,
                      struct pt_thumbnail *thumbnail, struct pt_error *err)
{
    const bool apart = preview->kind == PT_PREVIEW_LIGHTMAPPED;
    struct pt_file file, mesh_file;
    struct pt_scene scene;
    struct pt_pixels lightmap, picture;
    struct pt_mesh_view view = {
        .scene = &scene, .clay = preview->clay, .lightmap = apart ? &lightmap : NULL};
    if (!read_listed(arena, preview->folder, *preview->files, &file, err))
        return false;
    if (pt_file_has(&file, 0, "ply") && !strstr(file.data, "element face"))
        return true; /* it holds particles */
    if ((apart && (!pt_image_file_read(arena, &file, &lightmap, err) ||
                   !read_listed(arena, NULL, preview->companion, &mesh_file, err))) ||
        !pt_scene_parse(arena, apart ? &mesh_file : &file, &(struct pt_read_options){0}, &scene,
                        err) ||
        !pt_scene_flatten(arena, &scene, PT_FLAT_ALL_SETS, &view.flat, err))
        return false;
    if (apart &&
        (lightmap.channels > 1 || (view.lightmap_set = baked_set(&view.flat, preview->job)) < 0))
        return true;
    preview->triangles = view.flat.triangle_count;
    if (!pt_mesh_view_draw(arena, &view, 2 * preview->side, &picture, err) ||
        !pt_thumbnail_create(arena, picture.width, picture.height, 1, preview->side, thumbnail,
                             err))
        return false;
    pt_thumbnail_fill(thumbnail, 0, &picture, whole(&picture), PT_IN_LINEAR_LIGHT);
    return true;
}

bool pt_preview_make(struct pt_preview *preview, struct pt_block_decoder *decoder,
                     struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_thumbnail thumbnail = {0};
    const bool ok =
        (preview->kind == PT_PREVIEW_IMAGE ? show_image(&scratch, preview, decoder, &thumbnail, err)
                                           : show_mesh(&scratch, preview, &thumbnail, err)) &&
        (!thumbnail.frames || (preview->url = pt_thumbnail_url(preview->arena, &thumbnail, err)));
    memcpy(preview->cell, thumbnail.cell, sizeof preview->cell);
    preview->columns = thumbnail.columns;
    preview->frames = thumbnail.frames;
    pt_arena_clear(&scratch);
    return ok;
}
