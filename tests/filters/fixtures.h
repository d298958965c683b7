/* Small images and graphs for the tests of filters, materials and mips. */
#ifndef TESTS_FILTERS_FIXTURES_H
#define TESTS_FILTERS_FIXTURES_H

#include "support/bake.h"

/* White noise from 0 to 1, in numbers that 16 bits hold. */
struct picture speckled(int width, int height, int channels);

/* `values` holds the pixels row by row. */
struct picture listed(int width, int height, int channels, const float *values);

/* Saves the picture, and gives an image node of that name for a preset's "nodes". */
const char *data_node(const char *name, struct picture picture);
const char *color_node(const char *name, struct picture picture);

/* The image of a node whose members are `filter`, and whose input is the first of `nodes`, "in". */
struct picture filtered(const char *nodes, const char *filter);

/* A Gaussian blur of one channel by its definition, on a torus or between mirrors. */
struct picture true_gaussian(struct picture picture, double across, double down, bool wrap);

struct picture channel_picture(struct picture picture, int channel);

/* The vector that a normal map's pixel stands for, and its length. */
double decode_normal(const float *encoded, double normal[3]);

#endif
