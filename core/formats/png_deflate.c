/* Strips of rows are deflated apart. Each but the last ends in a sync flush, on a byte boundary, so
 * that laid end to end they are one stream. */
#include "formats/png_deflate.h"

#include "base/vector.h"
#include "formats/png_filter.h"

#include <assert.h>
#include <string.h>
#include <zlib.h>

enum {
    STRIP_BYTES = 256 << 10, /* fits the processor's cache */
    HEADER_BYTES = 2,
    CHECKSUM_BYTES = 4,
    FLUSH_BYTES = 16, /* what a sync flush may add to deflateBound */
};

struct method {
    enum pt_png_filter filter;
    int level, strategy;
};

/* Each has an arena of its own, because any thread may fill it. */
struct strip_work {
    struct pt_arena *arena;
    size_t filtered_size;
    uLong checksum;
};

struct job {
    const struct pt_pixels *pixels;
    int strip_rows;
    struct method method;
    struct strip_work *work;
    struct pt_png_data *data;
};

static bool deflate_bytes(struct pt_arena *arena, uint8_t *bytes, size_t size, struct method method,
                          int flush, struct pt_png_strip *out, struct pt_error *err)
{
    z_stream zlib = {.next_in = bytes, .avail_in = (uInt)size};
    if (deflateInit2(&zlib, method.level, Z_DEFLATED, -MAX_WBITS, 8, method.strategy) != Z_OK)
        return pt_fail(err, PT_FAILED, "out of memory while starting zlib");
    zlib.avail_out = (uInt)deflateBound(&zlib, size) + FLUSH_BYTES;
    zlib.next_out = out->bytes = pt_alloc(arena, zlib.avail_out, 1, err);
    if (out->bytes)
        deflate(&zlib, flush);
    assert(zlib.avail_out > 0);
    out->size = zlib.total_out;
    deflateEnd(&zlib);
    return out->bytes != NULL;
}

/* Keeps just the bytes used, with zlib's header before the first strip and room for the checksum.
 */
static bool keep_strip(struct job *job, size_t index, struct pt_png_strip deflated,
                       struct pt_error *err)
{
    static const uint8_t header[HEADER_BYTES] = {0x78, 0x01};
    struct pt_png_strip *strip = &job->data->strips[index];
    size_t before = index == 0 ? HEADER_BYTES : 0;
    strip->size = before + deflated.size;
    strip->bytes = pt_alloc(job->work[index].arena, strip->size + CHECKSUM_BYTES, 1, err);
    if (!strip->bytes)
        return false;
    memcpy(strip->bytes, header, before);
    memcpy(strip->bytes + before, deflated.bytes, deflated.size);
    return true;
}

static bool deflate_strip(void *context, size_t index, struct pt_error *err)
{
    struct job *job = context;
    struct strip_work *work = &job->work[index];
    int first = (int)index * job->strip_rows;
    int rows = PT_MIN(job->strip_rows, job->pixels->height - first);
    int flush = index + 1 == job->data->count ? Z_FINISH : Z_SYNC_FLUSH;
    work->filtered_size = rows * (pt_pixels_row_bytes(job->pixels) + 1);

    struct pt_arena scratch = {0};
    struct pt_png_strip deflated;
    uint8_t *filtered =
        pt_png_filter_rows(&scratch, job->pixels, first, rows, job->method.filter, err);
    bool ok = filtered &&
              deflate_bytes(&scratch, filtered, work->filtered_size, job->method, flush, &deflated,
                            err) &&
              keep_strip(job, index, deflated, err);
    if (ok)
        work->checksum = adler32_z(1, filtered, work->filtered_size);
    pt_arena_clear(&scratch);
    return ok;
}

static void append_checksum(const struct job *job)
{
    uLong checksum = 1;
    for (size_t i = 0; i < job->data->count; i++)
        checksum =
            adler32_combine(checksum, job->work[i].checksum, (z_off_t)job->work[i].filtered_size);
    struct pt_png_strip *last = &job->data->strips[job->data->count - 1];
    pt_png_store(last->bytes + last->size, (uint32_t)checksum);
    last->size += CHECKSUM_BYTES;
}

bool pt_png_deflate(struct pt_arena *arena, const struct pt_pixels *pixels, struct pt_pool *pool,
                    struct pt_png_data *out, struct pt_error *err)
{
    assert(pixels->width > 0 && pixels->height > 0 && (pixels->bits == 8 || pixels->bits == 16));
    struct job job = {
        .pixels = pixels,
        .strip_rows = pt_divide_up(STRIP_BYTES, (int)pt_pixels_row_bytes(pixels)),
        .method = {PT_PNG_PAETH, 1, Z_RLE},
        .data = out,
    };
    out->count = pt_divide_up(pixels->height, job.strip_rows);
    out->strips = PT_NEW(arena, struct pt_png_strip, out->count, err);
    job.work = out->strips ? PT_NEW(arena, struct strip_work, out->count, err) : NULL;
    if (!job.work)
        return false;
    for (size_t i = 0; i < out->count; i++) {
        job.work[i].arena = pt_arena_child(arena, err);
        if (!job.work[i].arena)
            return false;
    }
    if (!pt_pool_for(pool, out->count, deflate_strip, &job, err))
        return false;
    append_checksum(&job);
    return true;
}
