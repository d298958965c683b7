/* The JSON beside a flipbook sheet: TexturePacker's hash form, with Aseprite's frame durations. */
#ifndef PT_FORMATS_SHEET_JSON_H
#define PT_FORMATS_SHEET_JSON_H

#include "base/error.h"

#include <stdio.h>

struct pt_sheet {
    const char *image; /* the sheet's file name; its stem names the frames and the animation */
    int cell_width, cell_height, columns, rows, frames;
    int gutter; /* around each cell */
    bool array; /* each frame is a layer, of one cell */
    int channels, bits;
    bool floats, premultiplied, loop;
    double fps;
    double motion_scale; /* 0 unless the sheet holds motion vectors */
    bool green_down;
};

bool pt_sheet_json_write(FILE *stream, const struct pt_sheet *sheet, struct pt_error *err);

#endif
