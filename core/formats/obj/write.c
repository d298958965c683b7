#include "formats/obj/write.h"

#include "formats/decimal.h"
#include "formats/line_writer.h"
#include "formats/vertex_color.h"
#include "geometry/weld.h"

#include <string.h>

/* Which vertices get a line of one kind. Both arrays are NULL when each has its own. */
struct sharing {
    uint32_t count;
    uint32_t *line_of, *vertex_of;
};

struct obj_writer {
    const struct pt_mesh *mesh;
    struct sharing positions, uvs;
    struct pt_obj_progress *before;
};

static uint32_t look_up(const uint32_t *table, uint32_t index)
{
    return table ? table[index] : index;
}

static bool share(struct pt_arena *scratch, const void *items, uint32_t count, int width,
                  struct sharing *sharing, struct pt_error *err)
{
    uint32_t *first = pt_weld(scratch, items, count, width, err);
    *sharing = (struct sharing){0, first, PT_NEW(scratch, uint32_t, count, err)};
    if (!first || !sharing->vertex_of)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (first[i] == i)
            sharing->vertex_of[sharing->count] = i;
        sharing->line_of[i] = first[i] == i ? sharing->count++ : sharing->line_of[first[i]];
    }
    return true;
}

static uint64_t edge_hash(uint64_t from, uint64_t to)
{
    uint64_t hash = (from << 32 | to) * 0x9e3779b97f4a7c15U;
    return (hash ^ hash >> 32) * (hash | 1);
}

/* In a closed mesh each edge is walked once each way, so their hashes cancel. Such a mesh has no
 * split vertices to join, and this costs far less than looking for them. */
static bool is_closed(const struct pt_mesh *mesh)
{
    uint64_t sum = 0;
    const uint32_t *end = mesh->indices + 3 * (size_t)mesh->triangle_count;
    for (const uint32_t *v = mesh->indices; v < end; v += 3)
        sum += edge_hash(v[0], v[1]) + edge_hash(v[1], v[2]) + edge_hash(v[2], v[0]) -
               edge_hash(v[1], v[0]) - edge_hash(v[2], v[1]) - edge_hash(v[0], v[2]);
    return sum == 0;
}

static bool share_positions(struct pt_arena *scratch, const struct pt_mesh *mesh,
                            struct sharing *sharing, struct pt_error *err)
{
    *sharing = (struct sharing){.count = mesh->vertex_count};
    if (is_closed(mesh))
        return true;
    if (!mesh->colors)
        return share(scratch, mesh->positions, mesh->vertex_count, 3, sharing, err);
    struct point {
        struct pt_vec3 position;
        struct pt_vec4 color;
    } *points = PT_NEW(scratch, struct point, mesh->vertex_count, err);
    if (!points)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        points[i] = (struct point){mesh->positions[i], mesh->colors[i]};
    return share(scratch, points, mesh->vertex_count, sizeof *points / sizeof(float), sharing, err);
}

static char *put_exact(char *out, double origin, float offset)
{
    *out = ' ';
    return pt_decimal_exact(out + 1, origin, offset);
}

static char *put_units(char *out, float x, float y, float z)
{
    *out = ' ';
    out = pt_decimal_unit(out + 1, x);
    *out = ' ';
    out = pt_decimal_unit(out + 1, y);
    *out = ' ';
    return pt_decimal_unit(out + 1, z);
}

static char *format_positions(const void *context, uint32_t first, uint32_t end, char *out)
{
    const struct obj_writer *writer = context;
    const struct pt_mesh *mesh = writer->mesh;
    for (uint32_t line = first; line < end; line++) {
        uint32_t vertex = look_up(writer->positions.vertex_of, line);
        *out++ = 'v';
        out = put_exact(out, mesh->origin[0], mesh->positions[vertex].x);
        out = put_exact(out, mesh->origin[1], mesh->positions[vertex].y);
        out = put_exact(out, mesh->origin[2], mesh->positions[vertex].z);
        if (mesh->colors) {
            struct pt_vec4 color = pt_vertex_color_encode(mesh->colors[vertex]);
            out = put_units(out, color.x, color.y, color.z);
        }
        *out++ = '\n';
    }
    return out;
}

static char *format_uvs(const void *context, uint32_t first, uint32_t end, char *out)
{
    const struct obj_writer *writer = context;
    for (uint32_t line = first; line < end; line++) {
        struct pt_vec2 uv = writer->mesh->uvs[writer->uvs.vertex_of[line]];
        out = put_exact(put_exact(stpcpy(out, "vt"), 0, uv.x), 0, uv.y);
        *out++ = '\n';
    }
    return out;
}

static char *format_normals(const void *context, uint32_t first, uint32_t end, char *out)
{
    const struct pt_vec3 *normals = ((const struct obj_writer *)context)->mesh->normals;
    for (uint32_t i = first; i < end; i++) {
        out = put_units(stpcpy(out, "vn"), normals[i].x, normals[i].y, normals[i].z);
        *out++ = '\n';
    }
    return out;
}

static char *put_corner(const struct obj_writer *writer, uint32_t vertex, char *out)
{
    const struct pt_mesh *mesh = writer->mesh;
    *out++ = ' ';
    out = pt_decimal_whole(out, writer->before->positions +
                                    look_up(writer->positions.line_of, vertex) + 1);
    if (mesh->uvs || mesh->normals)
        *out++ = '/';
    if (mesh->uvs)
        out = pt_decimal_whole(out, writer->before->uvs + writer->uvs.line_of[vertex] + 1);
    if (mesh->normals) {
        *out++ = '/';
        out = pt_decimal_whole(out, writer->before->normals + vertex + 1);
    }
    return out;
}

/* A vertex is used by about six faces, mostly near each other, so its text is kept for them. */
static char *format_faces(const void *context, uint32_t first, uint32_t end, char *out)
{
    enum { KEPT = 512, CORNER_ROOM = 32 };
    const struct obj_writer *writer = context;
    char texts[KEPT][CORNER_ROOM + PT_DECIMAL_ROOM];
    uint32_t numbers[KEPT] = {0};
    uint8_t lengths[KEPT] = {0};
    for (const uint32_t *face = writer->mesh->indices + 3 * (size_t)first; first < end;
         first++, face += 3) {
        *out++ = 'f';
        for (int i = 0; i < 3; i++) {
            uint32_t slot = face[i] % KEPT;
            if (numbers[slot] != face[i] + 1) {
                numbers[slot] = face[i] + 1;
                lengths[slot] = put_corner(writer, face[i], texts[slot]) - texts[slot];
            }
            memcpy(out, texts[slot], CORNER_ROOM);
            out += lengths[slot];
        }
        *out++ = '\n';
    }
    return out;
}

/* A final backslash would join the next line to this one. */
static void end_with_name(FILE *file, const char *name)
{
    for (const char *at = name; *at; at++) {
        bool joins = *at == '\\' && !at[1 + strspn(at + 1, " ")];
        fputc((unsigned char)*at < ' ' || *at == 0x7f || joins ? '_' : *at, file);
    }
    fputc('\n', file);
}

static void write_named(FILE *file, const char *keyword, const char *name)
{
    if (!name)
        return;
    fprintf(file, "%s ", keyword);
    end_with_name(file, name);
}

/* Names a part's object or material if it differs from the last one's. */
static void write_change(FILE *file, const char *keyword, const char *name, const char **current)
{
    if (!name || !*name)
        name = *current ? "default" : NULL;
    if (name && (!*current || strcmp(name, *current) != 0))
        write_named(file, keyword, name);
    *current = name;
}

static bool write_parts(FILE *file, const struct obj_writer *writer,
                        const struct pt_obj_options *options, struct pt_error *err)
{
    /* Without a smoothing group, Blender shades faces flat whatever their normals. */
    if (writer->mesh->normals)
        fputs("s 1\n", file);
    for (uint32_t i = 0; i < pt_mesh_part_count(writer->mesh); i++) {
        struct pt_mesh_part part = pt_mesh_part_at(writer->mesh, i);
        if (!part.triangle_count)
            continue;
        /* Groups, not objects: importers expect an object's vertices to follow its name. */
        write_change(file, "g", part.name, &writer->before->object);
        write_change(file, "usemtl", options->materials ? options->materials[part.material] : NULL,
                     &writer->before->material);
        struct pt_lines faces = {format_faces, writer, part.first_triangle, part.triangle_count};
        if (!pt_write_lines(file, options->pool, faces, err))
            return false;
    }
    return true;
}

static bool write_obj(struct pt_arena *scratch, FILE *file, const struct pt_mesh *mesh,
                      const struct pt_obj_options *options, struct pt_error *err)
{
    struct pt_obj_progress alone = {0}, *progress = options->progress ? options->progress : &alone;
    struct obj_writer writer = {.mesh = mesh, .before = progress};
    if (!share_positions(scratch, mesh, &writer.positions, err) ||
        (mesh->uvs && !share(scratch, mesh->uvs, mesh->vertex_count, 2, &writer.uvs, err)))
        return false;
    write_named(file, "mtllib", progress->positions ? NULL : options->library);
    const struct pt_lines lists[] = {
        {format_positions, &writer, 0, writer.positions.count},
        {format_uvs, &writer, 0, writer.uvs.count},
        {format_normals, &writer, 0, mesh->normals ? mesh->vertex_count : 0},
    };
    for (size_t i = 0; i < PT_COUNT(lists); i++)
        if (!pt_write_lines(file, options->pool, lists[i], err))
            return false;
    if (!write_parts(file, &writer, options, err))
        return false;
    progress->positions += lists[0].count;
    progress->uvs += lists[1].count;
    progress->normals += lists[2].count;
    return pt_write_check(file, err);
}

bool pt_obj_write(FILE *file, const struct pt_mesh *mesh, const struct pt_obj_options *options,
                  struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = write_obj(&scratch, file, mesh, options, err);
    pt_arena_clear(&scratch);
    return ok;
}

/* Readers take a first dash for an option and a first # for a comment, and drop a first space. */
static void write_map(FILE *file, const char *keyword, const char *path)
{
    if (!path)
        return;
    fprintf(file, "%s %s", keyword, *path == '-' || *path == ' ' || *path == '#' ? "./" : "");
    end_with_name(file, path);
}

bool pt_mtl_write(FILE *file, const struct pt_mtl *mtl, struct pt_error *err)
{
    const struct pt_material *own = mtl->factors;
    const char *diffuse = mtl->color_map ? mtl->color_map : mtl->occlusion_map;
    const float *color = own->color, *emission = own->emission;
    write_named(file, "newmtl", mtl->name);
    fprintf(file, "Ka 1 1 1\nKd %.6g %.6g %.6g\nKs 0 0 0\n", color[0], color[1], color[2]);
    /* As Blender converts roughness; but an exponent of 0 makes highlights of everything elsewhere.
     */
    fprintf(file, "Ns %.6g\nillum 1\n", fmax(1000 * pow(1 - own->roughness, 2), 10));
    if (emission[0] + emission[1] + emission[2] > 0)
        fprintf(file, "Ke %.6g %.6g %.6g\n", emission[0], emission[1], emission[2]);
    if (own->metallic > 0)
        fprintf(file, "Pm %.6g\n", own->metallic);
    if (own->alpha_mode == PT_ALPHA_BLEND && color[3] < 1)
        fprintf(file, "d %.6g\n", color[3]);
    write_map(file, "map_Ka", mtl->occlusion_map);
    write_map(file, "map_Kd", diffuse);
    write_map(file, "map_d", own->alpha_mode != PT_ALPHA_OPAQUE ? mtl->color_map : NULL);
    /* Blender takes map_Bump for a normal map; other programs look for norm. */
    write_map(file, "map_Bump -bm 1", mtl->normal_map);
    write_map(file, "norm", mtl->normal_map);
    write_map(file, "map_Pr", mtl->roughness_map);
    write_map(file, "map_Ke", mtl->emission_map);
    return pt_write_check(file, err);
}
