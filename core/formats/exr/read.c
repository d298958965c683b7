#include "formats/exr/exr.h"

#ifdef PT_HAVE_OPENEXR

#include "base/limits.h"
#include "base/vector.h"
#include "formats/exr/library.h"

#include <string.h>
#include <strings.h>

/* The part of a channel's name up to and with its last dot. */
static size_t layer_length(const char *channel)
{
    const char *dot = strrchr(channel, '.');
    return dot ? (size_t)(dot + 1 - channel) : 0;
}

static const char *find_channel(const struct pt_exr_input *input, const char *sibling,
                                const char *name)
{
    const size_t length = layer_length(sibling);
    for (int i = 0; i < input->channel_count; i++)
        if (!strncmp(input->channels[i], sibling, length) &&
            !strcasecmp(input->channels[i] + length, name))
            return input->channels[i];
    return NULL;
}

/* Any channel of the layer to read. */
static const char *choose_layer(const struct pt_exr_input *input)
{
    const char *best = NULL;
    for (int i = 0, best_score = -1; i < input->channel_count; i++) {
        const char *channel = input->channels[i];
        const int score =
            4 * (find_channel(input, channel, "R") || find_channel(input, channel, "Y")) +
            2 * !layer_length(channel) + (strstr(channel, "Combined.") != NULL);
        if (score > best_score) {
            best = channel;
            best_score = score;
        }
    }
    return best;
}

/* Returns how many. A layer with one channel of any name is grey, and one with two of three has
 * zeros in the third. */
static int choose_channels(const struct pt_exr_input *input, const char *layer,
                           const char *channels[4])
{
    static const char *const triples[][3] = {
        {"R", "G", "B"}, {"X", "Y", "Z"}, {"U", "V", "W"}, {"red", "green", "blue"}};
    const char *alpha = find_channel(input, layer, "A");
    int count = 1;
    for (size_t i = 0; count == 1 && i < PT_COUNT(triples); i++) {
        for (int c = 0; c < 3; c++)
            channels[c] = find_channel(input, layer, triples[i][c]);
        count = channels[0] && channels[1] ? 3 : 1;
    }
    if (count == 3 && !channels[2])
        channels[2] = "no channel";
    if (count == 1 && !(channels[0] = find_channel(input, layer, "Y")) &&
        !(channels[0] = find_channel(input, layer, "R")) &&
        !(channels[0] = find_channel(input, layer, "V")))
        channels[0] = layer;
    channels[count] = alpha;
    return count + (alpha && alpha != channels[0]);
}

static bool allocate(struct pt_arena *arena, const struct pt_file *file,
                     struct pt_exr_window window, struct pt_pixels *pixels, struct pt_error *err)
{
    pixels->width = (int)PT_MIN(1LL + window.right - window.left, INT32_MAX);
    pixels->height = (int)PT_MIN(1LL + window.bottom - window.top, INT32_MAX);
    return pt_pixels_allocate(arena, file, pixels, err);
}

/* Renderers store only the part of the frame that has something in it, or a margin around it. */
static bool show_display_window(struct pt_arena *arena, const struct pt_file *file,
                                const struct pt_exr_input *input, struct pt_pixels *pixels,
                                struct pt_error *err)
{
    const struct pt_exr_window data = input->data, display = input->display;
    if (!memcmp(&data, &display, sizeof data))
        return true;
    const struct pt_pixels old = *pixels;
    if (!allocate(arena, file, display, pixels, err))
        return false;
    const int left = PT_MAX(data.left, display.left), right = PT_MIN(data.right, display.right);
    const size_t pixel = pixels->channels * sizeof(float);
    for (int y = PT_MAX(data.top, display.top);
         left <= right && y <= PT_MIN(data.bottom, display.bottom); y++)
        memcpy((char *)pixels->data +
                   ((size_t)(y - display.top) * pixels->width + (left - display.left)) * pixel,
               (char *)old.data + ((size_t)(y - data.top) * old.width + (left - data.left)) * pixel,
               (right - left + 1) * pixel);
    pt_free(old.data);
    return true;
}

static bool read_layer(struct pt_arena *arena, const struct pt_file *file,
                       struct pt_exr_input *input, struct pt_decoded *out, struct pt_error *err)
{
    const char *layer = choose_layer(input), *channels[4];
    if (!layer || find_channel(input, layer, "RY"))
        return pt_refuse(err, pt_at(file->path, 0, 0), "the EXR has %s; export it as RGB",
                         layer ? "luminance and chroma" : "no channels");
    *out = (struct pt_decoded){
        .pixels = {.channels = choose_channels(input, layer, channels), .bits = 32},
        .premultiplied = true,
        .several = input->parts > 1};
    for (int i = 0; layer_length(layer) && !strstr(layer, "Combined.") && i < input->channel_count;
         i++)
        out->several |= strncmp(input->channels[i], layer, layer_length(layer)) != 0;
    return allocate(arena, file, input->data, &out->pixels, err) &&
           (pt_exr_take(input, channels, out->pixels.channels, out->pixels.data) ||
            pt_image_damaged(file, "EXR", input->reason, err)) &&
           show_display_window(arena, file, input, &out->pixels, err);
}

static bool decode(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                   struct pt_error *err)
{
    /* Ours has the better message, so the library's limit only stops what is absurd. */
    struct pt_exr_input input = pt_exr_open(file->data, file->size, 8 * PT_MAX_IMAGE_SIDE);
    const bool ok = input.opened ? read_layer(arena, file, &input, out, err)
                                 : pt_image_damaged(file, "EXR", input.reason, err);
    pt_exr_close(&input);
    return ok;
}

bool pt_exr_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    return pt_decode_apart(arena, "OpenEXR", decode, file, out, err);
}

#else

bool pt_exr_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    (void)arena, (void)out;
    return pt_image_needs(file, "EXR", "libopenexr-dev", err);
}

#endif
