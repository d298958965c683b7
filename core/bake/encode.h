/* From an image on the GPU to the pixels that a file holds. */
#ifndef PT_BAKE_ENCODE_H
#define PT_BAKE_ENCODE_H

#include "base/pool.h"
#include "formats/containers/container.h"
#include "graph/node.h"

#include <stdio.h>

enum pt_file_type { PT_FILE_PNG, PT_FILE_EXR, PT_FILE_TGA, PT_FILE_JPEG, PT_FILE_WEBP };

struct pt_encoding {
    int bits; /* of a channel in the file */
    bool premultiply, dither, optical_flow;
    float motion_scale;
    int motion_green;
    int compression, quality;
    bool zstd, dx10;

    const struct pt_container *container; /* or else the file holds one image: */
    enum pt_file_type type;
    bool dither_given, dx10_given;
    bool floats;               /* the file holds linear light and unclamped numbers */
    bool shows;                /* some image so far was not blank */
    float most_clipped;        /* of the images so far */
    float fade;                /* the share of each side over which the image fades out */
    struct pt_texture *packed; /* made on first use */
};

enum { PT_GREEN_UP, PT_GREEN_DOWN };

/* The options of every image output. */
extern const struct pt_param pt_encoding_params[];

/* Gives the options that were left out the values that suit the file, and checks the others. */
bool pt_encoding_complete(struct pt_encoding *encoding, const char *path,
                          const struct pt_given *given, struct pt_error *err);

/* The way moved in a frame, in image widths, that a full red or green stands for. */
float pt_motion_scale(const struct pt_encoding *encoding, const struct pt_image *image,
                      const struct pt_clock *clock);

/* The form that an encoding gives an image. */
struct pt_packing {
    struct pt_pixels pixels; /* without data */
    bool srgb, premultiplied;
    bool blank;    /* once it is unpacked: it is black, and if it has alpha, clear */
    bool measured; /* motion that may be out of range */
    float clipped; /* once that is unpacked: the share of its texels that are */
    bool bleed;    /* transparent texels are to take their neighbours' colour */
};

struct pt_packing pt_packing_of(const struct pt_encoding *encoding, const struct pt_image *image);

/* Draws the image into `encoding->packed`, which belongs to the graph's GPU arena. */
bool pt_encode(struct pt_graph *graph, struct pt_encoding *encoding, const struct pt_image *image,
               struct pt_packing *packing, struct pt_error *err);

/* Turns the packed texture's texels into `packing->pixels`, on any thread. */
bool pt_unpack(struct pt_arena *arena, struct pt_packing *packing, const void *texels,
               struct pt_error *err);

/* Keeps what unpacking found, for the warnings at the end. */
void pt_encoding_note(struct pt_encoding *encoding, const struct pt_packing *packing);

/* All of these at once, waiting for the GPU. */
bool pt_encode_now(struct pt_graph *graph, struct pt_arena *arena, struct pt_encoding *encoding,
                   const struct pt_image *image, struct pt_packing *packing, struct pt_error *err);

/* Writes the pixels as the encoding's type of file. The pool may be NULL. */
bool pt_packing_write(FILE *stream, const struct pt_encoding *encoding,
                      const struct pt_packing *packing, struct pt_pool *pool, struct pt_error *err);

#endif
