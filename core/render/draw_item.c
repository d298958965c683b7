#include "render/draw_item.h"

#include "geometry/normals.h"
#include "geometry/sealed.h"
#include "geometry/tangents.h"

#include <stdio.h>

enum { TRIANGLES_PER_PASS = 1 << 25 };

/* A copy of an image in linear light or as data, with every mip. */
static struct pt_texture *with_mips(struct pt_arena *arena, const struct pt_image *image,
                                    struct pt_error *err)
{
    const struct pt_texture *from = image->texture;
    struct pt_texture_desc desc = {from->width, from->height, .grey = true,
                                   .format = image->channels == 1 ? PT_R16F : PT_RGBA16F,
                                   .levels = pt_full_mip_count(from->width, from->height)};
    struct pt_pass copy = {
        .shader = image->kind == PT_IMAGE_SRGB ? "graph/convert.frag" : "gpu/copy.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST)),
        .targets = {pt_texture_create(from->gpu, arena, &desc, err)},
    };
    bool ok = copy.targets[0] && pt_pass_run(from->gpu, &copy, err) &&
              pt_texture_make_mips(copy.targets[0], err);
    return ok ? copy.targets[0] : NULL;
}

static bool load_map(struct pt_draw_item *item, const struct pt_node *node,
                     const struct pt_image *map, struct pt_texture **loaded, struct pt_error *err)
{
    *loaded = NULL;
    if (!map->texture || !item->mesh.uvs)
        return true;
    if (!map->next_tile)
        return (*loaded = with_mips(item->memory, map, err)) != NULL;
    if (!item->stamp)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "a map with several UDIM tiles is not drawn; bake it with \"udim\" false");
    return true;
}

static bool load_vertices(struct pt_draw_item *item, struct pt_gpu *gpu, struct pt_error *err)
{
    const struct pt_mesh *mesh = &item->mesh;
    const size_t count = mesh->vertex_count;
    const struct {
        struct pt_buffer **buffer;
        const void *data;
        size_t bytes;
    } arrays[] = {
        {&item->indices, mesh->indices, mesh->triangle_count * sizeof(uint32_t[3])},
        {&item->positions, mesh->positions, count * sizeof *mesh->positions},
        {&item->normals, mesh->normals, count * sizeof *mesh->normals},
        {&item->colors, mesh->colors, count * sizeof *mesh->colors},
        {&item->uvs, mesh->uvs, count * sizeof *mesh->uvs},
        {&item->tangents, mesh->tangents, count * sizeof *mesh->tangents},
    };
    for (size_t i = 0; i < PT_COUNT(arrays); i++) {
        *arrays[i].buffer = NULL;
        if (arrays[i].data && !(*arrays[i].buffer = pt_buffer_create(
                                    gpu, item->memory, arrays[i].bytes, arrays[i].data, err)))
            return false;
    }
    return true;
}

static bool has_hues(const struct pt_mesh *mesh)
{
    for (uint32_t i = 0; mesh->colors && i < mesh->vertex_count; i++)
        if (mesh->colors[i].x != mesh->colors[i].y || mesh->colors[i].y != mesh->colors[i].z)
            return true;
    return false;
}

bool pt_draw_item_load(struct pt_draw_item *item, const struct pt_node *node,
                       const struct pt_model *model, const double origin[3], struct pt_error *err)
{
    struct pt_mesh *mesh = &item->mesh;
    *mesh = *model->mesh;
    item->box = pt_box_empty();
    pt_free(item->memory);
    if (!(item->memory = pt_arena_child(node->arena, err)))
        return false;
    if (!mesh->triangle_count)
        return true;
    struct pt_smoothing smoothing = {.crease_degrees = PT_CREASE_DEGREES};
    if ((!mesh->normals && !pt_mesh_add_normals(item->memory, mesh, smoothing, mesh, err)) ||
        !load_map(item, node, &model->occlusion, &item->occlusion_map, err) ||
        !load_map(item, node, &model->normal, &item->normal_map, err) ||
        !load_map(item, node, &model->color, &item->color_map, err) ||
        (item->normal_map && !mesh->tangents &&
         !pt_mesh_add_tangents(item->memory, mesh, mesh, err)))
        return false;
    item->offset =
        (struct pt_vec3){(float)(mesh->origin[0] - origin[0]), (float)(mesh->origin[1] - origin[1]),
                         (float)(mesh->origin[2] - origin[2])};
    item->colored = item->color_map || has_hues(mesh);
    struct pt_box box = pt_mesh_bounds(mesh);
    item->box = (struct pt_box){pt_add(box.low, item->offset), pt_add(box.high, item->offset)};
    return (item->instanced || pt_mesh_is_sealed(mesh, &item->sealed, err)) &&
           load_vertices(item, node->graph->gpu, err);
}

bool pt_draw_item_place(struct pt_draw_item *item, const struct pt_node *node,
                        const struct pt_placement *placements, int count, struct pt_error *err)
{
    pt_free(item->placements);
    item->placements = NULL;
    item->placement_count = count;
    return !count || (item->placements =
                          pt_buffer_create(node->graph->gpu, node->arena,
                                           count * sizeof *placements, placements, err)) != NULL;
}

float pt_draw_item_reach(const struct pt_draw_item *item, struct pt_vec3 from)
{
    from = pt_sub(from, item->offset);
    float reach = 0;
    for (uint32_t i = 0; i < item->mesh.vertex_count; i++)
        reach = fmaxf(reach, pt_length(pt_sub(item->mesh.positions[i], from)));
    return reach;
}

static bool draw_copies(const struct pt_draw_item *item, struct pt_gpu *gpu,
                        const struct pt_pass *pass, int first, int count, struct pt_error *err)
{
    char defines[96];
    int length = snprintf(defines, sizeof defines, "%s", item->instanced ? "INSTANCED" : "");
    if (pass->shader)
        snprintf(defines + length, sizeof defines - length, " SURFACE%s%s%s%s",
                 item->colors ? " COLORS" : "", item->occlusion_map ? " OCCLUSION_MAP" : "",
                 item->normal_map ? " NORMAL_MAP" : "", item->color_map ? " COLOR_MAP" : "");
    const unsigned smooth = PT_LINEAR | PT_MIPS | PT_WRAP;
    const int stride = sizeof(struct pt_placement);
    const size_t skipped = (size_t)first * stride;
    struct pt_pass whole = *pass;
    whole.vertex = "render/mesh.vert";
    whole.defines = defines;
    whole.indices = item->indices;
    whole.count = 3 * (size_t)item->mesh.triangle_count;
    whole.instances = count;
    whole.look_up = pt_binding_find;
    whole.context =
        PT_BINDINGS(PT_BUFFER("position", item->positions), PT_BUFFER("normal", item->normals),
                    PT_BUFFER("color", item->colors), PT_BUFFER("uv", item->uvs),
                    PT_BUFFER("tangent", item->tangents),
                    {.name = "place",
                     .buffer = item->placements,
                     .offset = skipped,
                     .stride = stride,
                     .divisor = 1},
                    {.name = "heading",
                     .buffer = item->placements,
                     .offset = skipped + offsetof(struct pt_placement, heading),
                     .stride = stride,
                     .divisor = 1},
                    PT_SET("offset", item->offset.x, item->offset.y, item->offset.z),
                    PT_TEXTURE("occlusion_map", item->occlusion_map, smooth),
                    PT_TEXTURE("normal_map", item->normal_map, smooth),
                    PT_TEXTURE("color_map", item->color_map, smooth));
    return pt_pass_run(gpu, &whole, err);
}

bool pt_draw_item_draw(const struct pt_draw_item *item, struct pt_gpu *gpu,
                       const struct pt_pass *pass, struct pt_error *err)
{
    if (!item->mesh.triangle_count)
        return true;
    const int copies = item->instanced ? item->placement_count : 1;
    const int batch = pt_divide_up(TRIANGLES_PER_PASS, (int)item->mesh.triangle_count);
    bool ok = true;
    for (int first = 0; ok && first < copies; first += batch)
        ok = (first == 0 || pt_gpu_finish(gpu, err)) &&
             draw_copies(item, gpu, pass, first, PT_MIN(batch, copies - first), err);
    return ok;
}
