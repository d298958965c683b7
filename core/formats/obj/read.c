#include "formats/obj/read.h"

#include "base/limits.h"
#include "base/text.h"
#include "formats/obj/objects.h"
#include "formats/vertex_color.h"
#include "geometry/merge.h"
#include "geometry/normals.h"
#include "geometry/polygon.h"
#include "geometry/weld.h"

#include <string.h>

struct obj_builder {
    struct pt_arena *arena;
    const char *path;
    struct pt_obj_content content;
    /* Its vertices are the file's positions, until they are split by UV and normal. */
    struct pt_mesh mesh;
    uint32_t *smoothing_groups; /* NULL, or one to a triangle */
    uint64_t *variants;         /* for each corner, its UV's number above its normal's */
    bool has_uvs, has_normals, has_smoothing;
    struct pt_triangulator triangulator;
    uint32_t *polygon;
};

static bool check_index(const struct obj_builder *builder, const struct pt_obj_face *face,
                        const char *kind, uint32_t index, uint32_t count, struct pt_error *err)
{
    return index <= count || pt_refuse(err, pt_at(builder->path, face->line, 0),
                                       "face uses %s %u, but the file has %u", kind, index, count);
}

/* Checks a face's numbers, notes what it has, and marks the positions that it uses. */
static bool survey_face(struct obj_builder *builder, const struct pt_obj_face *face, bool *used,
                        struct pt_error *err)
{
    const struct pt_obj_content *content = &builder->content;
    const struct pt_obj_corner *corner = content->corners + face->first_corner;
    for (const struct pt_obj_corner *end = corner + face->corner_count; corner < end; corner++) {
        if (!check_index(builder, face, "vertex", corner->position, content->position_count, err) ||
            !check_index(builder, face, "UV", corner->uv, content->uv_count, err) ||
            !check_index(builder, face, "normal", corner->normal, content->normal_count, err))
            return false;
        used[corner->position - 1] = true;
        builder->has_uvs |= corner->uv != 0;
        builder->has_normals |= corner->normal != 0;
    }
    builder->has_smoothing |= face->smoothing_group != 0;
    return true;
}

/* Empties the runs that are not asked for. */
static bool select_runs(struct obj_builder *builder, const struct pt_read_options *options,
                        struct pt_error *err)
{
    struct pt_obj_content *content = &builder->content;
    const char **names = PT_NEW(builder->arena, const char *, 2 * (size_t)content->run_count, err);
    if (!names)
        return false;
    size_t count = 0;
    for (uint32_t i = 0; i < content->run_count; i++) {
        struct pt_obj_run *run = &content->runs[i];
        if (i == 0 || run->object != run[-1].object)
            names[count++] = run->object;
        if (i == 0 || run->group != run[-1].group)
            names[count++] = run->group;
        if (!pt_read_options_select(options, run->object) &&
            !pt_read_options_select(options, run->group))
            run->face_count = 0;
    }
    return pt_read_options_check_names(options, names, count, err);
}

static bool place_positions(struct obj_builder *builder, const bool *used, struct pt_error *err)
{
    const struct pt_obj_content *content = &builder->content;
    struct pt_mesh *mesh = &builder->mesh;
    mesh->vertex_count = content->position_count;
    mesh->positions = PT_NEW(builder->arena, struct pt_vec3, mesh->vertex_count, err);
    if (!mesh->positions)
        return false;
    struct pt_extent extent = pt_extent_empty();
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (used[i])
            pt_extent_add(&extent, content->positions[i].xyz);
    pt_extent_origin(&extent, mesh->origin);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        mesh->positions[i] = pt_relative_to(mesh->origin, content->positions[i].xyz);
    pt_free(content->positions);
    return true;
}

static bool decode_colors(struct obj_builder *builder, struct pt_error *err)
{
    const struct pt_obj_content *content = &builder->content;
    struct pt_mesh *mesh = &builder->mesh;
    if (!content->colors)
        return true;
    mesh->colors = PT_NEW(builder->arena, struct pt_vec4, mesh->vertex_count, err);
    if (!mesh->colors)
        return false;
    float scale = 1;
    for (uint32_t i = 0; i < content->color_count; i++)
        if (content->colors[i].x > 2 || content->colors[i].y > 2 || content->colors[i].z > 2)
            scale = 1.0F / 255;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        mesh->colors[i] = (struct pt_vec4){1, 1, 1, 1};
        if (i >= content->color_count || isnan(content->colors[i].x))
            continue;
        struct pt_vec4 c = content->colors[i];
        mesh->colors[i] = pt_vertex_color_decode(
            (struct pt_vec4){c.x * scale, c.y * scale, c.z * scale, c.w * scale});
    }
    return true;
}

/* Checks the faces that are asked for, and makes the arrays that they will fill. */
static bool prepare(struct obj_builder *builder, struct pt_error *err)
{
    const struct pt_obj_content *content = &builder->content;
    struct pt_arena *arena = builder->arena;
    bool *used = PT_NEW(arena, bool, content->position_count, err);
    if (!used)
        return false;
    size_t triangles = 0;
    for (const struct pt_obj_run *run = content->runs; run < content->runs + content->run_count;
         run++) {
        for (uint32_t i = run->first_face; i < run->first_face + run->face_count; i++) {
            if (!survey_face(builder, &content->faces[i], used, err))
                return false;
            triangles += content->faces[i].corner_count - 2;
        }
    }
    if (!pt_mesh_check_size(triangles, err) || !place_positions(builder, used, err) ||
        !decode_colors(builder, err))
        return false;
    bool has_variants = builder->has_uvs || builder->has_normals;
    builder->mesh.indices = PT_NEW(arena, uint32_t, 3 * triangles, err);
    builder->mesh.parts = PT_NEW(arena, struct pt_mesh_part, content->run_count, err);
    builder->variants = has_variants ? PT_NEW(arena, uint64_t, 3 * triangles, err) : NULL;
    builder->smoothing_groups =
        builder->has_smoothing ? PT_NEW(arena, uint32_t, triangles, err) : NULL;
    return builder->mesh.indices && builder->mesh.parts && (builder->variants || !has_variants) &&
           (builder->smoothing_groups || !builder->has_smoothing);
}

static void add_triangle(struct obj_builder *builder, const struct pt_obj_face *face,
                         const uint32_t which[3])
{
    struct pt_mesh *mesh = &builder->mesh;
    const struct pt_obj_corner *corners = builder->content.corners + face->first_corner;
    size_t triangle = mesh->triangle_count++;
    bool has_uvs = corners[which[0]].uv && corners[which[1]].uv && corners[which[2]].uv;
    mesh->triangles_without_uvs += builder->has_uvs && !has_uvs;
    for (int i = 0; i < 3; i++) {
        struct pt_obj_corner corner = corners[which[i]];
        mesh->indices[3 * triangle + i] = corner.position - 1;
        if (builder->variants)
            builder->variants[3 * triangle + i] =
                (uint64_t)(has_uvs ? corner.uv : 0) << 32 | corner.normal;
    }
    if (builder->smoothing_groups)
        builder->smoothing_groups[triangle] = face->smoothing_group;
}

static bool add_face(struct obj_builder *builder, const struct pt_obj_face *face,
                     struct pt_error *err)
{
    if (face->corner_count == 3) {
        add_triangle(builder, face, (const uint32_t[]){0, 1, 2});
        return true;
    }
    if (!PT_RESERVE(builder->arena, builder->polygon, face->corner_count, err))
        return false;
    for (uint32_t i = 0; i < face->corner_count; i++)
        builder->polygon[i] = builder->content.corners[face->first_corner + i].position - 1;
    if (!pt_triangulate(&builder->triangulator, builder->mesh.positions, builder->polygon,
                        face->corner_count, err))
        return pt_locate(err, pt_at(builder->path, face->line, 0));
    for (size_t i = 0; i + 2 < face->corner_count; i++)
        add_triangle(builder, face, builder->triangulator.triangles + 3 * i);
    return true;
}

static bool add_run(struct obj_builder *builder, const struct pt_obj_run *run, struct pt_error *err)
{
    struct pt_mesh *mesh = &builder->mesh;
    uint32_t first = mesh->triangle_count;
    for (uint32_t i = run->first_face; i < run->first_face + run->face_count; i++)
        if (!add_face(builder, &builder->content.faces[i], err))
            return false;
    if (run->face_count)
        mesh->parts[mesh->part_count++] = (struct pt_mesh_part){
            .first_triangle = first, .triangle_count = mesh->triangle_count - first};
    return true;
}

static bool split_by_variant(struct obj_builder *builder, struct pt_error *err)
{
    struct pt_mesh *mesh = &builder->mesh;
    uint32_t *position_indices = mesh->indices;
    struct pt_split split;
    if (!pt_mesh_split(builder->arena, mesh, builder->variants, &split, mesh, err))
        return false;
    pt_free(position_indices);
    if (builder->has_uvs)
        mesh->uvs = PT_NEW(builder->arena, struct pt_vec2, mesh->vertex_count, err);
    if (builder->has_normals)
        mesh->normals = PT_NEW(builder->arena, struct pt_vec3, mesh->vertex_count, err);
    if ((builder->has_uvs && !mesh->uvs) || (builder->has_normals && !mesh->normals))
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        uint64_t variant = builder->variants[split.source_corner[i]];
        uint32_t uv = (uint32_t)(variant >> 32), normal = (uint32_t)variant;
        if (mesh->uvs && uv)
            mesh->uvs[i] = builder->content.uvs[uv - 1];
        if (mesh->normals && normal)
            mesh->normals[i] = builder->content.normals[normal - 1];
    }
    pt_split_free_sources(&split);
    pt_free(builder->variants);
    return true;
}

/* No fewer than the text has. It counts in blocks, which compilers vectorise. */
static size_t most_spaces(const struct pt_file *text)
{
    enum { BLOCK = 128 };
    size_t spaces = BLOCK;
    for (size_t at = 0; at + BLOCK <= text->size; at += BLOCK) {
        uint8_t count = 0;
        for (size_t i = 0; i < BLOCK; i++)
            count += text->data[at + i] == ' ';
        spaces += count;
    }
    return spaces;
}

/* Refuses too many triangles before any list is made. It counts only the faces that start a line
 * and stay on it; `prepare` has the last word. */
static bool check_size_ahead(const struct pt_file *text, const struct pt_read_options *options,
                             struct pt_error *err)
{
    /* A triangle takes at least a digit and a space, so nearly every file is spared the count. */
    if (options->object_count || text->size / 2 <= PT_MAX_TRIANGLES ||
        most_spaces(text) <= PT_MAX_TRIANGLES)
        return true;
    size_t triangles = 0;
    for (const char *at = text->data; triangles <= PT_MAX_TRIANGLES && (at = strchr(at, '\n'));) {
        if (*++at != 'f' || at[1] != ' ')
            continue;
        size_t corners = 0;
        for (at++; *at && *at != '\n' && *at != '#'; at++)
            corners += (*at == ' ') & (at[1] >= '-') & (at[1] <= '9');
        triangles += PT_MAX(corners, 2) - 2;
    }
    return pt_mesh_check_size(triangles, err);
}

static bool build_mesh(struct obj_builder *builder, const struct pt_file *file,
                       const struct pt_read_options *options, struct pt_error *err)
{
    struct pt_file text = *file;
    if (!pt_text_decode(builder->arena, &text, err) || !check_size_ahead(&text, options, err) ||
        !pt_obj_parse(builder->arena, &text, options->monitor, &builder->content, err) ||
        !select_runs(builder, options, err) || !prepare(builder, err))
        return false;
    for (uint32_t i = 0; i < builder->content.run_count; i++)
        if (!add_run(builder, &builder->content.runs[i], err))
            return false;
    pt_free(builder->content.corners);
    pt_free(builder->content.faces);
    struct pt_mesh *mesh = &builder->mesh;
    if (builder->variants && !split_by_variant(builder, err))
        return false;
    mesh->uv_sets[0] = mesh->uvs;
    const struct pt_smoothing smoothing = {PT_CREASE_DEGREES, builder->smoothing_groups};
    return pt_mesh_add_normals(builder->arena, mesh, smoothing, mesh, err);
}

bool pt_obj_read(struct pt_arena *arena, const struct pt_file *file,
                 const struct pt_read_options *options, struct pt_scene *scene,
                 struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct obj_builder builder = {
        .arena = &scratch, .path = file->path, .triangulator.arena = &scratch};
    *scene = (struct pt_scene){0};
    bool ok = build_mesh(&builder, file, options, err) &&
              (!builder.mesh.triangle_count ||
               pt_obj_make_scene(arena, file->path, options, &builder.content, &builder.mesh, scene,
                                 err));
    pt_arena_clear(&scratch);
    return ok;
}
