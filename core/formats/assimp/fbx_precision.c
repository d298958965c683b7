#include "formats/assimp/fbx_precision.h"

#include "formats/decimal.h"
#include "formats/recenter.h"

#include <string.h>
#include <zlib.h>

/* A float resolves a nearer translation to a ten-thousandth of the file's unit. */
static const double far_translation = 1024;
enum { BEST_DEFLATE_RATIO = 1032, WIDE_VERSION = 7500, HEADER_SIZE = 27 };

struct fbx_walk {
    struct pt_arena *arena;
    const struct pt_file *file;
    struct pt_fbx_precision *precision;
    struct pt_spread far;     /* of all the geometries that are */
    struct pt_splice *splice; /* in the second walk */
    const char *model;        /* the latest one's name, which does not end there */
    int model_length;
    struct pt_error *err;
};

static bool is_translation(const char *name, size_t length)
{
    return (length == 15 && !memcmp(name, "Lcl Translation", length)) ||
           (length == 20 && !memcmp(name, "GeometricTranslation", length));
}

static bool see_translation(struct fbx_walk *walk, const double by[3])
{
    struct pt_fbx_precision *found = walk->precision;
    const double distance = fabs(by[0]) + fabs(by[1]) + fabs(by[2]);
    if (walk->splice || !walk->model || !(distance > far_translation && distance < 1e30))
        return true;
    const char *name = pt_format(walk->arena, walk->err, "%.*s", walk->model_length, walk->model);
    if (!name ||
        !PT_RESERVE(walk->arena, found->translations, found->translation_count + 1, walk->err))
        return false;
    found->translations[found->translation_count++] =
        (struct pt_fbx_translation){.name = name, .by = {by[0], by[1], by[2]}};
    return true;
}

/* Returns whether the geometry is to be changed now. */
static bool see_geometry(struct fbx_walk *walk, const struct pt_spread *spread)
{
    if (!pt_spread_is_far(spread))
        return false;
    pt_extent_add(&walk->far.extent, spread->extent.low);
    pt_extent_add(&walk->far.extent, spread->extent.high);
    walk->far.inexact = true;
    return walk->splice != NULL;
}

/* The number after any commas and blanks; NULL if there is none. */
static const char *next_number(const char **at, double *value)
{
    *at += strspn(*at, ", \t\r\n");
    return pt_decimal_read(*at, value);
}

static bool walk_text_vertices(struct fbx_walk *walk, const char *start)
{
    struct pt_spread spread = pt_spread_empty();
    double value;
    const char *at = start, *end;
    for (size_t i = 0; (end = next_number(&at, &value)); i++, at = end)
        pt_spread_add(&spread, (int)(i % 3), value);
    if (!see_geometry(walk, &spread))
        return true;
    at = start;
    for (size_t i = 0; (end = next_number(&at, &value)); i++, at = end)
        if (!pt_splice_number(walk->splice, at, end, value - walk->precision->origin[i % 3],
                              walk->err))
            return false;
    return true;
}

/* A property is a name and three more texts, and then its numbers. */
static bool walk_text_property(struct fbx_walk *walk, const char *line, const char *end)
{
    const char *name = memchr(line, '"', end - line), *at = memrchr(line, '"', end - line);
    if (!name || !is_translation(name + 1, strcspn(name + 1, "\"\n")))
        return true;
    double by[3];
    at++;
    for (int axis = 0; at && axis < 3; axis++)
        at = next_number(&at, &by[axis]);
    return !at || see_translation(walk, by);
}

static bool walk_text(struct fbx_walk *walk)
{
    bool ok = true, in_vertices = false;
    for (const char *line = walk->file->data, *end; ok && *line; line = end) {
        line += strspn(line, " \t\r\n");
        end = strchrnul(line, '\n');
        const char *name =
            strncmp(line, "Model:", 6) ? NULL : memmem(line, end - line, "\"Model::", 8);
        if (name) {
            walk->model = name + 8;
            walk->model_length = (int)strcspn(walk->model, "\"\n");
        }
        in_vertices |= !strncmp(line, "Vertices:", 9);
        const char *list = in_vertices ? memmem(line, end - line, "a:", 2) : NULL;
        in_vertices &= !list;
        ok = list ? walk_text_vertices(walk, list + 2)
                  : strncmp(line, "P:", 2) != 0 || walk_text_property(walk, line, end);
    }
    return ok;
}

/* Part of a binary file. Taking more than there is leaves it empty. */
struct fbx_span {
    const char *at, *end;
};

static struct fbx_span take(struct fbx_span *span, size_t size)
{
    const bool fits = size <= (size_t)(span->end - span->at);
    const char *start = span->at;
    span->at = fits ? start + size : span->end;
    return (struct fbx_span){start, fits ? span->at : start};
}

static uint64_t take_whole(struct fbx_span *span, size_t size)
{
    const struct fbx_span bytes = take(span, size);
    uint64_t value = 0;
    memcpy(&value, bytes.at, bytes.end - bytes.at);
    return value;
}

static bool is(struct fbx_span span, const char *text)
{
    return (size_t)(span.end - span.at) == strlen(text) && !memcmp(span.at, text, strlen(text));
}

/* Empty unless the next property is a text. */
static struct fbx_span take_text(struct fbx_span *properties)
{
    return take(properties, take_whole(properties, 1) == 'S' ? take_whole(properties, 4) : 0);
}

/* The numbers are rounded to floats, which makes them compress so well that they fit where they
 * were. */
static bool put_binary_vertices(struct fbx_walk *walk, double *values, size_t count,
                                struct fbx_span data, bool packed)
{
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i]) < 1e30 ? (float)(values[i] - walk->precision->origin[i % 3])
                                           : values[i];
    const size_t room = data.end - data.at;
    uLongf size = room;
    void *bytes = packed ? pt_alloc(walk->arena, room, 1, walk->err) : values;
    if (bytes && packed &&
        compress2(bytes, &size, (const Bytef *)values, count * sizeof *values, 9) != Z_OK)
        return walk->precision->lossy = true;
    return bytes && pt_splice_put(walk->splice, data.at, data.end, bytes, room, walk->err);
}

static bool walk_binary_vertices(struct fbx_walk *walk, struct fbx_span properties)
{
    if (take_whole(&properties, 1) != 'd')
        return true;
    const size_t count = take_whole(&properties, 4), packed = take_whole(&properties, 4);
    const struct fbx_span data = take(&properties, take_whole(&properties, 4));
    const size_t stored = data.end - data.at;
    uLongf size = count * sizeof(double);
    if (packed ? size / BEST_DEFLATE_RATIO > stored : size != stored)
        return true;
    double *values = PT_NEW(walk->arena, double, count, walk->err);
    if (!values)
        return false;
    bool whole = packed ? uncompress((Bytef *)values, &size, (const Bytef *)data.at, stored) == Z_OK
                        : memcpy(values, data.at, stored) != NULL;
    struct pt_spread spread = pt_spread_empty();
    for (size_t i = 0; whole && i < count; i++)
        pt_spread_add(&spread, (int)(i % 3), values[i]);
    bool ok =
        !see_geometry(walk, &spread) || put_binary_vertices(walk, values, count, data, packed);
    pt_free(values);
    return ok;
}

static bool walk_binary_property(struct fbx_walk *walk, struct fbx_span properties)
{
    const struct fbx_span name = take_text(&properties);
    for (int i = 0; i < 3; i++)
        take_text(&properties);
    double by[3];
    for (int axis = 0; axis < 3; axis++) {
        const uint64_t bits = take_whole(&properties, 1) == 'D' ? take_whole(&properties, 8) : 0;
        memcpy(&by[axis], &bits, sizeof bits);
    }
    return !is_translation(name.at, name.end - name.at) || see_translation(walk, by);
}

/* A record has its end, the count and size of its properties, its name, those, and further records.
 * `word` is the size of the first three. */
static bool walk_records(struct fbx_walk *walk, struct fbx_span records, size_t word, int depth)
{
    enum { DEEPEST = 3 }; /* Objects, Model, Properties70, P */
    for (bool ok = true; ok;) {
        const uint64_t end = take_whole(&records, word);
        take(&records, word);
        const uint64_t size = take_whole(&records, word);
        const struct fbx_span name = take(&records, take_whole(&records, 1));
        struct fbx_span properties = take(&records, size);
        const uint64_t here = records.at - walk->file->data;
        if (end < here)
            return true;
        const struct fbx_span within = take(&records, end - here);
        if (is(name, "Model") && take_whole(&properties, 1) == 'L' && take(&properties, 8).at) {
            const struct fbx_span model = take_text(&properties);
            walk->model = model.at;
            walk->model_length = (int)strnlen(model.at, model.end - model.at);
        }
        ok = is(name, "Vertices") ? walk_binary_vertices(walk, properties)
             : is(name, "P")      ? walk_binary_property(walk, properties)
                                  : depth == DEEPEST || walk_records(walk, within, word, depth + 1);
    }
    return false;
}

static bool walk_file(struct fbx_walk *walk)
{
    struct fbx_span all = {walk->file->data, walk->file->data + walk->file->size};
    if (strncmp(all.at, "Kaydara FBX Binary", 18) != 0)
        return walk_text(walk);
    take(&all, HEADER_SIZE - 4);
    const size_t word = take_whole(&all, 4) >= WIDE_VERSION ? 8 : 4;
    return walk_records(walk, all, word, 0);
}

bool pt_fbx_find_precision(struct pt_arena *arena, const struct pt_file *file,
                           struct pt_fbx_precision *precision, struct pt_error *err)
{
    *precision = (struct pt_fbx_precision){0};
    struct fbx_walk walk = {
        .arena = arena, .file = file, .precision = precision, .far = pt_spread_empty(), .err = err};
    if (!walk_file(&walk))
        return false;
    if (!pt_spread_is_far(&walk.far))
        return true;
    pt_extent_origin(&walk.far.extent, precision->origin);
    walk.splice = &(struct pt_splice){.arena = arena, .file = file};
    return walk_file(&walk) && pt_splice_end(walk.splice, &precision->recentered, err);
}

void pt_fbx_refine(const struct pt_fbx_precision *precision, const char *node, double by[3])
{
    /* Assimp adds to the end of a name, so the longest that fits is the node's. */
    const struct pt_fbx_translation *best = NULL;
    for (size_t i = 0; i < precision->translation_count; i++) {
        const struct pt_fbx_translation *exact = &precision->translations[i];
        bool fits = true;
        /* Its reading of a text may be off by a float's last place or two. */
        for (int axis = 0; axis < 3; axis++)
            fits &= fabs(exact->by[axis] - by[axis]) <= 3e-7 * fabs(by[axis]);
        if (fits && !strncmp(node, exact->name, strlen(exact->name)) &&
            (!best || strlen(exact->name) > strlen(best->name)))
            best = exact;
    }
    if (best)
        memcpy(by, best->by, sizeof best->by);
}
