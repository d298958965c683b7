#include "formats/ply/points.h"

#include "formats/line_writer.h"

#include <endian.h>

bool pt_ply_write_points(FILE *file, const char *const *properties, const void *points,
                         size_t count, struct pt_error *err)
{
    fprintf(file, "ply\nformat binary_%s_endian 1.0\nelement vertex %zu\n",
            __BYTE_ORDER == __LITTLE_ENDIAN ? "little" : "big", count);
    size_t point_size = 0;
    for (; *properties; properties++, point_size += sizeof(float))
        fprintf(file, "property float %s\n", *properties);
    fputs("end_header\n", file);
    return pt_write_block(file, points, count * point_size, err) && pt_write_check(file, err);
}
