/* All that the denoiser can ask of one tile, recorded so that it can be run without rays. */
#ifndef TESTS_BENCH_FIT_TAPE_H
#define TESTS_BENCH_FIT_TAPE_H

/* A tape is a file of these, then of a byte to each texel for its coverage and for its links, then
 * of a float to each for the means of 4, 8 and so on up to 256 rays, and for the truth. That is
 * negative where it is not known. */
struct tape_head {
    int width, height;
};

enum { TAPE_LEVELS = 7, TAPE_FIRST_RAYS = 4 };

#endif
