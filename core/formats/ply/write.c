#include "formats/ply/write.h"

#include "formats/line_writer.h"
#include "formats/vertex_color.h"

#include <endian.h>
#include <string.h>

static bool has_origin(const struct pt_mesh *mesh)
{
    return mesh->origin[0] != 0 || mesh->origin[1] != 0 || mesh->origin[2] != 0;
}

static char *format_vertices(const void *context, uint32_t first, uint32_t end, char *out)
{
    const struct pt_mesh *mesh = context;
    for (uint32_t i = first; i < end; i++) {
        struct pt_vec3 p = mesh->positions[i];
        double far[3] = {mesh->origin[0] + p.x, mesh->origin[1] + p.y, mesh->origin[2] + p.z};
        out = has_origin(mesh) ? mempcpy(out, far, sizeof far) : mempcpy(out, &p, sizeof p);
        if (mesh->normals)
            out = mempcpy(out, &mesh->normals[i], sizeof *mesh->normals);
        if (mesh->uvs)
            out = mempcpy(out, &mesh->uvs[i], sizeof *mesh->uvs);
        if (mesh->colors) {
            struct pt_vec4 c = pt_vertex_color_encode(mesh->colors[i]);
            uint8_t bytes[4] = {lrintf(255 * c.x), lrintf(255 * c.y), lrintf(255 * c.z),
                                lrintf(255 * c.w)};
            out = mempcpy(out, bytes, sizeof bytes);
        }
    }
    return out;
}

static char *format_faces(const void *context, uint32_t first, uint32_t end, char *out)
{
    const struct pt_mesh *mesh = context;
    for (size_t i = first; i < end; i++) {
        *out++ = 3;
        out = mempcpy(out, mesh->indices + 3 * i, 3 * sizeof *mesh->indices);
    }
    return out;
}

static void write_properties(FILE *file, const char *type, const char *const *names)
{
    for (; *names; names++)
        fprintf(file, "property %s %s\n", type, *names);
}

bool pt_ply_write(FILE *file, const struct pt_mesh *mesh, struct pt_error *err)
{
    fprintf(file, "ply\nformat binary_%s_endian 1.0\nelement vertex %u\n",
            __BYTE_ORDER == __LITTLE_ENDIAN ? "little" : "big", mesh->vertex_count);
    write_properties(file, has_origin(mesh) ? "double" : "float",
                     (const char *[]){"x", "y", "z", NULL});
    if (mesh->normals)
        write_properties(file, "float", (const char *[]){"nx", "ny", "nz", NULL});
    if (mesh->uvs)
        write_properties(file, "float", (const char *[]){"s", "t", NULL});
    if (mesh->colors)
        write_properties(file, "uchar", (const char *[]){"red", "green", "blue", "alpha", NULL});
    fprintf(file, "element face %u\nproperty list uchar uint vertex_indices\nend_header\n",
            mesh->triangle_count);
    struct pt_lines vertices = {format_vertices, mesh, 0, mesh->vertex_count};
    struct pt_lines faces = {format_faces, mesh, 0, mesh->triangle_count};
    return pt_write_lines(file, NULL, vertices, err) && pt_write_lines(file, NULL, faces, err) &&
           pt_write_check(file, err);
}
