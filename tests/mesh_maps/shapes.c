#include "mesh_maps/shapes.h"

const char *ramp(double x0, double x1, double z0, double z1)
{
    return format("v %g 0 %g\nv %g 0 %g\nv %g 1 %g\nv %g 1 %g\nvt %g 0\nvt %g 0\nvt %g 1\nvt %g 1\n"
                  "f -4/-4 -3/-3 -2/-2 -1/-1\n",
                  x0, z0, x1, z1, x1, z1, x0, z0, x0, x1, x1, x0);
}

const char *sheet(double x0, double x1, double z)
{
    return ramp(x0, x1, z, z);
}

const char *block(double x0, double x1, double z0, double z1, double wider)
{
    const char *text = "";
    for (int i = 0; i < 8; i++)
        text = format("%sv %g %g %g\n", text, i & 1 ? x1 : x0, i & 2 ? 1 + wider : -wider,
                      i & 4 ? z1 : z0);
    return format("%sf -4 -3 -1 -2\nf -8 -6 -5 -7\nf -7 -5 -1 -3\nf -8 -4 -2 -6\nf -6 -2 -1 -5\n"
                  "f -8 -7 -3 -4\n",
                  text);
}

/* `climb` is the angle that the rows span; 0 makes a tube that is 1 high. */
static const char *turned(double radius, int columns, int rows, double climb)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    require(stream, "no memory");
    const int count = (columns + 1) * (rows + 1);
    for (int i = 0; i < count; i++) {
        const int column = i % (columns + 1), row = i / (columns + 1);
        const double u = (double)column / columns, v = (double)row / rows,
                     around = 2 * PT_PI * (column % columns) / columns, up = (v - 0.5) * climb;
        const double x = sin(around) * cos(up), y = sin(up), z = cos(around) * cos(up);
        fprintf(stream, "v %.7f %.7f %.7f\nvn %.7f %.7f %.7f\nvt %.7f %.7f\n", radius * x,
                climb > 0 ? radius * y : v, radius * z, x, y, z, u, v);
    }
    for (int i = 0; i < columns * rows; i++) {
        const int first = i / columns * (columns + 1) + i % columns - count;
        const int corners[] = {first, first + 1, first + columns + 2, first + columns + 1};
        for (int k = 0; k < 4; k++)
            fprintf(stream, "%s %d/%d/%d", k ? "" : "\nf", corners[k], corners[k], corners[k]);
    }
    fclose(stream);
    const char *copy = format("%s\n", text);
    free(text);
    return copy;
}

const char *ball(double radius, int segments)
{
    return turned(radius, segments, segments / 2, 0.9 * PT_PI);
}

const char *tube(double radius, int segments)
{
    return turned(radius, segments, 1, 0);
}

static const char *nodes_of(bool detailed, const char *members)
{
    return format("'size': %d, 'nodes': {'low': {'type': 'mesh', 'path': 'low.obj'}, %s"
                  "'maps': {'type': 'mesh_maps', 'mesh': 'low'%s%s}",
                  SIZE, detailed ? "'high': {'type': 'mesh', 'path': 'high.obj'}, " : "",
                  detailed ? ", 'detail': 'high'" : "", members);
}

struct pt_graph *maps_graph(const char *low, const char *high, const char *members)
{
    write_text("low.obj", low);
    if (high)
        write_text("high.obj", high);
    return start_graph(format("%s}", nodes_of(high != NULL, members)));
}

const char *maps_preset(const char *members, const char *nodes, const char *outputs)
{
    return format("{%s%s}, 'outputs': [%s]}", nodes_of(true, members), nodes, outputs);
}

const float *texel_at(struct picture picture, double u, double v)
{
    return pixel(picture, (int)(u * picture.width), (int)((1 - v) * picture.height));
}
