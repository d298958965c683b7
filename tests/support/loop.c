#include "support/loop.h"

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

struct loop_quality measure_loop(const char *prefix, int frames)
{
    double *changes = allocate(frames, sizeof *changes),
           *contrasts = allocate(frames, sizeof *contrasts);
    struct picture before = premultiplied(load_picture(format("%s%04d.png", prefix, frames - 1)));
    double mean = 0, lowest = INFINITY;
    for (int i = 0; i < frames; i++) {
        struct picture frame = premultiplied(load_picture(format("%s%04d.png", prefix, i)));
        changes[i] = rms_difference(before, frame);
        contrasts[i] = deviation_of(frame, 0);
        mean += contrasts[i] / frames;
        before = frame;
    }
    int quarter = (frames + 3) / 4;
    for (int first = 0; first < frames; first++) {
        double sum = 0;
        for (int i = 0; i < quarter; i++)
            sum += contrasts[(first + i) % frames];
        lowest = fmin(lowest, sum / quarter);
    }
    double seam = changes[0];
    qsort(changes, frames, sizeof *changes, ascending);
    return (struct loop_quality){seam / changes[frames / 2], lowest / mean};
}
