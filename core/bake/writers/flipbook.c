/* All frames in one sheet, with a JSON file that describes it. */
#include "bake/job.h"
#include "bake/path.h"
#include "bake/queue.h"
#include "base/limits.h"
#include "formats/sheet_json.h"

#include <string.h>

struct flipbook_options {
    bool on;
    int columns;
    float fade;
};

struct flipbook {
    struct flipbook_options flipbook;
    const char *json_path;
    struct pt_sheet layout;
    struct pt_packing sheet;
};

static const struct pt_param option_params[] = {
    PT_INT(struct flipbook_options, columns, .absent = "a full, nearly square grid", .min = 1,
           .max = PT_MAX_IMAGE_SIDE, .help = "cells in a row"),
    PT_FLOAT(struct flipbook_options, fade, .def = "0", .min = 0, .max = 0.5,
             .unit = "of a cell's side",
             .help = "the margin inside each cell over which the image fades out"),
    {0},
};

static const struct pt_param params[] = {
    PT_GROUP(struct flipbook, flipbook, .required = true, .fields = option_params,
             .help = "the grid; true picks one"),
    {0},
};

static bool plan(struct pt_output *output, struct pt_error *err)
{
    struct flipbook *book = output->state;
    output->encoding.fade = book->flipbook.fade;
    book->json_path = pt_path_with_suffix(output->job->arena, output->path, ".json", err);
    return book->json_path && pt_output_claim(output, book->json_path, err);
}

/* How far over the limit the longer side is; at most 1 if the sheet fits. */
static double excess(int frames, int columns, const int cell[2])
{
    return fmax((double)columns * cell[0], (double)pt_divide_up(frames, columns) * cell[1]) /
           PT_MAX_IMAGE_SIDE;
}

/* Engines play every cell unless told otherwise, so a full grid is worth some squareness. */
static int pick_columns(int frames, const int cell[2])
{
    int best = 1;
    double least = INFINITY;
    for (int columns = 1; columns <= frames; columns++) {
        int rows = pt_divide_up(frames, columns), empty = rows * columns - frames;
        double over = excess(frames, columns, cell);
        double cost = fabs(log((double)columns * cell[0] / ((double)rows * cell[1]))) +
                      0.01 * fabs(log((double)columns / rows)) +
                      (empty ? 1.5 + (double)empty / frames : 0) + (over > 1 ? 1e6 * over : 0);
        if (cost < least + 1e-9) { /* of equals, the wider */
            least = cost;
            best = columns;
        }
    }
    return best;
}

static bool lay_out(struct pt_output *output, const int cell[2], struct pt_error *err)
{
    struct flipbook *book = output->state;
    const struct pt_settings *settings = &output->job->preset->settings;
    int frames = settings->frames, picked = pick_columns(frames, cell);
    int columns = book->flipbook.columns ? book->flipbook.columns : picked;
    int rows = pt_divide_up(frames, columns);
    double over = excess(frames, columns, cell);
    if (over > 1) {
        char other[48] = "";
        if (excess(frames, picked, cell) <= 1)
            snprintf(other, sizeof other, ", as would %d columns", picked);
        return pt_refuse(err, pt_output_place(output, &book->flipbook),
                         "the sheet would be %.0f x %.0f, past the limit of %d a side; a size of "
                         "%.0f x %.0f would fit%s",
                         (double)columns * cell[0], (double)rows * cell[1], PT_MAX_IMAGE_SIDE,
                         floor(cell[0] / over), floor(cell[1] / over), other);
    }
    book->layout = (struct pt_sheet){
        .cell_width = cell[0],
        .cell_height = cell[1],
        .columns = columns,
        .rows = rows,
        .frames = frames,
        .fps = settings->fps,
        .loop = settings->loop,
    };
    return true;
}

static bool check(struct pt_output *output, struct pt_error *err)
{
    output->memory.kept = pt_node_texels(output->from.node) * output->job->preset->settings.frames *
                          output->encoding.bits / 8;
    return lay_out(output, output->from.node->size, err);
}

static bool begin(struct pt_output *output, const struct pt_image *image, struct pt_error *err)
{
    struct flipbook *book = output->state;
    struct pt_graph *graph = &output->job->preset->graph;
    if (image->next_tile)
        return pt_refuse(err, output->from.place,
                         "several atlases or UDIM tiles cannot be written as a flipbook");
    if (!lay_out(output, (int[]){image->texture->width, image->texture->height}, err))
        return false;
    book->sheet = pt_packing_of(&output->encoding, image);
    struct pt_pixels *pixels = &book->sheet.pixels;
    pixels->width *= book->layout.columns;
    pixels->height *= book->layout.rows;
    pixels->data = pt_alloc(graph->gpu_arena, pixels->height, pt_pixels_row_bytes(pixels), err);
    book->layout.channels = pixels->channels;
    book->layout.bits = output->encoding.bits;
    book->layout.floats = output->encoding.floats;
    book->layout.premultiplied = book->sheet.premultiplied;
    if (image->kind == PT_IMAGE_MOTION) {
        book->layout.motion_scale = pt_motion_scale(&output->encoding, image, &graph->clock);
        book->layout.green_down = output->encoding.motion_green == PT_GREEN_DOWN;
    }
    return pixels->data != NULL;
}

static bool fill_cell(struct pt_frame *frame, struct pt_error *err)
{
    (void)err;
    const struct flipbook *book = frame->output->state;
    const struct pt_pixels *cell = &frame->packing.pixels, *sheet = &book->sheet.pixels;
    size_t cell_row = pt_pixels_row_bytes(cell), sheet_row = pt_pixels_row_bytes(sheet);
    char *corner = (char *)sheet->data + frame->number % book->layout.columns * cell_row +
                   frame->number / book->layout.columns * cell->height * sheet_row;
    for (int y = 0; y < cell->height; y++)
        memcpy(corner + y * sheet_row, (const char *)cell->data + y * cell_row, cell_row);
    return true;
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    static const struct pt_frame_handler handler = {.work = fill_cell};
    return (frame > 0 || begin(output, &value->image, err)) &&
           pt_queue_submit(output, &value->image, frame, &handler, err);
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    struct flipbook *book = output->state;
    struct pt_pool *pool = output->job->preset->graph.pool;
    struct pt_staged *image = pt_output_open(output, output->path, 0, 0, err);
    if (!image ||
        !pt_stage_close(image,
                        pt_packing_write(image->stream, &output->encoding, &book->sheet, pool, err),
                        err))
        return false;
    book->layout.image = pt_path_name(image->path);
    struct pt_staged *json = pt_output_open(output, book->json_path, 0, 0, err);
    return json && pt_stage_close(json, pt_sheet_json_write(json->stream, &book->layout, err), err);
}

const struct pt_writer pt_flipbook_writer = {
    .name = "flipbook",
    .summary = "all frames in one sheet, with a JSON file beside it",
    .description =
        "Frame 0 is at the top left, and frames run along rows without gutters. The JSON "
        "file has the sheet's stem, in TexturePacker's hash form.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".png", ".exr"),
    .key = "flipbook",
    .gathers = true,
    .params = params,
    .state_size = sizeof(struct flipbook),
    .plan = plan,
    .check = check,
    .write = write_frame,
    .finish = finish,
};
