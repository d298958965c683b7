/* Plays an animated PNG, a frame at a time. */
#ifndef PT_FORMATS_PNG_APNG_READ_H
#define PT_FORMATS_PNG_APNG_READ_H

#include "formats/png/chunk.h"

struct pt_apng_player {
    int frames;
    bool uneven;             /* they are not all shown for the same time */
    struct pt_pixels canvas; /* RGBA, of 8 or 16 bits */

    /* The rest is the player's. */
    struct pt_file file;
    struct pt_pixels before; /* the canvas as the next frame finds it */
    struct pt_png_chunk chunk;
    int shown;
};

/* 0 for any file but an animated PNG. */
uint32_t pt_apng_frame_count(const struct pt_file *file);

/* The file must last as long as the player. */
bool pt_apng_open(struct pt_arena *arena, const struct pt_file *file, struct pt_apng_player *player,
                  struct pt_error *err);

/* Brings the canvas to a frame. Going back starts again from the first. */
bool pt_apng_seek(struct pt_apng_player *player, int frame, struct pt_error *err);

#endif
