/* Strips of rows are deflated apart. Each but the last ends in a sync flush, on a byte boundary, so
 * that laid end to end they are one stream. */
#include "formats/png/deflate.h"

#include "base/hash.h"
#include "base/vector.h"
#include "formats/png/deflate_runs.h"
#include "formats/png/filter.h"

#include <assert.h>
#include <string.h>
#include <zlib.h>

enum {
    STRIP_BYTES = 65000, /* any more, and zlib spends time on sliding its window */
    HEADER_BYTES = 2,
    CHECKSUM_BYTES = 4,
    MATCH_LEVEL = 5,
    FEW_COLORS = 8,
    SAMPLES = 4096,
};

/* One thread's tools. They serve many strips, because fresh memory for each would add half to the
 * time. */
struct deflate_lane {
    struct pt_arena *arena; /* for the finished strips */
    z_stream zlib;
    uint8_t *filtered, *deflated;
    size_t deflated_room;
};

struct job {
    const struct pt_pixels *pixels;
    enum pt_png_filter filter;
    enum pt_png_effort effort;
    int strip_rows;
    size_t lane_count;
    struct pt_arena **arenas; /* one for each lane, because an arena belongs to one thread */
    uLong *checksums;         /* of each strip's filtered bytes */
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

/* Whether many of the stretches that are no runs have been seen before, as in a gradient or a
 * pattern. */
static bool repeats(const uint8_t *bytes, size_t size)
{
    enum { STRETCH = 16, STRIDE = 37, SLOTS = 1024, FEWEST = 16 };
    uint64_t seen[SLOTS] = {0};
    size_t found = 0, tried = 0;
    for (size_t at = 0; at + STRETCH <= size; at += STRIDE) {
        uint64_t words[STRETCH / 8], hash = 0;
        memcpy(words, bytes + at, STRETCH);
        if (!memcmp(bytes + at, bytes + at + 1, STRETCH - 1))
            continue;
        for (size_t i = 0; i < PT_COUNT(words); i++)
            hash = (hash ^ hash >> 29 ^ words[i]) * 0x9e3779b97f4a7c15;
        found += seen[hash / (UINT64_MAX / SLOTS + 1)] == hash;
        seen[hash / (UINT64_MAX / SLOTS + 1)] = hash;
        tried++;
    }
    return found >= FEWEST && 3 * found > tried;
}

/* What Paeth's filter leaves of most images is runs where they are flat and noise elsewhere, so a
 * search for matches would take most of the time and find little. Unfiltered pixels of several
 * bytes do need it, because their runs are not runs of one byte. */
static bool needs_matches(const struct job *job, const uint8_t *filtered, size_t size)
{
    return job->filter == PT_PNG_NONE ? pixel_bytes(job->pixels) > 1
                                      : job->effort == PT_PNG_SMALL && repeats(filtered, size);
}

static int rows_in_strip(const struct job *job, size_t index)
{
    return PT_MIN(job->strip_rows, job->pixels->height - (int)index * job->strip_rows);
}

static size_t filtered_size(const struct job *job, size_t index)
{
    return rows_in_strip(job, index) * (pt_pixels_row_bytes(job->pixels) + 1);
}

/* Copies what was just deflated, after zlib's header if it is first, with room for the checksum. */
static bool keep_strip(const struct job *job, struct deflate_lane *lane, size_t index, size_t size,
                       struct pt_error *err)
{
    static const uint8_t header[HEADER_BYTES] = {0x78, 0x01};
    struct pt_png_strip *strip = &job->data->strips[index];
    size_t before = index == 0 ? HEADER_BYTES : 0;
    strip->size = before + size;
    strip->bytes = pt_alloc(lane->arena, strip->size + CHECKSUM_BYTES, 1, err);
    if (!strip->bytes)
        return false;
    memcpy(strip->bytes, header, before);
    memcpy(strip->bytes + before, lane->deflated, size);
    return true;
}

static bool deflate_strip(const struct job *job, struct deflate_lane *lane, size_t index,
                          struct pt_error *err)
{
    size_t size = filtered_size(job, index);
    pt_png_filter_rows(job->pixels, (int)index * job->strip_rows, rows_in_strip(job, index),
                       job->filter, lane->filtered);
    job->checksums[index] = adler32_z(1, lane->filtered, size);

    bool last = index + 1 == job->data->count;
    if (!needs_matches(job, lane->filtered, size))
        return keep_strip(job, lane, index,
                          pt_deflate_runs(lane->filtered, size, last, lane->deflated), err);
    z_stream *zlib = &lane->zlib;
    if ((zlib->state ? deflateReset(zlib)
                     : deflateInit2(zlib, MATCH_LEVEL, Z_DEFLATED, -MAX_WBITS, 8,
                                    Z_DEFAULT_STRATEGY)) != Z_OK)
        return pt_fail(err, PT_FAILED, "out of memory while starting zlib");
    zlib->next_out = lane->deflated;
    zlib->avail_out = (uInt)lane->deflated_room;
    zlib->next_in = lane->filtered;
    zlib->avail_in = (uInt)size;
    deflate(zlib, last ? Z_FINISH : Z_SYNC_FLUSH);
    assert(zlib->avail_in == 0 && zlib->avail_out > 0);
    return keep_strip(job, lane, index, zlib->total_out, err);
}

/* Lanes take the strips in turn, which shares out calm and busy parts evenly. */
static bool run_lane(void *context, size_t first, struct pt_error *err)
{
    const struct job *job = context;
    struct deflate_lane lane = {.arena = job->arenas[first]};
    lane.deflated_room = pt_deflate_runs_room(filtered_size(job, 0)); /* more than zlib needs */
    lane.filtered = pt_alloc(lane.arena, pt_png_filter_room(job->pixels, job->strip_rows), 1, err);
    lane.deflated = pt_alloc(lane.arena, lane.deflated_room, 1, err);
    bool ok = lane.filtered && lane.deflated;
    for (size_t index = first; ok && index < job->data->count; index += job->lane_count)
        ok = deflate_strip(job, &lane, index, err);
    pt_free(lane.deflated);
    pt_free(lane.filtered);
    deflateEnd(&lane.zlib);
    return ok;
}

static void append_checksum(const struct job *job)
{
    uLong checksum = 1;
    for (size_t i = 0; i < job->data->count; i++)
        checksum = adler32_combine(checksum, job->checksums[i], (z_off_t)filtered_size(job, i));
    struct pt_png_strip *last = &job->data->strips[job->data->count - 1];
    pt_png_store(last->bytes + last->size, (uint32_t)checksum);
    last->size += CHECKSUM_BYTES;
}

bool pt_png_deflate(struct pt_arena *arena, const struct pt_pixels *pixels,
                    enum pt_png_effort effort, struct pt_pool *pool, struct pt_png_data *out,
                    struct pt_error *err)
{
    assert(pixels->width > 0 && pixels->height > 0 && (pixels->bits == 8 || pixels->bits == 16));
    int rows_that_fit = (int)(STRIP_BYTES / (pt_pixels_row_bytes(pixels) + 1));
    struct job job = {
        .pixels = pixels,
        .filter = has_few_colors(pixels) ? PT_PNG_NONE : PT_PNG_PAETH,
        .strip_rows = PT_CLAMP(rows_that_fit, 1, pixels->height),
        .effort = effort,
        .data = out,
    };
    out->count = pt_divide_up(pixels->height, job.strip_rows);
    job.lane_count = pool ? PT_CLAMP((size_t)pt_pool_threads(pool), 1, out->count) : 1;
    out->strips = PT_NEW(arena, struct pt_png_strip, out->count, err);
    job.checksums = PT_NEW(arena, uLong, out->count, err);
    job.arenas = PT_NEW(arena, struct pt_arena *, job.lane_count, err);
    if (!out->strips || !job.checksums || !job.arenas)
        return false;
    for (size_t i = 0; i < job.lane_count; i++) {
        job.arenas[i] = pt_arena_child(arena, err);
        if (!job.arenas[i])
            return false;
    }
    if (!pt_pool_for(pool, job.lane_count, run_lane, &job, err))
        return false;
    append_checksum(&job);
    return true;
}
