#include "support/picture.h"

#include "formats/image_file.h"
#include "formats/png/png.h"

static size_t count_of(struct picture picture)
{
    return (size_t)picture.width * picture.height * picture.channels;
}

struct picture new_picture(int width, int height, int channels)
{
    return (struct picture){width, height, channels,
                            allocate((size_t)width * height * channels, sizeof(float))};
}

struct picture load_picture(const char *path)
{
    struct pt_file file = read_file(path);
    struct pt_pixels pixels;
    assert_ok(pt_image_file_read(arena, &file, &pixels, err));
    struct picture picture = new_picture(pixels.width, pixels.height, pixels.channels);
    for (size_t i = 0; i < count_of(picture); i++)
        picture.values[i] = pixels.bits == 8 ? ((uint8_t *)pixels.data)[i] / 255.0F
                                             : ((uint16_t *)pixels.data)[i] / 65535.0F;
    return picture;
}

void save_picture(const char *path, struct picture picture, int bits)
{
    struct pt_pixels pixels = {picture.width, picture.height, picture.channels, bits,
                               allocate(count_of(picture), bits / 8)};
    for (size_t i = 0; i < count_of(picture); i++) {
        if (bits == 8)
            ((uint8_t *)pixels.data)[i] = (uint8_t)lround(picture.values[i] * 255.0);
        else
            ((uint16_t *)pixels.data)[i] = (uint16_t)lround(picture.values[i] * 65535.0);
    }
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    assert_ok(pt_png_write(file, &pixels, false, NULL, err));
    assert_int_equal(fclose(file), 0);
}

float *pixel(struct picture picture, int x, int y)
{
    x = (x % picture.width + picture.width) % picture.width;
    y = (y % picture.height + picture.height) % picture.height;
    return picture.values + ((size_t)y * picture.width + x) * picture.channels;
}

struct picture crop(struct picture picture, int x, int y, int width, int height)
{
    struct picture part = new_picture(width, height, picture.channels);
    for (int row = 0; row < height; row++)
        for (int column = 0; column < width; column++)
            memcpy(pixel(part, column, row), pixel(picture, x + column, y + row),
                   picture.channels * sizeof(float));
    return part;
}

double mean_of(struct picture picture, int channel)
{
    double sum = 0;
    for (size_t i = channel; i < count_of(picture); i += picture.channels)
        sum += picture.values[i];
    return sum / picture.width / picture.height;
}

static double covariance(struct picture a, struct picture b, int channel)
{
    require(a.width == b.width && a.height == b.height, "the pictures differ in size");
    double mean_a = mean_of(a, channel), mean_b = mean_of(b, channel), sum = 0;
    for (size_t i = 0; i < (size_t)a.width * a.height; i++)
        sum += (a.values[i * a.channels + channel] - mean_a) *
               (b.values[i * b.channels + channel] - mean_b);
    return sum / a.width / a.height;
}

double deviation_of(struct picture picture, int channel)
{
    return sqrt(covariance(picture, picture, channel));
}

double correlation(struct picture a, struct picture b, int channel)
{
    return covariance(a, b, channel) / deviation_of(a, channel) / deviation_of(b, channel);
}

static void require_alike(struct picture a, struct picture b)
{
    require(a.width == b.width && a.height == b.height && a.channels == b.channels,
            "%d x %d x %d is not %d x %d x %d", a.width, a.height, a.channels, b.width, b.height,
            b.channels);
}

double largest_difference(struct picture a, struct picture b)
{
    require_alike(a, b);
    double largest = 0;
    for (size_t i = 0; i < count_of(a) && !isnan(largest); i++)
        if (!(fabsf(a.values[i] - b.values[i]) <= largest))
            largest = fabsf(a.values[i] - b.values[i]);
    return largest;
}

double rms_difference(struct picture a, struct picture b)
{
    require_alike(a, b);
    double sum = 0;
    for (size_t i = 0; i < count_of(a); i++)
        sum += (double)(a.values[i] - b.values[i]) * (a.values[i] - b.values[i]);
    return sqrt(sum / (double)count_of(a));
}

double seam_ratio(struct picture picture)
{
    int w = picture.width, h = picture.height;
    double across = rms_difference(crop(picture, -1, 0, 1, h), crop(picture, 0, 0, 1, h)) /
                    rms_difference(crop(picture, 0, 0, w - 1, h), crop(picture, 1, 0, w - 1, h));
    double down = rms_difference(crop(picture, 0, -1, w, 1), crop(picture, 0, 0, w, 1)) /
                  rms_difference(crop(picture, 0, 0, w, h - 1), crop(picture, 0, 1, w, h - 1));
    return fmax(across, down);
}

struct picture premultiplied(struct picture picture)
{
    struct picture result = crop(picture, 0, 0, picture.width, picture.height);
    for (size_t i = 0; picture.channels % 2 == 0 && i < count_of(result); i += picture.channels)
        for (int channel = 0; channel < picture.channels - 1; channel++)
            result.values[i + channel] *= result.values[i + picture.channels - 1];
    return result;
}

double srgb_decoded(double stored)
{
    return stored <= 0.04045 ? stored / 12.92 : pow((stored + 0.055) / 1.055, 2.4);
}
