/* Images as floats, and measures of them. They live in the test's arena. */
#ifndef TESTS_SUPPORT_PICTURE_H
#define TESTS_SUPPORT_PICTURE_H

#include "support/test.h"

struct picture {
    int width, height, channels;
    float *values;
};

struct picture new_picture(int width, int height, int channels);

/* A PNG's or JPEG's stored numbers, from 0 to 1. */
struct picture load_picture(const char *path);
void save_picture(const char *path, struct picture picture, int bits);

/* The channels of a pixel. Coordinates wrap. */
float *pixel(struct picture picture, int x, int y);

struct picture crop(struct picture picture, int x, int y, int width, int height);

double mean_of(struct picture picture, int channel);
double deviation_of(struct picture picture, int channel);
double correlation(struct picture a, struct picture b, int channel);

/* Over all channels. NaN anywhere gives NaN. */
double largest_difference(struct picture a, struct picture b);
double rms_difference(struct picture a, struct picture b);

/* How much the pixels on either side of the edges differ when the picture is tiled, as a ratio to
 * neighbours elsewhere: about 1 if it tiles. */
double seam_ratio(struct picture picture);

/* Colour times alpha, so that measures ignore what cannot be seen. */
struct picture premultiplied(struct picture picture);

double srgb_decoded(double stored);

#endif
