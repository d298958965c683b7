#include "render/draw_batch.h"

#include "geometry/tangents.h"

#include <stdio.h>

static const char *const map_names[PT_DRAWN_MAPS] = {PT_MAP_COLOR, PT_MAP_OCCLUSION, PT_MAP_NORMAL};

static struct pt_vec2 *uvs_for(const struct pt_mesh *mesh, const struct pt_map *map)
{
    return map->uv_set == PT_ATLAS_UVS ? mesh->uvs : mesh->uv_sets[map->uv_set];
}

/* A material node stands for all of a file's own look. */
static const struct pt_map *shown_map(const struct pt_scene *scene,
                                      const struct pt_material *material,
                                      const struct pt_mesh *mesh, enum pt_drawn_map which)
{
    const struct pt_map *map = pt_material_map(material, map_names[which]);
    return map && uvs_for(mesh, map) && (!scene->procedural || map->uv_set == PT_ATLAS_UVS) ? map
                                                                                            : NULL;
}

/* Vertices may be split, and then have `source_vertices`. */
static bool add_tangents(struct pt_arena *scratch, const struct pt_map *map, struct pt_mesh *mesh,
                         struct pt_error *err)
{
    if (map->uv_set == PT_ATLAS_UVS && mesh->tangents)
        return true;
    mesh->uvs = uvs_for(mesh, map);
    return pt_mesh_number_vertices(scratch, mesh, err) &&
           pt_mesh_add_tangents(scratch, mesh, mesh, err);
}

static bool upload(const struct pt_map_loader *loader, struct pt_buffer **buffer, const void *data,
                   size_t bytes, struct pt_error *err)
{
    return !data ||
           (*buffer = pt_buffer_create(loader->node->graph->gpu, loader->arena, bytes, data, err));
}

static bool upload_uvs(const struct pt_map_loader *loader, struct pt_arena *scratch,
                       const struct pt_map *map, const struct pt_vec2 *given,
                       const struct pt_mesh *mesh, struct pt_buffer **buffer, struct pt_error *err)
{
    struct pt_vec2 *uvs = PT_NEW(scratch, struct pt_vec2, mesh->vertex_count, err);
    for (uint32_t v = 0; uvs && v < mesh->vertex_count; v++)
        uvs[v] = pt_uv_transform_apply(&map->transform,
                                       given[mesh->source_vertices ? mesh->source_vertices[v] : v]);
    return uvs && upload(loader, buffer, uvs, mesh->vertex_count * sizeof *uvs, err);
}

static bool has_hues(const struct pt_mesh *mesh)
{
    for (uint32_t i = 0; mesh->colors && i < mesh->vertex_count; i++)
        if (mesh->colors[i].x != mesh->colors[i].y || mesh->colors[i].y != mesh->colors[i].z)
            return true;
    return false;
}

static bool load(struct pt_draw_batch *batch, struct pt_arena *scratch,
                 const struct pt_map_loader *loader, const struct pt_map *const maps[PT_DRAWN_MAPS],
                 const struct pt_mesh *given, struct pt_error *err)
{
    for (int i = 0; i < PT_DRAWN_MAPS; i++)
        if (maps[i] && !pt_map_load(loader, maps[i], &batch->maps[i].texture, err))
            return false;
    struct pt_mesh mesh = *given;
    mesh.source_vertices = NULL;
    const bool bumpy = maps[PT_DRAWN_NORMAL] && batch->maps[PT_DRAWN_NORMAL].texture;
    if (bumpy && !add_tangents(scratch, maps[PT_DRAWN_NORMAL], &mesh, err))
        return false;
    for (int i = 0; i < PT_DRAWN_MAPS; i++) {
        if (!maps[i] || !batch->maps[i].texture)
            continue;
        batch->maps[i].sampling = pt_map_sampling(maps[i]);
        if (!upload_uvs(loader, scratch, maps[i], uvs_for(given, maps[i]), &mesh,
                        &batch->maps[i].uvs, err))
            return false;
    }
    const size_t count = mesh.vertex_count;
    return upload(loader, &batch->indices, mesh.indices, mesh.triangle_count * sizeof(uint32_t[3]),
                  err) &&
           upload(loader, &batch->positions, mesh.positions, count * sizeof *mesh.positions, err) &&
           upload(loader, &batch->normals, mesh.normals, count * sizeof *mesh.normals, err) &&
           upload(loader, &batch->colors, mesh.colors, count * sizeof *mesh.colors, err) &&
           upload(loader, &batch->tangents, bumpy ? mesh.tangents : NULL,
                  count * sizeof *mesh.tangents, err);
}

bool pt_draw_batch_load(struct pt_draw_batch *batch, const struct pt_map_loader *loader,
                        const struct pt_material *material, const struct pt_mesh *mesh,
                        struct pt_error *err)
{
    const struct pt_map *maps[PT_DRAWN_MAPS];
    for (enum pt_drawn_map i = 0; i < PT_DRAWN_MAPS; i++)
        maps[i] = shown_map(loader->scene, material, mesh, i);
    const bool baked_color = maps[PT_DRAWN_COLOR] && maps[PT_DRAWN_COLOR]->uv_set == PT_ATLAS_UVS;
    const struct pt_material plain = pt_material_plain(NULL);
    const struct pt_material *look = loader->scene->procedural ? &plain : material;
    const float *color = baked_color ? plain.color : look->color;
    *batch = (struct pt_draw_batch){
        .triangle_count = mesh->triangle_count,
        .color = {color[0], color[1], color[2], color[3]},
        .alpha_cutoff = look->alpha_mode == PT_ALPHA_MASK ? look->alpha_cutoff : 0.5F,
        .alpha_mode = look->alpha_mode};
    struct pt_arena scratch = {0};
    bool ok = load(batch, &scratch, loader, maps, mesh, err);
    pt_arena_clear(&scratch);
    batch->colored = batch->maps[PT_DRAWN_COLOR].texture || color[0] != 1 || color[1] != 1 ||
                     color[2] != 1 || has_hues(mesh);
    return ok;
}

struct batch_bindings {
    const struct pt_binding *own;
    const struct pt_pass *pass;
};

static bool look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct batch_bindings *bindings = context;
    return pt_binding_find(bindings->own, name, found) ||
           bindings->pass->look_up(bindings->pass->context, name, found);
}

#define MAP(key, which)                                                              \
    PT_TEXTURE(key "_map", batch->maps[which].texture, batch->maps[which].sampling), \
        PT_BUFFER(key "_uv", batch->maps[which].uvs)

bool pt_draw_batch_draw(const struct pt_draw_batch *batch, struct pt_gpu *gpu,
                        const struct pt_pass *pass, struct pt_error *err)
{
    static const char *const alpha_modes[] = {"", " CUT_OUT", " BLENDED"};
    const bool surface = pass->shader != NULL,
               colored = surface || batch->alpha_mode != PT_ALPHA_OPAQUE;
    char defines[128];
    snprintf(defines, sizeof defines, "%s%s%s%s%s%s%s", pass->defines, surface ? " SURFACE" : "",
             colored && batch->colors ? " COLORS" : "",
             colored && batch->maps[PT_DRAWN_COLOR].texture ? " COLOR_MAP" : "",
             surface && batch->maps[PT_DRAWN_OCCLUSION].texture ? " OCCLUSION_MAP" : "",
             surface && batch->maps[PT_DRAWN_NORMAL].texture ? " NORMAL_MAP" : "",
             alpha_modes[batch->alpha_mode]);
    const struct batch_bindings bindings = {
        .own = PT_BINDINGS(PT_BUFFER("position", batch->positions),
                           PT_BUFFER("normal", batch->normals), PT_BUFFER("color", batch->colors),
                           PT_BUFFER("tangent", batch->tangents), MAP("color", PT_DRAWN_COLOR),
                           MAP("occlusion", PT_DRAWN_OCCLUSION), MAP("normal", PT_DRAWN_NORMAL),
                           PT_ARRAY("base_color", batch->color, 4),
                           PT_SET("alpha_cutoff", batch->alpha_cutoff)),
        .pass = pass,
    };
    struct pt_pass whole = *pass;
    whole.vertex = "render/mesh.vert";
    whole.shader = surface || !colored ? pass->shader : "render/cut_out.frag";
    whole.defines = defines;
    whole.indices = batch->indices;
    whole.count = 3 * (size_t)batch->triangle_count;
    whole.look_up = look_up;
    whole.context = &bindings;
    return pt_pass_run(gpu, &whole, err);
}
