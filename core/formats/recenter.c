#include "formats/recenter.h"

#include "formats/decimal.h"

#include <stdio.h>
#include <string.h>

/* In sizes of the mesh. Nearer than this, a float still resolves 18 bits of it. */
enum { FAR = 64 };

struct pt_spread pt_spread_empty(void)
{
    return (struct pt_spread){.extent = pt_extent_empty()};
}

void pt_spread_add(struct pt_spread *spread, int axis, double value)
{
    if (!(fabs(value) < 1e30))
        return;
    spread->extent.low[axis] = fmin(spread->extent.low[axis], value);
    spread->extent.high[axis] = fmax(spread->extent.high[axis], value);
    spread->inexact |= (float)value != value;
}

bool pt_spread_is_far(const struct pt_spread *spread)
{
    const struct pt_extent *extent = &spread->extent;
    double size = 0, distance = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (extent->low[axis] > extent->high[axis])
            return false;
        size = fmax(size, extent->high[axis] - extent->low[axis]);
        distance = fmax(distance, fabs(extent->low[axis]));
    }
    return spread->inexact && size > 0 && distance > FAR * size;
}

bool pt_splice_put(struct pt_splice *splice, const char *at, const char *end, const void *bytes,
                   size_t size, struct pt_error *err)
{
    const char *from = splice->file->data + splice->copied;
    const size_t before = at - from;
    if (!PT_RESERVE(splice->arena, splice->copy, splice->size + before + size + 1, err))
        return false;
    memcpy(mempcpy(splice->copy + splice->size, from, before), bytes, size);
    splice->size += before + size;
    splice->copied = end - splice->file->data;
    return true;
}

bool pt_splice_number(struct pt_splice *splice, const char *at, const char *end, double number,
                      struct pt_error *err)
{
    char text[32];
    return pt_splice_put(splice, at, end, text, snprintf(text, sizeof text, "%.9g", number), err);
}

bool pt_splice_end(struct pt_splice *splice, struct pt_file *result, struct pt_error *err)
{
    const char *end = splice->file->data + splice->file->size;
    if (!pt_splice_put(splice, end, end, "", 0, err))
        return false;
    splice->copy[splice->size] = '\0';
    *result = (struct pt_file){splice->file->path, splice->copy, splice->size};
    return true;
}

/* Without a splice it only measures. */
static bool walk_stl(const struct pt_file *file, struct pt_spread *spread, struct pt_splice *splice,
                     const double origin[3], struct pt_error *err)
{
    static const char keyword[] = "vertex";
    for (const char *at = file->data; (at = strstr(at, keyword));) {
        at += sizeof keyword - 1;
        for (int axis = 0; axis < 3; axis++) {
            double value;
            const char *start = at + strspn(at, " \t"), *end = pt_decimal_read(start, &value);
            if (!end)
                break;
            pt_spread_add(spread, axis, value);
            if (splice && !pt_splice_number(splice, start, end, value - origin[axis], err))
                return false;
            at = end;
        }
    }
    return true;
}

bool pt_stl_recenter(struct pt_arena *arena, struct pt_file *file, double origin[3],
                     struct pt_error *err)
{
    struct pt_spread spread = pt_spread_empty();
    struct pt_splice splice = {.arena = arena, .file = file};
    const bool is_text = strlen(file->data) == file->size;
    memset(origin, 0, sizeof(double[3]));
    if (!is_text || !walk_stl(file, &spread, NULL, origin, err) || !pt_spread_is_far(&spread))
        return true;
    pt_extent_origin(&spread.extent, origin);
    return walk_stl(file, &spread, &splice, origin, err) && pt_splice_end(&splice, file, err);
}
