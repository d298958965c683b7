/* Debian's libpng need not know APNG. So each frame is wrapped as a PNG of its own for it, and laid
 * on the canvas here. */
#include "formats/png/apng_read.h"

#include "base/replace.h"
#include "formats/decoded.h"
#include "formats/image_size.h"
#include "formats/png/png.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

enum { HEADER_SIZE = 13, HEADER_BITS = 8, CONTROL_SIZE = 26 };
enum {
    AT_WIDTH = 4,
    AT_HEIGHT = 8,
    AT_LEFT = 12,
    AT_TOP = 16,
    AT_DELAY = 20,
    AT_DISPOSAL = 24,
    AT_BLEND = 25
};
enum { KEEP, CLEAR, RESTORE };

static bool is(const struct pt_png_chunk *chunk, const char *type)
{
    return chunk->type && !memcmp(chunk->type, type, 4);
}

uint32_t pt_apng_frame_count(const struct pt_file *file)
{
    if (!pt_file_has(file, 0, "\x89PNG"))
        return 0;
    const struct pt_png_chunk control = pt_png_find_chunk(file, "acTL");
    return pt_png_number(&control.body, 0);
}

static bool check_chunks(struct pt_apng_player *player, struct pt_error *err)
{
    const struct pt_file *file = &player->file;
    double shortest = INFINITY, longest = 0;
    struct pt_png_chunk chunk = {0};
    while (pt_png_next_chunk(file, &chunk)) {
        const struct pt_file *body = &chunk.body;
        if (crc32_z(0, (const Bytef *)chunk.type, body->size + 4) !=
                pt_png_number(file, chunk.next - 4) ||
            (is(&chunk, "fdAT") && body->size < 4))
            return pt_image_damaged(file, "APNG", "a checksum is wrong", err);
        if (!is(&chunk, "fcTL"))
            continue;
        if (body->size != CONTROL_SIZE ||
            (uint64_t)pt_png_number(body, AT_LEFT) + pt_png_number(body, AT_WIDTH) >
                (uint64_t)player->canvas.width ||
            (uint64_t)pt_png_number(body, AT_TOP) + pt_png_number(body, AT_HEIGHT) >
                (uint64_t)player->canvas.height)
            return pt_image_damaged(file, "APNG", "a frame lies outside the picture", err);
        const uint32_t delay = pt_png_number(body, AT_DELAY);
        const double seconds = (double)(delay >> 16) / (delay & 0xffff ? delay & 0xffff : 100);
        shortest = fmin(shortest, seconds);
        longest = fmax(longest, seconds);
        player->frames++;
    }
    player->uneven = longest > 1.5 * shortest; /* more than rounding explains */
    return (player->frames && (uint32_t)player->frames == pt_apng_frame_count(file) &&
            pt_file_has(file, chunk.next + 4, "IEND")) ||
           pt_image_damaged(file, "APNG", "it lacks some of its frames", err);
}

bool pt_apng_open(struct pt_arena *arena, const struct pt_file *file, struct pt_apng_player *player,
                  struct pt_error *err)
{
    enum { MOST_PIXELS_A_BYTE = 8 * 1032 };
    const struct pt_file header = pt_png_find_chunk(file, "IHDR").body;
    if (header.size != HEADER_SIZE)
        return pt_image_damaged(file, "APNG", "its header is not whole", err);
    const struct pt_pixels shape = {.width = (int)(pt_png_number(&header, 0) & INT32_MAX),
                                    .height = (int)(pt_png_number(&header, 4) & INT32_MAX),
                                    .channels = 4,
                                    .bits = header.data[HEADER_BITS] == 16 ? 16 : 8};
    *player = (struct pt_apng_player){.file = *file, .canvas = shape, .before = shape, .shown = -1};
    return pt_image_data_check(&shape, file,
                               (size_t)shape.width * shape.height / MOST_PIXELS_A_BYTE, err) &&
           check_chunks(player, err) && pt_pixels_allocate(arena, file, &player->canvas, err) &&
           pt_pixels_allocate(arena, file, &player->before, err);
}

static bool wrap_frame(FILE *stream, const void *context, struct pt_error *err)
{
    const struct pt_apng_player *player = context;
    char header[HEADER_SIZE];
    memcpy(header, pt_png_find_chunk(&player->file, "IHDR").body.data, sizeof header);
    pt_png_store((uint8_t *)header, pt_png_number(&player->chunk.body, AT_WIDTH));
    pt_png_store((uint8_t *)header + 4, pt_png_number(&player->chunk.body, AT_HEIGHT));
    fwrite(player->file.data, 8, 1, stream);
    bool ok = pt_png_write_chunk(stream, "IHDR", NULL, header, sizeof header, err);
    for (struct pt_png_chunk chunk = {0};
         ok && pt_png_next_chunk(&player->file, &chunk) && !is(&chunk, "IDAT");)
        if (is(&chunk, "PLTE") || is(&chunk, "tRNS"))
            ok =
                pt_png_write_chunk(stream, chunk.type, NULL, chunk.body.data, chunk.body.size, err);
    for (struct pt_png_chunk chunk = player->chunk;
         ok && pt_png_next_chunk(&player->file, &chunk) && !is(&chunk, "fcTL");) {
        const size_t numbered = is(&chunk, "fdAT") ? 4 : 0;
        if (numbered || is(&chunk, "IDAT"))
            ok = pt_png_write_chunk(stream, "IDAT", NULL, chunk.body.data + numbered,
                                    chunk.body.size - numbered, err);
    }
    return ok && pt_png_write_chunk(stream, "IEND", NULL, NULL, 0, err);
}

static void lay_pixel(const struct pt_pixels *canvas, size_t to, const struct pt_pixels *frame,
                      size_t from, bool over)
{
    const uint64_t full = (1U << canvas->bits) - 1,
                   alpha = frame->channels % 2 ? full
                                               : pt_pixels_get(frame, from + frame->channels - 1);
    const uint64_t upper = alpha * full,
                   lower = over ? (full - alpha) * pt_pixels_get(canvas, to + 3) : 0,
                   both = upper + lower;
    for (size_t c = 0; c < 3; c++) {
        const uint64_t color = pt_pixels_get(frame, from + (frame->channels > 2 ? c : 0));
        pt_pixels_set(canvas, to + c,
                      lower ? (color * upper + pt_pixels_get(canvas, to + c) * lower + both / 2) /
                                  both
                            : color);
    }
    pt_pixels_set(canvas, to + 3, lower ? (both + full / 2) / full : alpha);
}

static void lay_frame(struct pt_apng_player *player, const struct pt_pixels *frame)
{
    const struct pt_file *control = &player->chunk.body;
    const struct pt_pixels *canvas = &player->canvas;
    const size_t pixel = canvas->bits / 2, disposal = pt_file_number(control, AT_DISPOSAL, 1);
    const bool over = pt_file_number(control, AT_BLEND, 1);
    memcpy(canvas->data, player->before.data, pt_pixels_row_bytes(canvas) * canvas->height);
    for (size_t y = 0; y < (size_t)frame->height; y++) {
        const size_t start =
            (pt_png_number(control, AT_TOP) + y) * canvas->width + pt_png_number(control, AT_LEFT);
        for (size_t x = 0; x < (size_t)frame->width; x++)
            lay_pixel(canvas, 4 * (start + x), frame, (y * frame->width + x) * frame->channels,
                      over);
        char *left = (char *)player->before.data + start * pixel;
        if (disposal == CLEAR)
            memset(left, 0, frame->width * pixel);
        else if (disposal != RESTORE)
            memcpy(left, (char *)canvas->data + start * pixel, frame->width * pixel);
    }
}

static bool advance(struct pt_apng_player *player, struct pt_error *err)
{
    while (pt_png_next_chunk(&player->file, &player->chunk) && !is(&player->chunk, "fcTL"))
        ;
    struct pt_arena scratch = {0};
    struct pt_pixels frame;
    struct pt_file wrapped;
    bool ok = pt_print_to_memory(&scratch, wrap_frame, player, &wrapped, err);
    wrapped.path = player->file.path;
    ok = ok && pt_png_read(&scratch, &wrapped, &frame, err);
    if (ok)
        lay_frame(player, &frame);
    player->shown++;
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_apng_seek(struct pt_apng_player *player, int frame, struct pt_error *err)
{
    if (frame < player->shown) {
        memset(player->before.data, 0,
               pt_pixels_row_bytes(&player->before) * player->before.height);
        player->chunk = (struct pt_png_chunk){0};
        player->shown = -1;
    }
    while (player->shown < frame)
        if (!advance(player, err))
            return false;
    return true;
}
