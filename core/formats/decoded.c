#include "formats/decoded.h"

#include "base/isolate.h"
#include "base/vector.h"
#include "formats/image_size.h"

#include <string.h>

/* Far beyond what any sound file takes. */
enum { BASE_SECONDS = 60, BYTES_A_SECOND = 1000000 };

struct decoding {
    struct pt_arena *arena;
    pt_decoder *decoder;
    struct pt_file file;
    struct pt_decoded *out;
};

static void ask(void *context, FILE *out)
{
    const struct decoding *decoding = context;
    fwrite(decoding, sizeof *decoding, 1, out);
    pt_send_text(out, decoding->file.path);
    pt_send(out, decoding->file.data, decoding->file.size);
}

static void work(FILE *in, FILE *out)
{
    struct pt_arena arena = {0}; /* goes with the process */
    struct pt_error err = {0};
    struct decoding decoding;
    struct pt_decoded decoded;
    const bool ok = pt_receive_into(in, &decoding, sizeof decoding, &err) &&
                    pt_receive(&arena, in, &decoding.file.path, &err) &&
                    pt_receive(&arena, in, &decoding.file.data, &err) &&
                    decoding.decoder(&arena, &decoding.file, &decoded, &err);
    fwrite(&err, sizeof err, 1, out);
    if (!ok)
        return;
    fwrite(&decoded, sizeof decoded, 1, out);
    pt_send(out, decoded.pixels.data, pt_decoded_size(&decoded));
}

static bool listen_to(void *context, FILE *in, struct pt_error *err)
{
    const struct decoding *decoding = context;
    return pt_receive_into(in, err, sizeof *err, err) && err->status == PT_OK &&
           pt_receive_into(in, decoding->out, sizeof *decoding->out, err) &&
           pt_receive(decoding->arena, in, &decoding->out->pixels.data, err);
}

bool pt_decode_apart(struct pt_arena *arena, const char *library, pt_decoder *decoder,
                     const struct pt_file *file, struct pt_decoded *out, struct pt_error *err)
{
    const struct pt_isolated call = {.name = library,
                                     .cpu_seconds =
                                         BASE_SECONDS + (int)(file->size / BYTES_A_SECOND),
                                     .work = work,
                                     .ask = ask,
                                     .listen = listen_to,
                                     .context = &(struct decoding){arena, decoder, *file, out}};
    if (!pt_isolation_is_running())
        return decoder(arena, file, out, err);
    return pt_isolate(&call, err) || pt_locate(err, pt_at(file->path, 0, 0));
}

bool pt_pixels_orient(struct pt_arena *arena, struct pt_pixels *pixels, int orientation,
                      struct pt_error *err)
{
    if (orientation < 2 || orientation > 8)
        return true;
    const struct pt_pixels old = *pixels;
    const bool transposed = orientation >= 5, from_right = orientation % 4 >= 2,
               from_bottom = (orientation - 1) % 4 >= 2;
    pixels->width = transposed ? old.height : old.width;
    pixels->height = transposed ? old.width : old.height;
    const ptrdiff_t pixel = old.channels * old.bits / 8,
                    line = (ptrdiff_t)pt_pixels_row_bytes(pixels);
    const ptrdiff_t across = from_right ? -pixel : pixel, down = from_bottom ? -line : line;
    char *to = pixels->data = pt_alloc(arena, pixels->height, line, err);
    if (!to)
        return false;
    to += (from_right ? line - pixel : 0) + (from_bottom ? (pixels->height - 1) * line : 0);
    const char *from = old.data;
    for (int y = 0; y < old.height; y++)
        for (int x = 0; x < old.width; x++, from += pixel)
            memcpy(to + (transposed ? y * across + x * down : y * down + x * across), from, pixel);
    pt_free(old.data);
    return true;
}

void pt_pixels_straighten(const struct pt_pixels *pixels)
{
    const size_t channels = pixels->channels,
                 count = (size_t)pixels->width * pixels->height * channels;
    const uint32_t full = (1U << pixels->bits) - 1;
    for (size_t at = 0; channels % 2 == 0 && at < count; at += channels) {
        const uint32_t alpha = pt_pixels_get(pixels, at + channels - 1);
        for (size_t i = at; alpha && i < at + channels - 1; i++)
            pt_pixels_set(pixels, i,
                          PT_MIN((pt_pixels_get(pixels, i) * full + alpha / 2) / alpha, full));
    }
}

bool pt_pixels_allocate(struct pt_arena *arena, const struct pt_file *file,
                        struct pt_pixels *pixels, struct pt_error *err)
{
    if (pixels->width < 1 || pixels->height < 1)
        return pt_refuse(err, pt_at(file->path, 0, 0), "the image has no pixels");
    return pt_image_size_check(pixels, file->path, err) &&
           (pixels->data = pt_alloc(arena, pixels->height, pt_pixels_row_bytes(pixels), err));
}

bool pt_image_damaged(const struct pt_file *file, const char *format, const char *how,
                      struct pt_error *err)
{
    return pt_refuse(err, pt_at(file->path, 0, 0),
                     "the %s is cut off, damaged or of a rare kind (%s); copy or export it again",
                     format, how);
}

bool pt_image_needs(const struct pt_file *file, const char *format, const char *package,
                    struct pt_error *err)
{
    return pt_refuse(
        err, pt_at(file->path, 0, 0),
        "this build cannot read %s; install %s and build again, or convert the image to PNG",
        format, package);
}
