#include "filters/fixtures.h"

#include "base/hash.h"

struct picture speckled(int width, int height, int channels)
{
    struct picture picture = new_picture(width, height, channels);
    for (int i = 0; i < width * height * channels; i++)
        picture.values[i] = (float)(pt_hash(i + 1) >> 16) / 65535;
    return picture;
}

struct picture listed(int width, int height, int channels, const float *values)
{
    struct picture picture = new_picture(width, height, channels);
    memcpy(picture.values, values, sizeof *values * width * height * channels);
    return picture;
}

static const char *image_node(const char *name, struct picture picture, const char *data)
{
    save_picture(format("%s.png", name), picture, 16);
    return format("'%s': {'type': 'image', 'path': '%s.png', 'data': %s}", name, name, data);
}

const char *data_node(const char *name, struct picture picture)
{
    return image_node(name, picture, "true");
}

const char *color_node(const char *name, struct picture picture)
{
    return image_node(name, picture, "false");
}

struct picture filtered(const char *nodes, const char *filter)
{
    return picture_of(
        start_graph(format("'nodes': {%s, 'out': {'input': 'in', %s}}", nodes, filter)), "out");
}

/* Blurs along rows, and gives the result transposed. */
static struct picture blur_rows(struct picture picture, double sigma, bool wrap)
{
    struct picture turned = new_picture(picture.height, picture.width, 1);
    int width = picture.width, reach = (int)ceil(6 * sigma);
    for (int x = 0; x < width; x++) {
        double *shares = allocate(width, sizeof *shares), total = 0;
        for (int offset = -reach; offset <= reach; offset++) {
            int period = wrap ? width : 2 * width, at = ((x + offset) % period + period) % period;
            double weight = offset ? exp(-0.5 * offset * offset / (sigma * sigma)) : 1;
            shares[at < width ? at : period - 1 - at] += weight;
            total += weight;
        }
        for (int y = 0; y < picture.height; y++) {
            double sum = 0;
            for (int i = 0; i < width; i++)
                sum += shares[i] * *pixel(picture, i, y);
            *pixel(turned, y, x) = (float)(sum / total);
        }
    }
    return turned;
}

struct picture true_gaussian(struct picture picture, double across, double down, bool wrap)
{
    return blur_rows(blur_rows(picture, across, wrap), down, wrap);
}

struct picture channel_picture(struct picture picture, int channel)
{
    struct picture grey = new_picture(picture.width, picture.height, 1);
    for (int i = 0; i < picture.width * picture.height; i++)
        grey.values[i] = picture.values[i * picture.channels + channel];
    return grey;
}

double decode_normal(const float *encoded, double normal[3])
{
    for (int i = 0; i < 3; i++)
        normal[i] = 2.0 * encoded[i] - 1;
    return sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
}
