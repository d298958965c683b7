#include "formats/line_writer.h"

#include "base/vector.h"

#include <errno.h>
#include <string.h>

/* A round's text stays in the processor's cache until it is written. */
enum { BLOCK_LINES = 2048, ROUND_BLOCKS = 16 };

struct block_round {
    char *text; /* each block starts BLOCK_LINES * PT_LINE_ROOM after the last */
    size_t sizes[ROUND_BLOCKS];
    uint32_t block_count;
};

struct block_writer {
    FILE *file;
    struct pt_lines lines; /* those not yet formatted */
    struct block_round filling, full;
};

bool pt_write_check(FILE *file, struct pt_error *err)
{
    return !ferror(file) || pt_fail(err, PT_FAILED, "cannot write the mesh: %s", strerror(errno));
}

bool pt_write_block(FILE *file, const void *bytes, size_t size, struct pt_error *err)
{
    return (size == 0 || fwrite(bytes, 1, size, file) == size) ||
           pt_fail(err, PT_FAILED, "cannot write the mesh: %s", strerror(errno));
}

static char *block_text(const struct block_round *round, size_t block)
{
    return round->text + block * BLOCK_LINES * PT_LINE_ROOM;
}

/* Job 0 writes the last round, and each of the others formats a block of this one. */
static bool run_job(void *context, size_t job, struct pt_error *err)
{
    struct block_writer *writer = context;
    if (job == 0) {
        for (uint32_t i = 0; i < writer->full.block_count; i++)
            if (!pt_write_block(writer->file, block_text(&writer->full, i), writer->full.sizes[i],
                                err))
                return false;
        return true;
    }
    const struct pt_lines *lines = &writer->lines;
    uint32_t block = (uint32_t)job - 1, skipped = block * BLOCK_LINES;
    uint32_t first = lines->first + skipped, count = PT_MIN(lines->count - skipped, BLOCK_LINES);
    char *text = block_text(&writer->filling, block);
    writer->filling.sizes[block] = lines->format(lines->context, first, first + count, text) - text;
    return true;
}

static bool write_rounds(struct block_writer *writer, struct pt_pool *pool, struct pt_error *err)
{
    while (writer->lines.count || writer->full.block_count) {
        uint32_t count = PT_MIN(writer->lines.count, BLOCK_LINES * ROUND_BLOCKS);
        writer->filling.block_count = (count + BLOCK_LINES - 1) / BLOCK_LINES;
        if (!pt_pool_for(pool, 1 + writer->filling.block_count, run_job, writer, err))
            return false;
        writer->lines.first += count;
        writer->lines.count -= count;
        struct block_round written = writer->full;
        writer->full = writer->filling;
        writer->filling = written;
    }
    return true;
}

bool pt_write_lines(FILE *file, struct pt_pool *pool, struct pt_lines lines, struct pt_error *err)
{
    size_t room = PT_MIN(lines.count, BLOCK_LINES * ROUND_BLOCKS);
    struct pt_arena scratch = {0};
    struct block_writer writer = {
        .file = file,
        .lines = lines,
        .filling.text = pt_alloc(&scratch, room, PT_LINE_ROOM, err),
        .full.text = pt_alloc(&scratch, room, PT_LINE_ROOM, err),
    };
    bool ok = writer.filling.text && writer.full.text &&
              write_rounds(&writer, lines.count > BLOCK_LINES ? pool : NULL, err);
    pt_arena_clear(&scratch);
    return ok;
}
