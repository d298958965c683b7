#include "formats/sheet_json.h"

#include "base/file.h"

#include <cJSON.h>
#include <math.h>

static bool add_size(cJSON *object, int width, int height)
{
    return cJSON_AddNumberToObject(object, "w", width) &&
           cJSON_AddNumberToObject(object, "h", height);
}

static bool add_cell(cJSON *object, const struct pt_sheet *sheet, int index)
{
    int row = index / sheet->columns, column = index % sheet->columns;
    return cJSON_AddNumberToObject(object, "x", column * sheet->cell_width) &&
           cJSON_AddNumberToObject(object, "y", row * sheet->cell_height) &&
           add_size(object, sheet->cell_width, sheet->cell_height);
}

static bool add_frame(cJSON *frame, const struct pt_sheet *sheet, int index)
{
    /* Whole milliseconds, rounded so that they add up to the true length. */
    double duration = round((index + 1) * 1000 / sheet->fps) - round(index * 1000 / sheet->fps);
    return add_cell(cJSON_AddObjectToObject(frame, "frame"), sheet, index) &&
           cJSON_AddFalseToObject(frame, "rotated") && cJSON_AddFalseToObject(frame, "trimmed") &&
           add_cell(cJSON_AddObjectToObject(frame, "spriteSourceSize"), sheet, 0) &&
           add_size(cJSON_AddObjectToObject(frame, "sourceSize"), sheet->cell_width,
                    sheet->cell_height) &&
           cJSON_AddNumberToObject(frame, "duration", duration);
}

static bool add_frames(cJSON *root, const struct pt_sheet *sheet)
{
    char stem[256], name[272];
    snprintf(stem, sizeof stem, "%.*s", (int)(pt_path_extension(sheet->image) - sheet->image),
             sheet->image);
    cJSON *frames = cJSON_AddObjectToObject(root, "frames");
    cJSON *names = cJSON_AddArrayToObject(cJSON_AddObjectToObject(root, "animations"), stem);
    bool ok = names;
    for (int i = 0; ok && i < sheet->frames; i++) {
        snprintf(name, sizeof name, "%s_%04d", stem, i);
        ok = add_frame(cJSON_AddObjectToObject(frames, name), sheet, i) &&
             cJSON_AddItemToArray(names, cJSON_CreateString(name));
    }
    return ok;
}

static bool add_meta(cJSON *meta, const struct pt_sheet *sheet)
{
    static const char *const layouts[] = {"I", "IA", "RGB", "RGBA"};
    char format[16];
    if (sheet->bits == 8)
        snprintf(format, sizeof format, "%s%.*s", layouts[sheet->channels - 1], sheet->channels,
                 "8888");
    else
        snprintf(format, sizeof format, "%s%d%s", layouts[sheet->channels - 1], sheet->bits,
                 sheet->floats ? "F" : "");
    return cJSON_AddStringToObject(meta, "app", "proctex") &&
           cJSON_AddStringToObject(meta, "image", sheet->image) &&
           cJSON_AddStringToObject(meta, "format", format) &&
           add_size(cJSON_AddObjectToObject(meta, "size"), sheet->columns * sheet->cell_width,
                    sheet->rows * sheet->cell_height) &&
           cJSON_AddStringToObject(meta, "scale", "1") &&
           cJSON_AddNumberToObject(meta, "columns", sheet->columns) &&
           cJSON_AddNumberToObject(meta, "rows", sheet->rows) &&
           cJSON_AddNumberToObject(meta, "fps", round(sheet->fps * 1e4) / 1e4) &&
           cJSON_AddBoolToObject(meta, "loop", sheet->loop) &&
           cJSON_AddBoolToObject(meta, "premultiplied", sheet->premultiplied) &&
           (sheet->motion_scale == 0 ||
            (cJSON_AddNumberToObject(meta, "motion_scale",
                                     round(sheet->motion_scale * 1e9) / 1e9) &&
             cJSON_AddStringToObject(meta, "motion_green", sheet->green_down ? "down" : "up")));
}

bool pt_sheet_json_write(FILE *stream, const struct pt_sheet *sheet, struct pt_error *err)
{
    cJSON *root = cJSON_CreateObject();
    bool built = add_frames(root, sheet) && add_meta(cJSON_AddObjectToObject(root, "meta"), sheet);
    char *text = built ? cJSON_Print(root) : NULL;
    cJSON_Delete(root);
    if (!text)
        return pt_fail(err, PT_FAILED, "out of memory while describing \"%s\"", sheet->image);
    fprintf(stream, "%s\n", text);
    cJSON_free(text);
    return true;
}
