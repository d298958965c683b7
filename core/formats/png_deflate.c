/* Strips of rows are deflated apart. Each but the last ends in a sync flush, on a byte boundary, so
 * that laid end to end they are one stream. */
#include "formats/png_deflate.h"

#include "base/hash.h"
#include "base/vector.h"
#include "formats/png_filter.h"

#include <assert.h>
#include <string.h>
#include <zlib.h>

enum {
    STRIP_BYTES = 65000, /* any more and zlib slides its window, which takes up to a quarter more */
    HEADER_BYTES = 2,
    CHECKSUM_BYTES = 4,
    FLUSH_BYTES = 16, /* what a sync flush may add to deflateBound */
    MATCH_LEVEL = 4,  /* the first with lazy matching; Z_RLE and Z_HUFFMAN_ONLY ignore it */
    FEW_COLORS = 8,
    SAMPLES = 4096,
    RUN_BYTES = 16,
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
    enum pt_png_filter filter;
    struct strip_work *work;
    struct pt_png_data *data;
};

static size_t pixel_bytes(const struct pt_pixels *pixels)
{
    return (size_t)pixels->channels * pixels->bits / 8;
}

/* Cells and masks are best left unfiltered: differences would only add to their few values. */
static bool has_few_colors(const struct pt_pixels *pixels)
{
    uint64_t colors[FEW_COLORS + 1];
    size_t size = pixel_bytes(pixels), area = (size_t)pixels->width * pixels->height;
    int count = 0;
    for (uint32_t i = 0; i < SAMPLES && count <= FEW_COLORS; i++) {
        colors[count] = 0;
        memcpy(&colors[count], (const uint8_t *)pixels->data + pt_hash(i) % area * size, size);
        int match = 0;
        while (colors[match] != colors[count])
            match++;
        count += match == count;
    }
    return count <= FEW_COLORS;
}

/* Whether enough of the bytes lie in long runs for it to pay to look for them. */
static bool has_long_runs(const uint8_t *bytes, size_t size)
{
    size_t in_runs = 0;
    for (size_t i = 0; i + RUN_BYTES < size; i += RUN_BYTES)
        in_runs += memcmp(bytes + i, bytes + i + 1, RUN_BYTES) == 0 ? RUN_BYTES : 0;
    return in_runs > size / 16;
}

/* What Paeth's filter leaves of a smooth image is runs where it is flat and noise elsewhere, so
 * zlib's search for matches would take most of the time and find little. Unfiltered pixels of
 * several bytes do need it, because their runs are not runs of one byte. */
static int choose_strategy(const struct job *job, const uint8_t *filtered, size_t size)
{
    if (job->filter == PT_PNG_NONE)
        return pixel_bytes(job->pixels) == 1 ? Z_RLE : Z_DEFAULT_STRATEGY;
    return has_long_runs(filtered, size) ? Z_RLE : Z_HUFFMAN_ONLY;
}

static bool deflate_bytes(struct pt_arena *arena, uint8_t *bytes, size_t size, int strategy,
                          int flush, struct pt_png_strip *out, struct pt_error *err)
{
    z_stream zlib = {.next_in = bytes, .avail_in = (uInt)size};
    if (deflateInit2(&zlib, MATCH_LEVEL, Z_DEFLATED, -MAX_WBITS, 8, strategy) != Z_OK)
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
    uint8_t *filtered = pt_png_filter_rows(&scratch, job->pixels, first, rows, job->filter, err);
    bool ok =
        filtered &&
        deflate_bytes(&scratch, filtered, work->filtered_size,
                      choose_strategy(job, filtered, work->filtered_size), flush, &deflated, err) &&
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
        .strip_rows = (int)PT_MAX(STRIP_BYTES / (pt_pixels_row_bytes(pixels) + 1), 1),
        .filter = has_few_colors(pixels) ? PT_PNG_NONE : PT_PNG_PAETH,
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
