/* The sRGB curve, between stored numbers and linear light. */
#ifndef PT_BASE_SRGB_H
#define PT_BASE_SRGB_H

#include <math.h>

static inline float pt_srgb_decode(float value)
{
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static inline float pt_srgb_encode(float value)
{
    return value <= 0.0031308F ? value * 12.92F : 1.055F * powf(value, 1 / 2.4F) - 0.055F;
}

#endif
