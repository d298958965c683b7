/* The picture of one output, made from its files. Private to core/report. */
#ifndef PT_REPORT_PREVIEW_H
#define PT_REPORT_PREVIEW_H

#include "formats/json/tree.h"
#include "report/thumbnail.h"

/* A film's frames have as many texels between them as this many stills. */
enum { PT_STILLS_TO_A_FILM = 24 };

enum pt_preview_kind {
    PT_PREVIEW_IMAGE, /* a still, a sheet, an APNG, or numbered frames */
    PT_PREVIEW_MESH,
    PT_PREVIEW_LIGHTMAPPED /* a job wrote a map and no mesh: its input, with that map */
};

struct pt_preview {
    enum pt_preview_kind kind;
    struct pt_json *job;
    const char *folder;
    const struct pt_json *const *files; /* of the job's outputs, in the order of their frames */
    int file_count;
    const struct pt_json
        *companion; /* a sheet's JSON among the outputs, or the mesh among the inputs */
    int side;       /* the most that a still may have */
    bool clay;      /* the job has baked maps to be shown beside it */

    /* What is found. */
    struct pt_arena *arena;    /* its own, for the texts */
    const char *url, *problem; /* it has neither if there is nothing to show */
    int size[2], cell[2], columns, frames;
    double fps, triangles;
};

/* Opens its context when it is first asked. Start with the first two. */
struct pt_block_decoder {
    struct pt_arena *arena;
    const struct pt_device_request *request;
    struct pt_gpu *gpu;
    struct pt_error failure;
};

/* Any thread may make one without a decoder. With one, compressed textures can be shown too. */
bool pt_preview_make(struct pt_preview *preview, struct pt_block_decoder *decoder,
                     struct pt_error *err);

#endif
