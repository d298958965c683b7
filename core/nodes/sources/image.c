#include "base/limits.h"
#include "formats/image_file.h"
#include "graph/node.h"

struct image {
    const char *path;
    bool data;
    struct pt_pixels pixels;
};

static const struct pt_param params[] = {
    PT_FILE(struct image, path, .required = true, .help = "a PNG, JPEG or WebP file"),
    PT_BOOL(struct image, data, .def = "false",
            .help = "the file holds data, such as heights, so filters leave its numbers undecoded"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "the file's pixels"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct image *image = node->state;
    struct pt_file file;
    if (!pt_node_read(node, &image->path, PT_MAX_FILE_BYTES, &file, err))
        return false;
    if (!pt_image_file_read(node->arena, &file, &image->pixels, err))
        return pt_node_blame(node, &image->path, err);
    node->size[0] = image->pixels.width;
    node->size[1] = image->pixels.height;
    /* The pixels and their texture, less the byte that the type counts. */
    node->memory.kept = 2.0 * (double)pt_pixels_row_bytes(&image->pixels) * image->pixels.height -
                        pt_node_texels(node);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    static const enum pt_format formats[2][4] = {{PT_R8, PT_RG8, PT_RGB8, PT_RGBA8},
                                                 {PT_R16, PT_RG16, PT_RGB16, PT_RGBA16}};
    struct image *image = node->state;
    const struct pt_pixels *pixels = &image->pixels;
    struct pt_texture_desc desc = {pixels->width, pixels->height, .grey = true,
                                   .data = pixels->data,
                                   .format = formats[pixels->bits == 16][pixels->channels - 1]};
    node->values[port].image = (struct pt_image){
        .texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err),
        .channels = pixels->channels,
        .kind = image->data ? PT_IMAGE_DATA : PT_IMAGE_SRGB,
        .verbatim = true,
    };
    return node->values[port].image.texture != NULL;
}

const struct pt_node_type pt_image = {
    .name = "image",
    .summary = "a PNG, JPEG or WebP file",
    .description = "A data input gets the file's numbers as they are stored, and a colour input "
                   "decodes them as sRGB. Gamma chunks and colour profiles are ignored.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct image),
    .sizing = PT_SIZE_OTHER,
    .texel_bytes = 1,
    .prepare = prepare,
    .produce = produce,
};
