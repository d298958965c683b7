#include "atlas/disks/disks.h"

#include "atlas/disks/lattice.h"
#include "geometry/merge.h"
#include "geometry/weld.h"

struct disk_bake {
    const struct pt_ao_request *request;
    struct pt_lattice lattice;
    struct pt_transfer transfer;
};

static bool lets_light_through(const struct pt_instanced_view *view)
{
    for (uint32_t i = 0; i < view->piece_count; i++) {
        const struct pt_material *material = &view->scene->materials[view->pieces[i].material];
        if (material->alpha_mode != PT_ALPHA_OPAQUE || material->transmission > 0 ||
            material->has_opacity_map)
            return true;
    }
    return false;
}

/* The atlas's triangles will be in the same order. */
static bool solve(struct pt_arena *scratch, struct disk_bake *bake,
                  const struct pt_disk_options *options, struct pt_mesh *lit, struct pt_error *err)
{
    struct pt_ao_request request = *bake->request;
    struct pt_instanced_view surface, *views;
    struct pt_mesh all, *meshes;
    if (!pt_scene_view(scratch, request.job.scene, &request.job.atlas.layout, SIZE_MAX, &surface,
                       err))
        return false;
    if (!surface.drawn_count)
        return pt_refuse(err, request.job.atlas.place,
                         "the mesh is empty, so there is nothing to bake");
    if (!(views = pt_ao_views(scratch, &request, &surface, err)) ||
        !(meshes = PT_NEW(scratch, struct pt_mesh, 1 + request.occluder_count, err)))
        return false;
    bool see_through = false;
    for (int i = 0; i <= request.occluder_count; i++) {
        meshes[i] = views[i].mesh;
        see_through |= lets_light_through(&views[i]);
    }
    pt_ao_warn_of_method(&request, "disks", see_through);
    request.max_distance = pt_ao_reach(&request, &surface);
    if (!pt_mesh_merge(scratch, meshes, 1 + request.occluder_count, &all, err) ||
        !pt_lattice_make(scratch, &all, options->disks, &bake->lattice, err) ||
        !pt_disks_transfer(scratch, &request, options, &bake->lattice.mesh,
                           pt_ao_ground(&request, &surface), &bake->transfer, err))
        return false;
    /* The occluders' triangles come last, and are left out. */
    *lit = bake->lattice.mesh;
    lit->triangle_count = bake->lattice.patches[surface.drawn_count].first_triangle;
    lit->colors = bake->transfer.leaving;
    return pt_mesh_split(request.job.baked->arena, lit, NULL, &(struct pt_split){0}, lit, err);
}

static struct pt_vec3 value_at(const struct disk_bake *bake, enum pt_ao_map map,
                               const struct pt_raster *raster, uint32_t texel)
{
    struct pt_texel at = raster->texels[texel];
    const struct pt_vec4 *values =
        map == PT_LIGHT_MAP ? bake->transfer.arriving : bake->transfer.open;
    struct pt_vec4 value =
        pt_lattice_sample(&bake->lattice, values, at.triangle, at.second, at.third);
    struct pt_vec3 vector = {map == PT_AO_MAP ? value.w : value.x, value.y, value.z};
    bool turned = map == PT_BENT_MAP && bake->request->job.atlas.tangents;
    return turned ? pt_raster_to_tangent(raster, texel, vector) : vector;
}

static bool shade(void *context, struct pt_tile_bake *tile, struct pt_error *err)
{
    (void)err;
    for (enum pt_ao_map map = PT_AO_MAP; map <= PT_LIGHT_MAP; map++) {
        struct pt_canvas *canvas = tile->canvases[map];
        for (uint32_t i = 0; canvas && i < tile->raster.covered_count; i++) {
            const uint32_t texel = tile->raster.covered[i];
            const struct pt_vec3 value = value_at(context, map, &tile->raster, texel);
            for (int channel = 0; channel < canvas->channels; channel++)
                canvas->planes[channel][texel] = pt_component(value, channel);
        }
    }
    return true;
}

static float at_corner(void *context, uint32_t corner)
{
    const struct disk_bake *bake = context;
    return pt_lattice_sample(&bake->lattice, bake->transfer.open, corner / 3, corner % 3 == 1,
                             corner % 3 == 2)
        .w;
}

bool pt_disks_bake(const struct pt_ao_request *request, const struct pt_disk_options *options,
                   struct pt_disk_wants wants, struct pt_mesh *lit, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct disk_bake bake = {.request = request};
    struct pt_baker baker = pt_ao_baker(request);
    baker.maps[PT_LIGHT_MAP] = (struct pt_baker_map){
        .channels = wants.light ? 3 : 0, .kind = PT_IMAGE_LIGHT, .seam_step = PT_SEAM_STEP};
    baker.context = &bake;
    baker.shade = shade;
    baker.at_corner = at_corner;
    bool ok = solve(&scratch, &bake, options, lit, err) &&
              (!wants.maps || pt_atlas_bake(&request->job, &baker, err));
    pt_arena_clear(&scratch);
    return ok;
}
