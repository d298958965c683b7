/* Whether a baked sequence loops well. */
#ifndef TESTS_SUPPORT_LOOP_H
#define TESTS_SUPPORT_LOOP_H

#include "support/picture.h"

struct loop_quality {
    double seam;     /* the change from the last frame to the first, over the median change */
    double contrast; /* the lowest mean contrast of a quarter of the frames, over that of all */
};

/* The frames are the files PREFIX0000.png and on. */
struct loop_quality measure_loop(const char *prefix, int frames);

#endif
