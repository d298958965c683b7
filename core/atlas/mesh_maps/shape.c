/* The maps that need only the point that a texel found. */
#include "atlas/mesh_maps/state.h"

enum { CHUNK = 1 << 13 };

struct filling {
    const struct pt_mesh_maps *maps;
    enum pt_mesh_map map;
};

static struct pt_vec4 of_vector(struct pt_vec3 vector)
{
    return (struct pt_vec4){vector.x, vector.y, vector.z, 1};
}

void pt_mesh_maps_put_normal(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel,
                             struct pt_vec3 normal)
{
    if (map == PT_MESH_NORMAL) {
        normal = pt_raster_to_tangent(maps->raster, texel, normal);
        normal.z = PT_MAX(normal.z, PT_LEAST_NORMAL_HEIGHT);
    }
    maps->canvas->planes[0][texel] = normal.x;
    maps->canvas->planes[1][texel] = normal.y;
    maps->canvas->planes[2][texel] = normal.z;
}

static struct pt_vec4 position_of(const struct pt_mesh_maps *maps, struct pt_vec3 point)
{
    const struct pt_vec3 scale = maps->position_scale;
    point = (struct pt_vec3){point.x * scale.x, point.y * scale.y, point.z * scale.z};
    return of_vector(pt_add(point, maps->position_offset));
}

static void fill_found(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel)
{
    const struct pt_raster *found = &maps->projection.found;
    const struct pt_instanced_view *view = &found->atlas->view;
    const struct pt_texel at = found->texels[texel];
    float *grey = &maps->canvas->planes[0][texel];
    switch (map) {
    case PT_MESH_NORMAL:
    case PT_MESH_OBJECT_NORMAL: {
        const struct pt_vec3 normal =
            pt_texel_blend(at, view->mesh.indices + 3 * (size_t)at.triangle, view->mesh.normals);
        pt_mesh_maps_put_normal(maps, map, texel, normal);
        break;
    }
    case PT_MESH_HEIGHT:
        *grey = 0.5F + pt_projected_height(&maps->projector, maps->raster, found, texel) /
                           (2 * maps->height_range);
        break;
    case PT_MESH_POSITION:
        pt_mesh_maps_put(maps, texel, position_of(maps, pt_raster_position(found, texel)));
        break;
    case PT_MESH_CURVATURE:
        *grey = 0.5F + 0.5F * maps->curvature_radius *
                           pt_curvature_at(&maps->curvature, at.triangle, at.second, at.third);
        /* Before it is averaged, so that an edge is as wide whatever its angle. */
        *grey = PT_CLAMP(*grey, 0, 1);
        break;
    case PT_MESH_ID:
        pt_mesh_maps_put(maps, texel,
                         maps->ids
                             ? of_vector(maps->ids[pt_view_piece(view, at.triangle) - view->pieces])
                             : pt_mesh_maps_vertex_color(maps, texel));
        break;
    default:
        break;
    }
}

/* What is left of these where a whole chart found nothing. */
static void fill_missed(const struct pt_mesh_maps *maps, enum pt_mesh_map map, uint32_t texel)
{
    const struct pt_surface_point own = pt_raster_point(maps->raster, texel);
    if (map == PT_MESH_NORMAL || map == PT_MESH_OBJECT_NORMAL)
        pt_mesh_maps_put_normal(maps, map, texel, own.normal);
    else if (map == PT_MESH_POSITION)
        pt_mesh_maps_put(maps, texel,
                         position_of(maps, pt_add(own.position, maps->projector.shift)));
    else if (map == PT_MESH_HEIGHT || map == PT_MESH_CURVATURE || map == PT_MESH_MISSED)
        maps->canvas->planes[0][texel] = map == PT_MESH_MISSED ? 1 : 0.5F;
}

static bool fill_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct filling *filling = context;
    const struct pt_mesh_maps *maps = filling->maps;
    const bool *missed = maps->projection.missed;
    for (size_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, maps->raster->covered_count);
         i++) {
        const uint32_t texel = maps->raster->covered[i];
        if (missed && missed[texel])
            fill_missed(maps, filling->map, texel);
        else
            fill_found(maps, filling->map, texel);
    }
    return true;
}

bool pt_mesh_maps_fill_shape(struct pt_mesh_maps *maps, enum pt_mesh_map map, struct pt_error *err)
{
    return pt_pool_for(maps->request->job.atlas.pool,
                       pt_divide_up((int)maps->raster->covered_count, CHUNK), fill_chunk,
                       &(struct filling){maps, map}, err);
}
