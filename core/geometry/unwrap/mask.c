#include "geometry/unwrap/mask.h"

#include "base/vector.h"

#include <string.h>

#define ALL_BITS (~(uint64_t)0)

/* Rows have room for a bit beyond the last cell, which stays clear and so ends every run. */
static int words_per_row(const struct pt_mask *mask)
{
    return mask->width / 64 + 1;
}

static int cell_of(double coordinate, int cells)
{
    return (int)PT_CLAMP(coordinate, 0, cells - 1);
}

static void set_cells(uint64_t *row, int first, int last)
{
    uint64_t bits = ALL_BITS << first % 64;
    for (int word = first / 64; word < last / 64; word++, bits = ALL_BITS)
        row[word] |= bits;
    row[last / 64] |= bits & ALL_BITS >> (63 - last % 64);
}

/* The segment in cells, running upward. */
static struct pt_segment posed(const struct pt_drawing *drawing, uint32_t index)
{
    struct pt_point a = pt_pose_apply(&drawing->pose, drawing->outline[index].from);
    struct pt_point b = pt_pose_apply(&drawing->pose, drawing->outline[index].to);
    return a.y <= b.y ? (struct pt_segment){a, b} : (struct pt_segment){b, a};
}

/* The even-odd rule: each crossing of a row's centre line inverts the cells before it. */
static void fill_inside(struct pt_mask *mask, struct pt_segment segment)
{
    int first = (int)(segment.from.y + 0.5), end = PT_MIN((int)(segment.to.y + 0.5), mask->height);
    if (first >= end)
        return;
    double slope = (segment.to.x - segment.from.x) / (segment.to.y - segment.from.y);
    for (int y = first; y < end; y++) {
        uint64_t *row = mask->bits + y * words_per_row(mask);
        int x = cell_of(segment.from.x + (y + 0.5 - segment.from.y) * slope, mask->width);
        for (int word = 0; word < x / 64; word++)
            row[word] = ~row[word];
        row[x / 64] ^= ~(ALL_BITS << x % 64);
    }
}

/* Sets the cells that a square touches as it slides along the segment. */
static void stroke(struct pt_mask *mask, struct pt_segment segment, double margin)
{
    double rise = segment.to.y - segment.from.y, run = segment.to.x - segment.from.x;
    bool level = rise < 1e-9;
    double slope = level ? 0 : run / rise;
    int last = cell_of(segment.to.y + margin, mask->height);
    for (int y = cell_of(segment.from.y - margin, mask->height); y <= last; y++) {
        double low = y - margin - segment.from.y, high = low + 1 + 2 * margin;
        double a = PT_MAX(low, 0) * slope, b = level ? run : PT_MIN(high, rise) * slope;
        set_cells(mask->bits + y * words_per_row(mask),
                  cell_of(segment.from.x + PT_MIN(a, b) - margin, mask->width),
                  cell_of(segment.from.x + PT_MAX(a, b) + margin, mask->width));
    }
}

static bool collect_runs(struct pt_arena *arena, struct pt_mask *mask, struct pt_error *err)
{
    int words = words_per_row(mask);
    size_t room = 0;
    mask->run_count = 0;
    for (int y = 0; y < mask->height; y++) {
        if (room < (size_t)mask->run_count + mask->width) {
            room = (size_t)mask->run_count + mask->width + mask->height;
            if (!PT_RESERVE(arena, mask->runs, room, err))
                return false;
        }
        uint64_t carry = 0;
        int start = -1;
        for (int word = 0; word < words; word++) {
            uint64_t bits = mask->bits[y * words + word];
            for (uint64_t changes = bits ^ (bits << 1 | carry); changes; changes &= changes - 1) {
                int x = 64 * word + __builtin_ctzll(changes);
                if (start >= 0)
                    mask->runs[mask->run_count++] = (struct pt_run){y, start, x};
                start = start < 0 ? x : -1;
            }
            carry = bits >> 63;
        }
    }
    return true;
}

static void summarize(struct pt_mask *mask)
{
    int64_t cells = 0, moment = 0;
    int most = 0;
    for (int i = 0; i < mask->run_count; i++) {
        int length = mask->runs[i].end - mask->runs[i].start;
        cells += length;
        moment += (int64_t)length * mask->runs[i].row;
        if (length > most) {
            most = length;
            mask->widest = i;
        }
    }
    mask->middle = (double)moment / (double)cells;
}

bool pt_mask_draw(struct pt_arena *arena, struct pt_mask *mask, const struct pt_drawing *drawing,
                  struct pt_error *err)
{
    mask->width = drawing->width;
    mask->height = drawing->height;
    size_t words = (size_t)words_per_row(mask) * mask->height;
    if (!PT_RESERVE(arena, mask->bits, words, err))
        return false;
    memset(mask->bits, 0, words * sizeof *mask->bits);
    if (drawing->outline) {
        for (uint32_t i = 0; i < drawing->segment_count; i++)
            fill_inside(mask, posed(drawing, i));
        for (uint32_t i = 0; i < drawing->segment_count; i++)
            stroke(mask, posed(drawing, i), drawing->margin);
    } else {
        for (int y = 0; y < mask->height; y++)
            set_cells(mask->bits + y * words_per_row(mask), 0, mask->width - 1);
    }
    if (!collect_runs(arena, mask, err))
        return false;
    summarize(mask);
    return true;
}

void pt_mask_reverse(struct pt_mask *mask)
{
    for (int i = 0; i < mask->run_count; i++) {
        struct pt_run run = mask->runs[i];
        mask->runs[i] = (struct pt_run){mask->height - 1 - run.row, mask->width - run.end,
                                        mask->width - run.start};
    }
    mask->middle = mask->height - 1 - mask->middle;
}
