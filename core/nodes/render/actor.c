#include "nodes/render/actor.h"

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

static bool load_map(struct pt_actor *actor, const struct pt_node *node, const struct pt_image *map,
                     struct pt_texture **loaded, struct pt_error *err)
{
    *loaded = NULL;
    if (!map->texture || !actor->mesh.uvs)
        return true;
    if (!map->next_tile)
        return (*loaded = with_mips(actor->memory, map, err)) != NULL;
    if (!actor->stamp)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "a map with several UDIM tiles is not drawn; bake it with \"udim\" false");
    return true;
}

static bool load_vertices(struct pt_actor *actor, struct pt_gpu *gpu, struct pt_error *err)
{
    const struct pt_mesh *mesh = &actor->mesh;
    const size_t count = mesh->vertex_count;
    const struct {
        struct pt_buffer **buffer;
        const void *data;
        size_t bytes;
    } arrays[] = {
        {&actor->indices, mesh->indices, mesh->triangle_count * sizeof(uint32_t[3])},
        {&actor->positions, mesh->positions, count * sizeof *mesh->positions},
        {&actor->normals, mesh->normals, count * sizeof *mesh->normals},
        {&actor->colors, mesh->colors, count * sizeof *mesh->colors},
        {&actor->uvs, mesh->uvs, count * sizeof *mesh->uvs},
        {&actor->tangents, mesh->tangents, count * sizeof *mesh->tangents},
    };
    for (size_t i = 0; i < PT_COUNT(arrays); i++) {
        *arrays[i].buffer = NULL;
        if (arrays[i].data && !(*arrays[i].buffer = pt_buffer_create(
                                    gpu, actor->memory, arrays[i].bytes, arrays[i].data, err)))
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

bool pt_actor_load(struct pt_actor *actor, const struct pt_node *node, const struct pt_model *model,
                   const double origin[3], struct pt_error *err)
{
    struct pt_mesh *mesh = &actor->mesh;
    *mesh = *model->mesh;
    actor->box = pt_box_empty();
    pt_free(actor->memory);
    if (!(actor->memory = pt_arena_child(node->arena, err)))
        return false;
    if (!mesh->triangle_count)
        return true;
    struct pt_smoothing smoothing = {.crease_degrees = PT_CREASE_DEGREES};
    if ((!mesh->normals && !pt_mesh_add_normals(actor->memory, mesh, smoothing, mesh, err)) ||
        !load_map(actor, node, &model->occlusion, &actor->occlusion_map, err) ||
        !load_map(actor, node, &model->normal, &actor->normal_map, err) ||
        !load_map(actor, node, &model->color, &actor->color_map, err) ||
        (actor->normal_map && !mesh->tangents &&
         !pt_mesh_add_tangents(actor->memory, mesh, mesh, err)))
        return false;
    actor->offset =
        (struct pt_vec3){(float)(mesh->origin[0] - origin[0]), (float)(mesh->origin[1] - origin[1]),
                         (float)(mesh->origin[2] - origin[2])};
    actor->colored = actor->color_map || has_hues(mesh);
    struct pt_box box = pt_mesh_bounds(mesh);
    actor->box = (struct pt_box){pt_add(box.low, actor->offset), pt_add(box.high, actor->offset)};
    return (actor->instanced || pt_mesh_is_sealed(mesh, &actor->sealed, err)) &&
           load_vertices(actor, node->graph->gpu, err);
}

bool pt_actor_place(struct pt_actor *actor, const struct pt_node *node,
                    const struct pt_placement *placements, int count, struct pt_error *err)
{
    pt_free(actor->placements);
    actor->placements = NULL;
    actor->placement_count = count;
    return !count || (actor->placements =
                          pt_buffer_create(node->graph->gpu, node->arena,
                                           count * sizeof *placements, placements, err)) != NULL;
}

float pt_actor_reach(const struct pt_actor *actor, struct pt_vec3 from)
{
    from = pt_sub(from, actor->offset);
    float reach = 0;
    for (uint32_t i = 0; i < actor->mesh.vertex_count; i++)
        reach = fmaxf(reach, pt_length(pt_sub(actor->mesh.positions[i], from)));
    return reach;
}

static bool draw_copies(const struct pt_actor *actor, struct pt_gpu *gpu,
                        const struct pt_pass *pass, int first, int count, struct pt_error *err)
{
    char defines[96];
    int length = snprintf(defines, sizeof defines, "%s", actor->instanced ? "INSTANCED" : "");
    if (pass->shader)
        snprintf(defines + length, sizeof defines - length, " SURFACE%s%s%s%s",
                 actor->colors ? " COLORS" : "", actor->occlusion_map ? " OCCLUSION_MAP" : "",
                 actor->normal_map ? " NORMAL_MAP" : "", actor->color_map ? " COLOR_MAP" : "");
    const unsigned smooth = PT_LINEAR | PT_MIPS | PT_WRAP;
    const int stride = sizeof(struct pt_placement);
    const size_t skipped = (size_t)first * stride;
    struct pt_pass whole = *pass;
    whole.vertex = "render/mesh.vert";
    whole.defines = defines;
    whole.indices = actor->indices;
    whole.count = 3 * (size_t)actor->mesh.triangle_count;
    whole.instances = count;
    whole.look_up = pt_binding_find;
    whole.context =
        PT_BINDINGS(PT_BUFFER("position", actor->positions), PT_BUFFER("normal", actor->normals),
                    PT_BUFFER("color", actor->colors), PT_BUFFER("uv", actor->uvs),
                    PT_BUFFER("tangent", actor->tangents),
                    {.name = "place",
                     .buffer = actor->placements,
                     .offset = skipped,
                     .stride = stride,
                     .divisor = 1},
                    {.name = "heading",
                     .buffer = actor->placements,
                     .offset = skipped + offsetof(struct pt_placement, heading),
                     .stride = stride,
                     .divisor = 1},
                    PT_SET("offset", actor->offset.x, actor->offset.y, actor->offset.z),
                    PT_TEXTURE("occlusion_map", actor->occlusion_map, smooth),
                    PT_TEXTURE("normal_map", actor->normal_map, smooth),
                    PT_TEXTURE("color_map", actor->color_map, smooth));
    return pt_pass_run(gpu, &whole, err);
}

bool pt_actor_draw(const struct pt_actor *actor, struct pt_gpu *gpu, const struct pt_pass *pass,
                   struct pt_error *err)
{
    if (!actor->mesh.triangle_count)
        return true;
    const int copies = actor->instanced ? actor->placement_count : 1;
    const int batch = pt_divide_up(TRIANGLES_PER_PASS, (int)actor->mesh.triangle_count);
    bool ok = true;
    for (int first = 0; ok && first < copies; first += batch)
        ok = (first == 0 || pt_gpu_finish(gpu, err)) &&
             draw_copies(actor, gpu, pass, first, PT_MIN(batch, copies - first), err);
    return ok;
}
