#include "formats/glb_write.h"

#include "formats/glb_json.h"
#include "formats/line_writer.h"
#include "formats/vertex_color.h"
#include "geometry/tangents.h"

#include <endian.h>
#include <string.h>

_Static_assert(__BYTE_ORDER == __LITTLE_ENDIAN, "arrays are written as they lie in memory");

/* Gives each part a run of vertices of its own, and indices that count from the start of that run:
 * importers copy a primitive's whole accessor, so sharing one would cost parts times vertices. */
static bool separate_parts(struct pt_arena *scratch, struct pt_glb_layout *layout,
                           struct pt_error *err)
{
    struct pt_mesh *mesh = &layout->mesh;
    size_t corners = 3 * (size_t)mesh->triangle_count;
    uint32_t parts = pt_mesh_part_count(mesh), count = 0;
    uint32_t *first = layout->first_vertex = PT_NEW(scratch, uint32_t, parts + 1, err);
    if (!first)
        return false;
    first[parts] = mesh->vertex_count;
    if (parts == 1)
        return true;
    uint32_t *latest = PT_NEW(scratch, uint32_t, mesh->vertex_count, err); /* its copy, plus one */
    uint32_t *source = layout->source = PT_NEW(scratch, uint32_t, corners, err);
    uint32_t *indices = PT_NEW(scratch, uint32_t, corners, err);
    if (!latest || !source || !indices)
        return false;
    for (uint32_t i = 0; i < parts; i++) {
        struct pt_mesh_part part = mesh->parts[i];
        first[i] = count;
        for (uint32_t k = 3 * part.first_triangle;
             k < 3 * (part.first_triangle + part.triangle_count); k++) {
            uint32_t vertex = mesh->indices[k];
            if (latest[vertex] <= first[i]) {
                source[count] = vertex;
                latest[vertex] = ++count;
            }
            indices[k] = latest[vertex] - 1 - first[i];
        }
    }
    first[parts] = count;
    if (!pt_mesh_gather(scratch, mesh, source, count, mesh, err))
        return false;
    mesh->indices = indices;
    return true;
}

static int add_view(struct pt_glb_layout *layout, struct pt_glb_view view)
{
    view.offset = layout->size;
    layout->size += (view.size + 3) / 4 * 4;
    layout->views[layout->view_count] = view;
    return layout->view_count++;
}

static void add_attribute(struct pt_glb_layout *layout, const char *name, const void *floats,
                          int width)
{
    size_t size = layout->mesh.vertex_count * sizeof(float) * width;
    if (floats)
        add_view(layout, (struct pt_glb_view){floats, size, .attribute = name, .width = width});
}

static bool add_uvs(struct pt_arena *scratch, struct pt_glb_layout *layout,
                    const struct pt_vec2 *uvs, struct pt_error *err)
{
    if (!uvs)
        return true;
    struct pt_vec2 *flipped = PT_NEW(scratch, struct pt_vec2, layout->mesh.vertex_count, err);
    if (!flipped)
        return false;
    for (uint32_t i = 0; i < layout->mesh.vertex_count; i++)
        flipped[i] = (struct pt_vec2){uvs[i].x, 1 - uvs[i].y};
    add_attribute(layout, layout->uv_set_count++ ? "TEXCOORD_1" : "TEXCOORD_0", flipped, 2);
    return true;
}

static bool add_colors(struct pt_arena *scratch, struct pt_glb_layout *layout, struct pt_error *err)
{
    const struct pt_mesh *mesh = &layout->mesh;
    if (!mesh->colors)
        return true;
    struct pt_vec4 *colors = PT_NEW(scratch, struct pt_vec4, mesh->vertex_count, err);
    for (uint32_t i = 0; colors && i < mesh->vertex_count; i++)
        colors[i] = pt_vertex_color_clamp(mesh->colors[i]);
    add_attribute(layout, "COLOR_0", colors, 4);
    return colors != NULL;
}

static bool add_morph(struct pt_arena *scratch, const struct pt_mesh_clip *clip,
                      struct pt_glb_layout *layout, struct pt_error *err)
{
    const struct pt_glb_morph *morph = &layout->morph;
    uint32_t count = layout->mesh.vertex_count;
    if (!pt_glb_morph_make(scratch, clip, layout->source, count, &layout->morph, err))
        return false;
    size_t changes = sizeof(struct pt_vec3) * count * morph->target_count;
    size_t times = sizeof(float) * morph->key_count;
    const struct pt_glb_view views[PT_GLB_MORPH_VIEWS] = {
        [PT_GLB_MOVES] = {morph->positions, changes, .attribute = "POSITION", .width = 3},
        [PT_GLB_TURNS] = {morph->normals, changes, .attribute = "NORMAL", .width = 3},
        [PT_GLB_TIMES] = {.bytes = morph->times, .size = times},
        [PT_GLB_WEIGHTS] = {.bytes = morph->weights, .size = times * morph->target_count},
    };
    for (int i = 0; i < PT_GLB_MORPH_VIEWS; i++)
        if (views[i].bytes)
            layout->morph_views[i] = add_view(layout, views[i]);
    return true;
}

static bool lay_out(struct pt_arena *scratch, const struct pt_glb_options *options,
                    struct pt_glb_layout *layout, struct pt_error *err)
{
    struct pt_mesh *mesh = &layout->mesh;
    if (!mesh->uvs && (options->occlusion.png || options->normal.png || options->color.png))
        return pt_fail(err, PT_BAD_INPUT,
                       "a map cannot be attached to a mesh without UVs; write the mesh that the "
                       "map was baked on");
    bool wants_tangents = options->normal.png && mesh->normals && !options->clip;
    if (!wants_tangents)
        mesh->tangents = NULL;
    if ((wants_tangents && !mesh->tangents && !pt_mesh_add_tangents(scratch, mesh, mesh, err)) ||
        !separate_parts(scratch, layout, err))
        return false;
    add_attribute(layout, "POSITION", mesh->positions, 3);
    add_attribute(layout, "NORMAL", mesh->normals, 3);
    add_attribute(layout, "TANGENT", mesh->tangents, 4);
    if (!add_uvs(scratch, layout, mesh->material_uvs, err) ||
        !add_uvs(scratch, layout, mesh->uvs, err) || !add_colors(scratch, layout, err))
        return false;
    size_t index_bytes = 3 * sizeof *mesh->indices * mesh->triangle_count;
    layout->index_view =
        add_view(layout, (struct pt_glb_view){.bytes = mesh->indices, .size = index_bytes});
    const struct pt_glb_map maps[PT_GLB_MAP_COUNT] = {[PT_GLB_OCCLUSION] = options->occlusion,
                                                      [PT_GLB_NORMAL] = options->normal,
                                                      [PT_GLB_COLOR] = options->color};
    for (int i = 0; i < PT_GLB_MAP_COUNT; i++)
        if (maps[i].png)
            layout->map_views[i] =
                add_view(layout, (struct pt_glb_view){.bytes = maps[i].png, .size = maps[i].size});
    return !options->clip || add_morph(scratch, options->clip, layout, err);
}

static bool write_padded(FILE *file, const void *bytes, size_t size, const char *padding,
                         struct pt_error *err)
{
    return pt_write_block(file, bytes, size, err) && pt_write_block(file, padding, -size % 4, err);
}

static bool write_chunks(FILE *file, const char *json, const struct pt_glb_layout *layout,
                         struct pt_error *err)
{
    enum { MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942 };
    size_t json_size = (strlen(json) + 3) / 4 * 4;
    uint64_t total = 12 + 8 + (uint64_t)json_size + 8 + layout->size;
    if (total > UINT32_MAX)
        return pt_fail(err, PT_BAD_INPUT,
                       "the mesh needs %.1f GB, but a GLB holds 4; simplify it, or write OBJ",
                       (double)total / 0x1p30);
    const uint32_t head[] = {MAGIC, 2, (uint32_t)total, (uint32_t)json_size, JSON_CHUNK};
    const uint32_t binary_head[] = {(uint32_t)layout->size, BINARY_CHUNK};
    bool ok = pt_write_block(file, head, sizeof head, err) &&
              write_padded(file, json, strlen(json), "   ", err) &&
              pt_write_block(file, binary_head, sizeof binary_head, err);
    for (int i = 0; ok && i < layout->view_count; i++)
        ok = write_padded(file, layout->views[i].bytes, layout->views[i].size, "\0\0", err);
    return ok;
}

bool pt_glb_write(FILE *file, const struct pt_mesh *mesh, const struct pt_glb_options *options,
                  struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_glb_layout layout = {
        .name = options->name, .mesh = *mesh, .double_sided = options->double_sided};
    const char *json =
        lay_out(&scratch, options, &layout, err) ? pt_glb_json(&scratch, &layout, err) : NULL;
    bool ok = json && write_chunks(file, json, &layout, err);
    pt_arena_clear(&scratch);
    return ok;
}
