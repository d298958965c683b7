/* The texels are sorted by their materials, and go to the GPU a batch at a time. There each
 * material is one pass over its run of them. */
#include "atlas/mesh_maps/state.h"

enum { WIDTH = 512, BATCH = WIDTH * 512, CHUNK = 1 << 12 };

/* What one material shows in one atlas. */
struct look {
    const struct pt_map *map;
    struct pt_texture *texture; /* NULL if there is none to read */
};

struct sampling {
    const struct pt_mesh_maps *maps;
    enum pt_mesh_map map;
    pt_take_sample *take;
    struct look *looks;
    const uint32_t *texels;
    uint32_t count;
    struct pt_vec4 *values; /* on the way there: the UV, and the texel's area in those */
    struct pt_texture *points, *target;
};

static const struct pt_piece *piece_at(const struct pt_mesh_maps *maps, uint32_t texel)
{
    return pt_view_piece(&maps->projector.detail.view,
                         maps->projection.found.texels[texel].triangle);
}

static uint32_t look_at(const struct pt_mesh_maps *maps, const struct pt_piece *piece)
{
    return maps->look_of[piece - maps->projector.detail.view.pieces];
}

static bool sort_texels(struct pt_arena *arena, struct pt_mesh_maps *maps, struct pt_error *err)
{
    const struct pt_instanced_view *view = &maps->projector.detail.view;
    const struct pt_raster *found = &maps->projection.found;
    struct pt_table numbers = {.arena = arena};
    if (!(maps->look_of = PT_NEW(arena, uint32_t, view->piece_count, err)))
        return false;
    maps->look_count = 0;
    for (uint32_t i = 0; i < view->piece_count; i++) {
        const int32_t key[] = {(int32_t)view->pieces[i].material, view->pieces[i].place.atlas};
        int32_t *number = pt_table_at(&numbers, key, sizeof key, err);
        if (!number)
            return false;
        maps->look_of[i] = *number = *number < 0 ? (int32_t)maps->look_count++ : *number;
    }
    uint32_t *starts = maps->look_starts = PT_NEW(arena, uint32_t, maps->look_count + 2, err);
    if (starts && maps->look_count == 1) {
        starts[1] = found->covered_count;
        maps->by_look = found->covered;
        return true;
    }
    if (!starts || !(maps->by_look = PT_NEW(arena, uint32_t, found->covered_count, err)))
        return false;
    for (uint32_t i = 0; i < found->covered_count; i++)
        starts[look_at(maps, piece_at(maps, found->covered[i])) + 2]++;
    for (uint32_t look = 0; look < maps->look_count; look++)
        starts[look + 2] += starts[look + 1];
    for (uint32_t i = 0; i < found->covered_count; i++)
        maps->by_look[starts[look_at(maps, piece_at(maps, found->covered[i])) + 1]++] =
            found->covered[i];
    return true;
}

static bool load_looks(struct pt_mesh_maps *maps, const char *name, struct look *looks, bool *any,
                       struct pt_error *err)
{
    const struct pt_instanced_view *view = &maps->projector.detail.view;
    for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
         piece++) {
        const struct pt_material *material = &maps->detail.materials[piece->material];
        const uint32_t number = look_at(maps, piece);
        const struct pt_map *map = name                        ? pt_material_map(material, name)
                                   : material->has_opacity_map ? &material->opacity_map
                                                               : NULL;
        if (!map || looks[number].map ||
            maps->look_starts[number] == maps->look_starts[number + 1] ||
            (map->uv_set == PT_ATLAS_UVS && piece->place.atlas == PT_NO_ATLAS))
            continue;
        looks[number].map = map;
        maps->loader.atlas = piece->place.atlas;
        if (!pt_map_load(&maps->loader, map, &looks[number].texture, err))
            return false;
        *any |= looks[number].texture != NULL;
    }
    return true;
}

/* A triangle's area in its UVs, over its area on the surface. */
static float uv_density(const struct pt_mesh *mesh, const uint32_t corners[3],
                        const struct pt_vec2 uvs[3])
{
    const struct pt_vec3 first = mesh->positions[corners[0]];
    const float area = pt_length(pt_cross(pt_sub(mesh->positions[corners[1]], first),
                                          pt_sub(mesh->positions[corners[2]], first)));
    return fabsf((uvs[1].x - uvs[0].x) * (uvs[2].y - uvs[0].y) -
                 (uvs[2].x - uvs[0].x) * (uvs[1].y - uvs[0].y)) /
           PT_MAX(area, 1e-37F);
}

/* A triangle of the detail, which the next texel is likely to need again. */
struct mapping {
    uint32_t triangle;
    struct pt_vec2 uvs[3];
    float density;
};

static struct mapping map_triangle(const struct pt_mesh_maps *maps, const struct pt_piece *piece,
                                   const struct pt_map *map, uint32_t triangle)
{
    const struct pt_mesh *mesh = &maps->projector.detail.view.mesh,
                         *own = &maps->detail.meshes[maps->detail.instances[piece->instance].mesh]
                                     .primitives[piece->primitive]
                                     .mesh;
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    struct mapping mapping = {.triangle = triangle};
    for (int k = 0; k < 3; k++) {
        if (map->uv_set == PT_ATLAS_UVS && mesh->uvs)
            mapping.uvs[k] = mesh->uvs[corners[k]];
        else if (map->uv_set != PT_ATLAS_UVS && own->uv_sets[map->uv_set])
            mapping.uvs[k] = pt_uv_transform_apply(
                &map->transform, own->uv_sets[map->uv_set][mesh->source_vertices[corners[k]]]);
    }
    mapping.density = uv_density(mesh, corners, mapping.uvs);
    return mapping;
}

static float texels_to_area(const struct pt_raster *raster, uint32_t triangle)
{
    const struct pt_mesh *mesh = &raster->atlas->view.mesh;
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    const struct pt_vec2 uvs[] = {mesh->uvs[corners[0]], mesh->uvs[corners[1]],
                                  mesh->uvs[corners[2]]};
    return uv_density(mesh, corners, uvs) * (float)raster->width * (float)raster->height;
}

static bool place_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct sampling *sampling = context;
    const struct pt_mesh_maps *maps = sampling->maps;
    struct mapping from = {.triangle = UINT32_MAX}, to = from;
    for (size_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, sampling->count); i++) {
        const uint32_t texel = sampling->texels[i], own = maps->raster->texels[texel].triangle;
        const struct pt_texel at = maps->projection.found.texels[texel];
        const struct pt_piece *piece = piece_at(maps, texel);
        const struct look *look = &sampling->looks[look_at(maps, piece)];
        if (!look->texture)
            continue;
        if (from.triangle != at.triangle)
            from = map_triangle(maps, piece, look->map, at.triangle);
        if (to.triangle != own)
            to = (struct mapping){.triangle = own, .density = texels_to_area(maps->raster, own)};
        const struct pt_vec2 *uvs = from.uvs;
        sampling->values[i] = (struct pt_vec4){
            uvs[0].x + (uvs[1].x - uvs[0].x) * at.second + (uvs[2].x - uvs[0].x) * at.third,
            uvs[0].y + (uvs[1].y - uvs[0].y) * at.second + (uvs[2].y - uvs[0].y) * at.third,
            PT_MIN(from.density / PT_MAX(to.density, 1e-30F), 1), 0};
    }
    return true;
}

static bool take_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct sampling *sampling = context;
    for (size_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, sampling->count); i++) {
        const struct pt_piece *piece = piece_at(sampling->maps, sampling->texels[i]);
        const struct look *look = &sampling->looks[look_at(sampling->maps, piece)];
        sampling->take(sampling->maps, sampling->map, sampling->texels[i], piece,
                       look->texture ? look->map : NULL,
                       look->texture ? sampling->values[i] : (struct pt_vec4){1, 1, 1, 1});
    }
    return true;
}

static bool read_batch(const struct sampling *sampling, uint32_t first, struct pt_error *err)
{
    const struct pt_mesh_maps *maps = sampling->maps;
    if (!pt_texture_write(sampling->points, sampling->values, err))
        return false;
    for (uint32_t number = 0; number < maps->look_count; number++) {
        const struct look *look = &sampling->looks[number];
        const int from = (int)(PT_MAX(maps->look_starts[number], first) - first),
                  to = (int)PT_MIN(maps->look_starts[number + 1], first + sampling->count) -
                       (int)first;
        if (look->texture && from < to &&
            !pt_pass_run(
                sampling->target->gpu,
                &(struct pt_pass){
                    .shader = "atlas/sample.frag",
                    .bindings =
                        PT_BINDINGS(PT_TEXTURE("points", sampling->points, PT_NEAREST),
                                    PT_TEXTURE("map", look->texture, pt_map_sampling(look->map)),
                                    PT_SET("width", WIDTH), PT_SET("range", from, to)),
                    .targets = {sampling->target},
                    .area = {0, from / WIDTH, WIDTH, pt_divide_up(to, WIDTH) - from / WIDTH},
                },
                err))
            return false;
    }
    return pt_texture_read(sampling->target, sampling->values, err);
}

static bool make_room(struct pt_arena *arena, struct sampling *sampling, struct pt_error *err)
{
    struct pt_gpu *gpu = sampling->maps->request->job.node->graph->gpu;
    const int rows =
        pt_divide_up((int)PT_MIN(sampling->maps->projection.found.covered_count, BATCH), WIDTH);
    const struct pt_texture_desc list = {.width = rows * WIDTH,
                                         .format = PT_RGBA32F,
                                         .shape = PT_TEXTURE_LIST},
                                 target = {.width = WIDTH, .height = rows, .format = PT_RGBA32F};
    return (sampling->values = PT_NEW(arena, struct pt_vec4, list.width, err)) &&
           (sampling->points = pt_texture_create(gpu, arena, &list, err)) &&
           (sampling->target = pt_texture_create(gpu, arena, &target, err));
}

bool pt_mesh_maps_sample(struct pt_arena *scratch, struct pt_mesh_maps *maps, const char *name,
                         enum pt_mesh_map map, pt_take_sample *take, struct pt_error *err)
{
    struct pt_pool *pool = maps->request->job.atlas.pool;
    const uint32_t count = maps->projection.found.covered_count;
    struct sampling sampling = {.maps = maps, .map = map, .take = take};
    struct pt_arena room = {0};
    bool any = false;
    bool ok = (maps->by_look || sort_texels(scratch, maps, err)) &&
              (sampling.looks = PT_NEW(&room, struct look, maps->look_count, err)) &&
              load_looks(maps, name, sampling.looks, &any, err) &&
              (!any || make_room(&room, &sampling, err));
    for (uint32_t first = 0; ok && first < count; first += BATCH) {
        sampling.texels = maps->by_look + first;
        sampling.count = PT_MIN(count - first, BATCH);
        const size_t chunks = pt_divide_up((int)sampling.count, CHUNK);
        ok = (!any || (pt_pool_for(pool, chunks, place_chunk, &sampling, err) &&
                       read_batch(&sampling, first, err))) &&
             pt_pool_for(pool, chunks, take_chunk, &sampling, err);
    }
    pt_arena_clear(&room);
    return ok;
}
