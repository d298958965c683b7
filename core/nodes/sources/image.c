#include "base/limits.h"
#include "formats/image_file.h"
#include "formats/png/apng_read.h"
#include "formats/raw_heights.h"
#include "graph/node.h"
#include "graph/upload.h"

#include <math.h>

struct image {
    const char *path;
    bool data;
    int raw_width;
    struct pt_decoded decoded;
};

static const struct pt_param params[] = {
    PT_FILE(struct image, path, .required = true, .help = "an image file"),
    PT_BOOL(struct image, data, .absent = "only grey floats that go straight to data inputs",
            .help = "the file holds data, such as heights, so filters leave its numbers undecoded"),
    PT_INT(struct image, raw_width, .absent = "a .r16 or .raw file is square", .min = 1,
           .max = PT_MAX_IMAGE_SIDE, .unit = "texels",
           .help = "read the file as rows of this many 16-bit heights"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "the file's pixels"}, {0}};

static bool is_grey(const struct pt_decoded *decoded)
{
    const struct pt_pixels *pixels = &decoded->pixels;
    if (decoded->compression)
        return false;
    const float *pixel = pixels->data;
    for (size_t left = (size_t)pixels->width * pixels->height; pixels->channels > 2 && left;
         left--, pixel += pixels->channels)
        if (pixel[0] != pixel[1] || pixel[0] != pixel[2])
            return false;
    return true;
}

/* Floats are light, which a data input gets encoded as sRGB. That would bend heights. */
static void tell_floats_apart(struct pt_node *node)
{
    struct image *image = node->state;
    int readers[3] = {0};
    for (int i = 0; i < node->graph->node_count; i++)
        for (const struct pt_input *input = node->graph->nodes[i].inputs; input;
             input = input->next)
            readers[input->param->reading] += input->node == node;
    const bool grey = is_grey(&image->decoded);
    image->data = grey && readers[PT_AS_DATA] && !readers[PT_AS_LIGHT] && !readers[PT_AS_IS];
    if (!image->data && (readers[PT_AS_DATA] || (grey && !readers[PT_AS_LIGHT])))
        pt_say(node->graph->monitor, PT_NOTE, pt_node_place(node, &image->path),
               "the floats of \"%s\" are taken as linear light; if they are heights, normals or "
               "other numbers, set \"data\": true",
               image->path);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct image *image = node->state;
    struct pt_decoded *decoded = &image->decoded;
    struct pt_file file;
    if (!pt_node_read(node, &image->path, PT_MAX_FILE_BYTES, &file, err))
        return false;
    if (!(image->raw_width ? pt_raw_heights_read(node->arena, &file, image->raw_width, decoded, err)
                           : pt_image_file_decode(node->arena, &file, decoded, err)))
        return pt_node_blame(node, &image->path, err);
    if (decoded->several)
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &image->path), "\"%s\" %s",
               image->path,
               pt_apng_frame_count(&file)
                   ? "is animated, and only its first frame is read; a sequence node reads them all"
                   : "is animated, or has several pages or layers; only the first is read");
    if (decoded->remark && !image->data)
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &image->path), "\"%s\" %s",
               image->path, decoded->remark);
    if (decoded->pixels.bits == 32 && !pt_node_given(node, &image->data))
        tell_floats_apart(node);
    node->size[0] = decoded->pixels.width;
    node->size[1] = decoded->pixels.height;
    /* The pixels and their texture, less the byte that the type counts. */
    node->memory.kept = fmax(2.0 * (double)pt_decoded_size(decoded) - pt_node_texels(node), 0);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct image *image = node->state;
    return pt_decoded_upload(node->graph->gpu, node->arena, &image->decoded, image->data,
                             &node->values[port].image, err);
}

const struct pt_node_type pt_image = {
    .name = "image",
    .summary = "an image file",
    .description = "Reads " PT_IMAGE_FORMATS
                   ". A data input gets the file's numbers as they are stored, and a colour input "
                   "decodes them as sRGB. Floats are linear light, and keep their range. Gamma "
                   "chunks and colour profiles are ignored.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct image),
    .sizing = PT_SIZE_OTHER,
    .texel_bytes = 1,
    .prepare = prepare,
    .produce = produce,
};
