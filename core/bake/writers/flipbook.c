/* All frames in one sheet, with a JSON file that describes it. */
#include "bake/job.h"
#include "bake/path.h"
#include "bake/queue.h"
#include "bake/surfaces.h"
#include "bake/texture_output.h"
#include "base/limits.h"
#include "formats/sheet_json.h"

#include <string.h>

enum { MOST_LAYERS = 2048, FEW_LEVELS = 4 };

struct flipbook_options {
    bool on;
    int columns, gutter;
    float fade;
    bool array;
};

struct flipbook {
    struct flipbook_options flipbook;
    struct pt_mip_options mips;
    const char *json_path;
    struct pt_sheet layout;
    struct pt_packing first;        /* of the whole sheet, or of a layer */
    struct pt_texture_file texture; /* its counts serve any type of file */
    struct pt_pixels *surfaces;
};

static const struct pt_param option_params[] = {
    PT_INT(struct flipbook_options, columns, .absent = "a full, nearly square grid", .min = 1,
           .max = PT_MAX_IMAGE_SIDE, .help = "cells in a row"),
    PT_FLOAT(struct flipbook_options, fade, .def = "0", .min = 0, .max = 0.5,
             .unit = "of a cell's side",
             .help = "the margin inside each cell over which the image fades out"),
    PT_INT(struct flipbook_options, gutter, .def = "0", .min = 0, .max = 256, .unit = "texels",
           .help =
               "how far each cell's edge is repeated outward, so that filtering finds no other"),
    PT_BOOL(struct flipbook_options, array, .def = "false",
            .help = "in a DDS or KTX2, a layer for each frame in place of the grid"),
    {0},
};

static const struct pt_param params[] = {
    PT_GROUP(struct flipbook, flipbook, .required = true, .fields = option_params,
             .help = "the grid; true picks one"),
    PT_GROUP(
        struct flipbook, mips, .absent = "none", .fields = pt_mip_params,
        .help = "in a DDS or KTX2: each cell's own levels, for as long as its sides can be halved"),
    {0},
};

static bool plan(struct pt_output *output, struct pt_error *err)
{
    struct flipbook *book = output->state;
    const struct flipbook_options *options = &book->flipbook;
    const struct pt_place place = pt_output_place(output, options);
    if ((book->mips.on || options->array) && !output->encoding.container)
        return pt_refuse(err, place,
                         "a flipbook with mips, or as an array, needs a .dds or .ktx2 file");
    if (options->array && (options->columns || options->gutter))
        return pt_refuse(err, place, "an array has no grid; leave out \"columns\" and \"gutter\"");
    if (options->array && output->job->preset->settings.frames > MOST_LAYERS)
        return pt_refuse(err, place, "engines take arrays of at most %d layers; write fewer frames",
                         MOST_LAYERS);
    if (options->gutter && options->fade > 0)
        return pt_refuse(err, place,
                         "a cell that fades out needs no gutter; leave out one of the two");
    output->encoding.fade = book->flipbook.fade;
    book->json_path = pt_path_with_suffix(output->job->arena, output->path, ".json", err);
    return book->json_path && pt_mips_plan(output, &book->mips, err) &&
           pt_output_claim(output, book->json_path, err);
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

static bool lay_out(struct pt_output *output, const int size[2], struct pt_error *err)
{
    struct flipbook *book = output->state;
    const struct pt_settings *settings = &output->job->preset->settings;
    const int gutter = book->flipbook.gutter, cell[] = {size[0] + 2 * gutter, size[1] + 2 * gutter};
    int frames = book->flipbook.array ? 1 : settings->frames, picked = pick_columns(frames, cell);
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
                         floor(cell[0] / over) - 2 * gutter, floor(cell[1] / over) - 2 * gutter,
                         other);
    }
    book->layout = (struct pt_sheet){
        .cell_width = size[0],
        .cell_height = size[1],
        .gutter = gutter,
        .array = book->flipbook.array,
        .columns = columns,
        .rows = rows,
        .frames = settings->frames,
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

static int surface_count(const struct flipbook *book)
{
    return PT_MAX(book->texture.layers, 1) * book->texture.levels;
}

static bool make_surfaces(struct flipbook *book, struct pt_arena *arena, struct pt_error *err)
{
    bool ok = (book->surfaces = PT_NEW(arena, struct pt_pixels, surface_count(book), err));
    for (int i = 0; ok && i < surface_count(book); i++) {
        struct pt_pixels *pixels = &book->surfaces[i];
        *pixels = book->first.pixels;
        pixels->width = PT_MAX(pixels->width >> i % book->texture.levels, 1);
        pixels->height = PT_MAX(pixels->height >> i % book->texture.levels, 1);
        ok = (pixels->data = pt_alloc(arena, pixels->height, pt_pixels_row_bytes(pixels), err));
    }
    return ok;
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
    const struct pt_sheet *sheet = &book->layout;
    const int width = sheet->cell_width + 2 * sheet->gutter,
              height = sheet->cell_height + 2 * sheet->gutter,
              all = pt_mip_count(&book->mips, width, height);
    book->texture = (struct pt_texture_file){
        .levels = sheet->array ? all : PT_MIN(all, 1 + __builtin_ctz(width | height)),
        .faces = 1,
        .layers = sheet->array ? sheet->frames : 0};
    if (book->texture.levels < PT_MIN(all, FEW_LEVELS))
        pt_say(graph->monitor, PT_WARNING, pt_output_place(output, &book->mips),
               "cells of %d x %d can be halved only %d times without mixing; make their sides, "
               "with the gutters, multiples of 16",
               width, height, book->texture.levels - 1);
    book->first = pt_packing_of(&output->encoding,
                                book->mips.normals == PT_MIPS_ROUGHNESS
                                    ? &(struct pt_image){.texture = image->texture, .channels = 1}
                                    : image);
    struct pt_pixels *pixels = &book->first.pixels;
    pixels->width = width * sheet->columns;
    pixels->height = height * sheet->rows;
    book->layout.channels = pixels->channels;
    book->layout.bits = output->encoding.bits;
    book->layout.floats = output->encoding.floats;
    book->layout.premultiplied = book->first.premultiplied;
    if (image->kind == PT_IMAGE_MOTION) {
        book->layout.motion_scale = pt_motion_scale(&output->encoding, image, &graph->clock);
        book->layout.green_down = output->encoding.motion_green == PT_GREEN_DOWN;
    }
    return pt_mips_admit(output, &book->mips, image, err) &&
           make_surfaces(book, graph->gpu_arena, err);
}

/* A frame's number counts its levels too. */
static bool fill_cell(struct pt_frame *frame, struct pt_error *err)
{
    (void)err;
    const struct flipbook *book = frame->output->state;
    const int levels = book->texture.levels,
              number = book->layout.array ? 0 : frame->number / levels;
    const struct pt_pixels *cell = &frame->packing.pixels,
                           *sheet = &book->surfaces[frame->number - number * levels];
    size_t cell_row = pt_pixels_row_bytes(cell), sheet_row = pt_pixels_row_bytes(sheet);
    char *corner = (char *)sheet->data + number % book->layout.columns * cell_row +
                   number / book->layout.columns * cell->height * sheet_row;
    for (int y = 0; y < cell->height; y++)
        memcpy(corner + y * sheet_row, (const char *)cell->data + y * cell_row, cell_row);
    return true;
}

static bool add_gutter(struct pt_arena *arena, int gutter, struct pt_image *image,
                       struct pt_error *err)
{
    const struct pt_texture *from = image->texture;
    const struct pt_texture_desc desc = {.width = from->width + 2 * gutter,
                                         .height = from->height + 2 * gutter,
                                         .format = PT_RGBA32F};
    return (image->texture = pt_texture_create(from->gpu, arena, &desc, err)) &&
           pt_pass_run(
               from->gpu,
               &(struct pt_pass){.shader = "bake/gutter.frag",
                                 .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST),
                                                         PT_SET("gutter", gutter)),
                                 .targets = {image->texture}},
               err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    static const struct pt_frame_handler handler = {.work = fill_cell};
    const struct flipbook *book = output->state;
    struct pt_image image = value->image;
    image.verbatim = image.cube = false;
    struct pt_arena scratch = {0};
    struct pt_mip_chain chain;
    bool ok = (frame > 0 || begin(output, &image, err)) &&
              (!book->layout.gutter || add_gutter(&scratch, book->layout.gutter, &image, err)) &&
              pt_mip_chain_start(&chain, &scratch, &book->mips, &image, 0, err);
    for (int level = 0; ok && level < book->texture.levels; level++)
        ok = (!level || pt_mip_chain_next(&chain, err)) &&
             pt_queue_submit(output, &chain.level, frame * book->texture.levels + level, &handler,
                             err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool write_sheet(struct pt_output *output, struct pt_error *err)
{
    struct flipbook *book = output->state;
    const struct pt_graph *graph = &output->job->preset->graph;
    if (!output->encoding.container) {
        struct pt_staged *file = pt_output_open(output, output->path, 0, 0, err);
        book->first.pixels = *book->surfaces;
        return file && pt_stage_close(file,
                                      pt_packing_write(file->stream, &output->encoding,
                                                       &book->first, graph->pool, err),
                                      err);
    }
    bool ok = pt_texture_output_begin(output, graph->gpu_arena, &book->first, &book->texture, err);
    for (int i = 0; ok && i < surface_count(book); i++)
        ok = pt_texture_output_set(output, graph->gpu_arena, &book->texture, i, &book->surfaces[i],
                                   err);
    return ok && pt_texture_output_write(output, &book->texture, output->path, 0, 0, err);
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    struct flipbook *book = output->state;
    const char *path = pt_job_path(output->job->arena, output->job, output->path, 0, 0, err);
    if (!path || !write_sheet(output, err))
        return false;
    book->layout.image = pt_path_name(path);
    struct pt_staged *json = pt_output_open(output, book->json_path, 0, 0, err);
    return json && pt_stage_close(json, pt_sheet_json_write(json->stream, &book->layout, err), err);
}

const struct pt_writer pt_flipbook_writer = {
    .name = "flipbook",
    .summary = "all frames in one sheet, with a JSON file beside it",
    .description = "Frame 0 is at the top left, and frames run along rows. The JSON "
                   "file has the sheet's stem, in TexturePacker's hash form.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".png", ".exr", ".dds", ".ktx2", ".tga", ".jpg", ".jpeg", ".webp"),
    .key = "flipbook",
    .gathers = true,
    .params = params,
    .state_size = sizeof(struct flipbook),
    .plan = plan,
    .check = check,
    .write = write_frame,
    .finish = finish,
};
