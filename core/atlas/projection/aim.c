/* Along their own normals, the two faces of a hard edge leave a wedge that neither sees. Averaged
 * normals close it, but skew what lies in the middle of a flat face. So they are used only near the
 * edge. */
#include "atlas/projection/aim.h"

#include "geometry/normals.h"

/* A sharper edge is the rim of a sheet with two sides: about 160 degrees. */
static const float sharpest_joined = 2.8F;

/* A direction that leans further from its normal, about 80 degrees, would graze the detail. */
static const float least_agreement = 0.17F;

static bool find_bends(struct pt_arena *arena, struct pt_aim *aim, struct pt_error *err)
{
    const struct pt_mesh *mesh = aim->creases.mesh;
    const uint32_t count = 3 * mesh->triangle_count;
    uint32_t *fans = pt_creases_fans(arena, &aim->creases, sharpest_joined, err);
    struct pt_vec3 *sums = fans ? PT_NEW(arena, struct pt_vec3, count, err) : NULL;
    if (!sums || !(aim->bends = PT_NEW(arena, struct pt_vec3, count, err)))
        return false;
    for (uint32_t corner = 0; corner < count; corner++) {
        const struct pt_vec3 normal = mesh->normals[mesh->indices[corner]];
        sums[fans[corner]] = pt_add(sums[fans[corner]],
                                    pt_scale(normal, pt_mesh_corner_angle(mesh, corner, normal)));
    }
    for (uint32_t corner = 0; corner < count; corner++) {
        const struct pt_vec3 normal = mesh->normals[mesh->indices[corner]],
                             mean = pt_normalize(sums[fans[corner]]), bend = pt_sub(mean, normal);
        if (pt_dot(mean, normal) > least_agreement && pt_dot(bend, bend) > 1e-8F)
            aim->bends[corner] = bend;
    }
    pt_free(sums);
    pt_free(fans);
    return true;
}

bool pt_aim_make(struct pt_arena *arena, const struct pt_instanced_view *view,
                 const struct pt_projection_options *options, struct pt_pool *pool,
                 struct pt_aim *aim, struct pt_error *err)
{
    *aim = (struct pt_aim){0};
    if (options->cage.node)
        return pt_aim_at_cage(arena, view, &options->cage, aim, err);
    return options->directions == PT_DIRECTIONS_NORMALS ||
           (pt_creases_find(arena, &view->mesh, &aim->creases, err) &&
            pt_creases_index(arena, &aim->creases, pool, err) &&
            (!aim->creases.indexed || find_bends(arena, aim, err)));
}

struct pt_sight pt_aim_at(const struct pt_aim *aim, const struct pt_raster *raster, uint32_t texel)
{
    const struct pt_surface_point spot = pt_raster_point(raster, texel);
    const struct pt_texel at = raster->texels[texel];
    const uint32_t corners[] = {3 * at.triangle, 3 * at.triangle + 1, 3 * at.triangle + 2};
    struct pt_sight sight = {.position = spot.position, .direction = spot.normal};
    if (aim->to_cage) {
        const struct pt_vec3 way = pt_texel_blend(at, corners, aim->to_cage);
        sight.cage_height = pt_length(way);
        if (sight.cage_height > 1e-3F * aim->highest_cage)
            sight.direction = pt_scale(way, 1 / sight.cage_height);
    }
    const struct pt_vec3 bend =
        aim->bends ? pt_texel_blend(at, corners, aim->bends) : (struct pt_vec3){0};
    if (pt_dot(bend, bend) == 0)
        return sight;
    const float away =
        aim->band > 0
            ? pt_creases_nearest(&aim->creases, spot.position, spot.normal, aim->band).distance /
                  aim->band
            : 0;
    /* The normal is as short as the blend left it, so that both faces agree along their edge. */
    const struct pt_vec3 blended = pt_texel_blend(at, raster->atlas->view.mesh.indices + corners[0],
                                                  raster->atlas->view.mesh.normals);
    sight.direction =
        pt_normalize(pt_add(blended, pt_scale(bend, 1 - away * away * (3 - 2 * away))));
    return sight;
}
