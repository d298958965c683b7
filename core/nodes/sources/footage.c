#include "nodes/sources/footage.h"

#include "base/limits.h"
#include "formats/image_file.h"

#include <string.h>

enum { MOST_WATCHED = 1000 }; /* missing frames whose coming would bake the job again */

static bool cut_cell(struct pt_arena *arena, const struct pt_footage *footage, int number,
                     struct pt_decoded *out, struct pt_error *err)
{
    const struct pt_pixels *sheet = &footage->sheet.pixels;
    struct pt_pixels *cell = &out->pixels;
    *out = footage->sheet;
    cell->width /= footage->columns;
    cell->height /= footage->rows;
    const size_t row = pt_pixels_row_bytes(cell),
                 top = (size_t)number / footage->columns * cell->height;
    cell->data = pt_alloc(arena, cell->height, row, err);
    for (size_t y = 0; cell->data && y < (size_t)cell->height; y++)
        memcpy((char *)cell->data + y * row,
               (const char *)sheet->data +
                   ((top + y) * footage->columns + number % footage->columns) * row,
               row);
    return cell->data != NULL;
}

bool pt_footage_read(struct pt_arena *arena, struct pt_footage *footage, int index,
                     struct pt_decoded *out, struct pt_error *err)
{
    const struct pt_numbered_file *frame = &footage->frames[index];
    struct pt_file file;
    if (frame->path)
        return pt_file_read(arena, frame->path, PT_MAX_FILE_BYTES, &file, err) &&
               pt_image_file_decode(arena, &file, out, err);
    if (!footage->player.frames)
        return cut_cell(arena, footage, frame->number, out, err);
    *out = (struct pt_decoded){.pixels = footage->player.canvas};
    return pt_apng_seek(&footage->player, frame->number, err);
}

static bool open_sheet(struct pt_node *node, struct pt_footage *footage, const struct pt_file *file,
                       struct pt_error *err)
{
    const struct pt_place place =
        pt_node_place(node, footage->columns ? (void *)&footage->columns : &footage->path);
    const struct pt_pixels *pixels = &footage->sheet.pixels;
    if (!pt_image_file_decode(node->arena, file, &footage->sheet, err))
        return pt_node_blame(node, &footage->path, err);
    if (footage->sheet.several || footage->sheet.compression)
        return pt_refuse(err, place,
                         "\"%s\" is %s that %s; export its frames as numbered files, or as an APNG",
                         footage->path, pt_image_file_kind(file),
                         footage->sheet.several ? "is animated or has several pages"
                                                : "is compressed in blocks");
    if (!footage->columns || !footage->rows)
        return pt_refuse(err, place,
                         "\"%s\" is one picture; put {frame} in place of its number, or for a "
                         "sheet give \"columns\" and \"rows\"",
                         footage->path);
    if (pixels->width % footage->columns || pixels->height % footage->rows)
        return pt_refuse(err, place,
                         "the sheet is %d x %d, which %d columns and %d rows do not divide evenly",
                         pixels->width, pixels->height, footage->columns, footage->rows);
    footage->count = footage->columns * footage->rows;
    return true;
}

static bool find_frames(struct pt_node *node, struct pt_footage *footage, struct pt_error *err)
{
    const bool numbered = strstr(footage->path, "{frame}");
    struct pt_file file = {0};
    if (!numbered && !pt_node_read(node, &footage->path, PT_MAX_FILE_BYTES, &file, err))
        return false;
    const bool animated = pt_apng_frame_count(&file);
    if ((numbered || animated) && (footage->columns || footage->rows))
        return pt_refuse(
            err, pt_node_place(node, footage->columns ? &footage->columns : &footage->rows),
            "\"columns\" and \"rows\" are for a sheet, but \"%s\" has frames of its own",
            footage->path);
    if (numbered)
        return pt_numbered_files_find(node->arena, footage->path, &footage->frames, &footage->count,
                                      err) ||
               pt_locate(err, pt_node_place(node, &footage->path));
    if (animated ? !pt_apng_open(node->arena, &file, &footage->player, err) &&
                       !pt_node_blame(node, &footage->path, err)
                 : !open_sheet(node, footage, &file, err))
        return false;
    if (footage->player.uneven)
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &footage->path),
               "the frames of \"%s\" last for different times, but are played evenly",
               footage->path);
    footage->count = animated ? footage->player.frames : footage->count;
    footage->frames = PT_NEW(node->arena, struct pt_numbered_file, footage->count, err);
    for (int i = 0; footage->frames && i < footage->count; i++)
        footage->frames[i].number = i;
    return footage->frames != NULL;
}

static bool trim(struct pt_node *node, struct pt_footage *footage, struct pt_error *err)
{
    const int lowest = footage->frames->number,
              highest = footage->frames[footage->count - 1].number;
    footage->first = pt_node_given(node, &footage->first) ? footage->first : lowest;
    footage->last = pt_node_given(node, &footage->last) ? footage->last : highest;
    while (footage->count && footage->frames->number < footage->first) {
        footage->frames++;
        footage->count--;
    }
    while (footage->count && footage->frames[footage->count - 1].number > footage->last)
        footage->count--;
    const bool early = footage->first < lowest || footage->first > highest;
    return (footage->count && !early && footage->last <= highest) ||
           pt_refuse(err, pt_node_place(node, early ? &footage->first : &footage->last),
                     "frames %d to %d are asked for, but those of \"%s\" run from %d to %d",
                     footage->first, footage->last, footage->path, lowest, highest);
}

static bool watch_for(struct pt_node *node, const struct pt_footage *footage, int number,
                      struct pt_error *err)
{
    const char *path =
        pt_numbered_path(node->arena, footage->path, number, footage->frames->digits, err);
    return path && pt_node_depend(node, path, false, err);
}

static bool note_files(struct pt_node *node, const struct pt_footage *footage, struct pt_error *err)
{
    bool ok =
        (pt_node_given(node, &footage->first) ||
         watch_for(node, footage, footage->first - 1, err)) &&
        (pt_node_given(node, &footage->last) || watch_for(node, footage, footage->last + 1, err));
    char gaps[120] = "";
    size_t length = 0;
    for (int i = 0, next = footage->first, watched = 0; ok && i <= footage->count; i++) {
        const int number = i < footage->count ? footage->frames[i].number : footage->last + 1;
        if (next < number && length < sizeof gaps - 32)
            length += next == number - 1 ? sprintf(gaps + length, ", %d", next)
                                         : sprintf(gaps + length, ", %d to %d", next, number - 1);
        for (; ok && next < number && watched++ < MOST_WATCHED; next++)
            ok = watch_for(node, footage, next, err);
        ok =
            ok && (i == footage->count || pt_node_depend(node, footage->frames[i].path, true, err));
        next = number + 1;
    }
    if (length)
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &footage->path),
               "\"%s\" lacks %d of its frames (%s%s); they are made from those around them",
               footage->path, footage->last - footage->first + 1 - footage->count, gaps + 2,
               length < sizeof gaps - 32 ? "" : ", ...");
    return ok;
}

/* Light without alpha is visible too, where colour is premultiplied. */
static bool is_visible(const struct pt_decoded *frame, size_t pixel)
{
    const struct pt_pixels *pixels = &frame->pixels;
    const int channels = pixels->channels;
    for (int c = channels % 2 || frame->premultiplied ? 0 : channels - 1; c < channels; c++)
        if (pixels->bits == 32 ? fabsf(((const float *)pixels->data)[pixel * channels + c]) > 1e-4F
                               : pt_pixels_get(pixels, pixel * channels + c) > 0)
            return true;
    return false;
}

static void include(struct pt_rect *box, int x, int y)
{
    const int right = PT_MAX(box->x + box->width, x + 1),
              bottom = PT_MAX(box->y + box->height, y + 1);
    box->x = box->width ? PT_MIN(box->x, x) : x;
    box->y = box->width ? PT_MIN(box->y, y) : y;
    box->width = right - box->x;
    box->height = bottom - box->y;
}

static void find_content(const struct pt_decoded *frame, struct pt_rect *box)
{
    const int width = frame->pixels.width;
    for (int y = 0; y < frame->pixels.height; y++) {
        int left = 0, right = width - 1;
        while (left < width && !frame->compression && !is_visible(frame, (size_t)y * width + left))
            left++;
        while (right > left && !frame->compression && !is_visible(frame, (size_t)y * width + right))
            right--;
        if (left < width) {
            include(box, left, y);
            include(box, right, y);
        }
    }
}

/* Optimisers store a frame that happens to be grey or opaque with fewer channels. */
static bool admit(struct pt_node *node, struct pt_footage *footage, int index,
                  const struct pt_decoded *frame, struct pt_error *err)
{
    const struct pt_place place = pt_node_place(node, &footage->path);
    const struct pt_pixels *pixels = &frame->pixels;
    const char *path = footage->frames[index].path ? footage->frames[index].path : footage->path;
    struct pt_pixels *shape = &footage->shape;
    if (!index)
        *shape = *pixels;
    if (pixels->width != shape->width || pixels->height != shape->height)
        return pt_refuse(err, place, "\"%s\" is %d x %d, but the frames before it are %d x %d",
                         path, pixels->width, pixels->height, shape->width, shape->height);
    if (frame->cube || (pixels->bits == 32) != (shape->bits == 32))
        return pt_refuse(err, place, "\"%s\" %s", path,
                         frame->cube
                             ? "is a cube map"
                             : "is unlike the frames before it, since only some hold floats");
    if (!index && (frame->remark || frame->several))
        pt_say(node->graph->monitor, PT_WARNING, place, "\"%s\" %s", path,
               frame->remark ? frame->remark
                             : "has several frames, pages or layers; only the first is read");
    shape->channels = (pixels->channels > 2 || shape->channels > 2 ? 3 : 1) +
                      (pixels->channels % 2 == 0 || shape->channels % 2 == 0);
    shape->bits = PT_MAX(shape->bits, pixels->bits);
    find_content(frame, &footage->content);
    return true;
}

bool pt_footage_open(struct pt_node *node, struct pt_footage *footage, struct pt_error *err)
{
    bool ok = find_frames(node, footage, err) && trim(node, footage, err) &&
              (!footage->frames->path || note_files(node, footage, err));
    for (int i = 0; ok && i < footage->count; i++) {
        struct pt_arena scratch = {0};
        struct pt_decoded frame = {0};
        ok = (pt_footage_read(&scratch, footage, i, &frame, err) ||
              pt_node_blame(node, &footage->path, err)) &&
             admit(node, footage, i, &frame, err) &&
             pt_progress(node->graph->monitor, "reading frames", (double)i / footage->count, err);
        pt_arena_clear(&scratch);
    }
    footage->shape.data = NULL;
    return ok;
}
