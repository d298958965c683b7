#include "formats/sheet_json.h"

#include "base/file.h"
#include "formats/json/emit.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>

enum { NAME_ROOM = NAME_MAX + 16 };

/* Without an origin if `x` is negative. */
static void emit_area(struct pt_json_writer *json, const char *key, int x, int y, int width,
                      int height)
{
    pt_emit_open(json, key, '{');
    if (x >= 0) {
        pt_emit_number(json, "x", x);
        pt_emit_number(json, "y", y);
    }
    pt_emit_number(json, "w", width);
    pt_emit_number(json, "h", height);
    pt_emit_close(json, '}');
}

static void emit_frame(struct pt_json_writer *json, const char *name, const struct pt_sheet *sheet,
                       int index)
{
    int width = sheet->cell_width, height = sheet->cell_height;
    const int row = sheet->array ? 0 : index / sheet->columns, column = index % sheet->columns,
              gutter = sheet->gutter;
    pt_emit_open(json, name, '{');
    emit_area(json, "frame", column * (width + 2 * gutter) + gutter,
              row * (height + 2 * gutter) + gutter, width, height);
    if (sheet->array)
        pt_emit_number(json, "layer", index);
    pt_emit_bool(json, "rotated", false);
    pt_emit_bool(json, "trimmed", false);
    emit_area(json, "spriteSourceSize", 0, 0, width, height);
    emit_area(json, "sourceSize", -1, -1, width, height);
    /* Whole milliseconds, rounded so that they add up to the true length. */
    pt_emit_number(json, "duration",
                   round((index + 1) * 1000 / sheet->fps) - round(index * 1000 / sheet->fps));
    pt_emit_close(json, '}');
}

static const char *frame_name(char name[NAME_ROOM], const char *stem, int index)
{
    snprintf(name, NAME_ROOM, "%s_%04d", stem, index);
    return name;
}

static void emit_frames(struct pt_json_writer *json, const struct pt_sheet *sheet)
{
    char stem[NAME_MAX + 1], name[NAME_ROOM];
    snprintf(stem, sizeof stem, "%.*s", (int)(pt_path_extension(sheet->image) - sheet->image),
             sheet->image);
    pt_emit_open(json, "frames", '{');
    for (int i = 0; i < sheet->frames; i++)
        emit_frame(json, frame_name(name, stem, i), sheet, i);
    pt_emit_close(json, '}');
    pt_emit_open(json, "animations", '{');
    pt_emit_open(json, stem, '[');
    for (int i = 0; i < sheet->frames; i++)
        pt_emit_text(json, NULL, frame_name(name, stem, i));
    pt_emit_close(json, ']');
    pt_emit_close(json, '}');
}

static void emit_meta(struct pt_json_writer *json, const struct pt_sheet *sheet)
{
    static const char *const layouts[] = {"I", "IA", "RGB", "RGBA"};
    char format[16];
    if (sheet->bits == 8)
        snprintf(format, sizeof format, "%s%.*s", layouts[sheet->channels - 1], sheet->channels,
                 "8888");
    else
        snprintf(format, sizeof format, "%s%d%s", layouts[sheet->channels - 1], sheet->bits,
                 sheet->floats ? "F" : "");
    pt_emit_open(json, "meta", '{');
    pt_emit_text(json, "app", "proctex");
    pt_emit_text(json, "image", sheet->image);
    pt_emit_text(json, "format", format);
    emit_area(json, "size", -1, -1, sheet->columns * (sheet->cell_width + 2 * sheet->gutter),
              sheet->rows * (sheet->cell_height + 2 * sheet->gutter));
    pt_emit_text(json, "scale", "1");
    pt_emit_number(json, "columns", sheet->columns);
    pt_emit_number(json, "rows", sheet->rows);
    if (sheet->gutter)
        pt_emit_number(json, "gutter", sheet->gutter);
    pt_emit_number(json, "fps", round(sheet->fps * 1e4) / 1e4);
    pt_emit_bool(json, "loop", sheet->loop);
    pt_emit_bool(json, "premultiplied", sheet->premultiplied);
    if (sheet->motion_scale != 0) {
        pt_emit_number(json, "motion_scale", round(sheet->motion_scale * 1e9) / 1e9);
        pt_emit_text(json, "motion_green", sheet->green_down ? "down" : "up");
    }
    pt_emit_close(json, '}');
}

bool pt_sheet_json_write(FILE *stream, const struct pt_sheet *sheet, struct pt_error *err)
{
    struct pt_json_writer json = {.stream = stream};
    pt_emit_open(&json, NULL, '{');
    emit_frames(&json, sheet);
    emit_meta(&json, sheet);
    pt_emit_close(&json, '}');
    return !ferror(stream) ||
           pt_fail(err, PT_FAILED, "cannot describe \"%s\": %s", sheet->image, strerror(errno));
}
