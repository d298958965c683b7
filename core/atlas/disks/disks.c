#include "atlas/disks/disks.h"

#include "atlas/disks/lattice.h"
#include "geometry/merge.h"
#include "geometry/normals.h"
#include "geometry/weld.h"

enum map { AO, BENT, LIGHT, MAPS };

struct disk_bake {
    const struct pt_ao_request *request;
    struct pt_arena *scratch;
    struct pt_lattice lattice;
    struct pt_transfer transfer;
    struct pt_atlas atlas;
    bool wanted[MAPS];
    struct pt_canvas canvases[MAPS][PT_MAX_UDIM_TILES];
};

static bool solve(struct pt_arena *arena, struct disk_bake *bake,
                  const struct pt_disk_options *options, struct pt_mesh *lit, struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    struct pt_mesh all, *meshes = PT_NEW(bake->scratch, struct pt_mesh, request->mesh_count, err);
    for (int i = 0; meshes && i < request->mesh_count; i++)
        meshes[i] = *request->meshes[i];
    if (!meshes || !pt_mesh_merge(bake->scratch, meshes, request->mesh_count, &all, err) ||
        !pt_mesh_add_normals(bake->scratch, &all,
                             (struct pt_smoothing){.crease_degrees = PT_CREASE_DEGREES}, &all,
                             err) ||
        !pt_lattice_make(bake->scratch, &all, options->disks, &bake->lattice, err) ||
        !pt_disks_transfer(bake->scratch, request, options, &bake->lattice.mesh, &bake->transfer,
                           err))
        return false;
    /* The occluders' triangles come last, and are left out. */
    *lit = bake->lattice.mesh;
    lit->triangle_count = bake->lattice.patches[meshes[0].triangle_count].first_triangle;
    lit->colors = bake->transfer.leaving;
    return pt_mesh_split(arena, lit, NULL, &(struct pt_split){0}, lit, err);
}

static struct pt_vec3 value_at(const struct disk_bake *bake, enum map map,
                               const struct pt_raster *raster, uint32_t texel)
{
    struct pt_texel at = raster->texels[texel];
    const struct pt_vec4 *values = map == LIGHT ? bake->transfer.arriving : bake->transfer.open;
    struct pt_vec4 value =
        pt_lattice_sample(&bake->lattice, values, at.triangle, at.second, at.third);
    struct pt_vec3 vector = {map == AO ? value.w : value.x, value.y, value.z};
    if (map == BENT && bake->request->tangent_space)
        vector = pt_raster_to_tangent(raster, texel, vector);
    if (map == BENT && bake->request->green_down)
        vector.y = -vector.y;
    return vector;
}

static bool paint_tile(struct disk_bake *bake, int tile, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_raster raster;
    bool ok =
        pt_raster_make(&scratch, &bake->atlas, tile, 1, bake->request->atlas.pool, &raster, err);
    for (enum map map = AO; ok && map < MAPS; map++) {
        struct pt_canvas *canvas = &bake->canvases[map][tile];
        if (!bake->wanted[map])
            continue;
        int channels = map == AO ? 1 : 3;
        ok = pt_canvas_make(bake->scratch, &raster, channels, canvas, err);
        for (uint32_t i = 0; ok && i < raster.covered_count; i++) {
            struct pt_vec3 value = value_at(bake, map, &raster, raster.covered[i]);
            for (int channel = 0; channel < channels; channel++)
                canvas->planes[channel][raster.covered[i]] =
                    (float[]){value.x, value.y, value.z}[channel];
        }
        ok = ok && pt_canvas_pad(canvas, bake->request->atlas.padding, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

static bool color_vertices(struct pt_arena *arena, const struct disk_bake *bake,
                           struct pt_mesh *mesh, struct pt_error *err)
{
    mesh->colors = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err);
    for (uint32_t corner = 0; mesh->colors && corner < 3 * mesh->triangle_count; corner++) {
        float ao = pt_lattice_sample(&bake->lattice, bake->transfer.open, corner / 3,
                                     corner % 3 == 1, corner % 3 == 2)
                       .w;
        mesh->colors[mesh->indices[corner]] = (struct pt_vec4){ao, ao, ao, 1};
    }
    return mesh->colors != NULL;
}

static bool make_maps(struct pt_arena *arena, struct disk_bake *bake, struct pt_ao_result *result,
                      struct pt_image *light, struct pt_error *err)
{
    static const enum pt_image_kind kinds[MAPS] = {PT_IMAGE_DATA, PT_IMAGE_NORMAL, PT_IMAGE_LIGHT};
    const struct pt_ao_request *request = bake->request;
    struct pt_atlas *atlas = &bake->atlas;
    if (!pt_atlas_make(arena, request->meshes[0], &request->atlas, atlas, err) ||
        (request->bent && request->tangent_space && !pt_atlas_add_tangents(arena, atlas, err)))
        return false;
    for (int tile = 0; tile < atlas->tile_count; tile++)
        if (!paint_tile(bake, tile, err))
            return false;
    *result = (struct pt_ao_result){atlas->mesh, .unwrapped = atlas->unwrapped};
    struct pt_image *images[MAPS] = {&result->ao, &result->bent, light};
    for (enum map map = AO; map < MAPS; map++)
        if (bake->wanted[map] && !pt_canvas_upload(request->gpu, arena, bake->canvases[map], atlas,
                                                   kinds[map], images[map], err))
            return false;
    return !request->vertex_colors || color_vertices(arena, bake, &result->mesh, err);
}

bool pt_disks_bake(struct pt_arena *arena, const struct pt_ao_request *request,
                   const struct pt_disk_options *options, struct pt_disk_wants wants,
                   struct pt_ao_result *result, struct pt_disk_result *lighting,
                   struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct disk_bake bake = {request, &scratch, .wanted = {true, request->bent, wants.light}};
    bool ok = solve(arena, &bake, options, &lighting->lit, err) &&
              (!wants.maps || make_maps(arena, &bake, result, &lighting->light, err));
    pt_arena_clear(&scratch);
    return ok;
}
