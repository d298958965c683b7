#include "atlas/driver.h"

#include "atlas/usage.h"

/* With more triangles, making the atlas beside the baker's own work would take too much memory. */
enum { MOST_OVERLAPPED = 500000 };

struct driver {
    const struct pt_atlas_job *job;
    const struct pt_baker *baker;
    struct pt_arena scratch, bakers_scratch;
    struct pt_atlas atlas, surface;
    struct pt_canvas *canvases[PT_MAX_BAKED_MAPS]; /* one to a tile */
};

bool pt_atlas_job_begin(struct pt_atlas_job *job, struct pt_error *err)
{
    struct pt_node *node = job->node;
    if (job->atlas.texel_size == 0) {
        job->atlas.width = node->size[0];
        job->atlas.height = node->size[1];
    }
    job->atlas.pool = node->graph->pool;
    job->atlas.place = node->place;
    /* An animated mesh would have the same said of every frame. */
    job->atlas.monitor = job->baked->changed ? NULL : node->graph->monitor;
    pt_free(job->baked->arena);
    *job->baked =
        (struct pt_baked){.arena = pt_arena_child(node->arena, err), .changed = node->changed};
    return job->baked->arena != NULL;
}

static float read_map(const struct driver *driver, const struct pt_piece *piece, uint32_t corner)
{
    const struct pt_atlas *atlas = &driver->atlas;
    const int tile = pt_atlas_tile(atlas, piece, corner / 3);
    const struct pt_canvas *canvas = &driver->canvases[0][tile];
    const struct pt_taps taps =
        pt_canvas_taps(canvas, atlas->tiles[tile], pt_atlas_uv(atlas, piece, corner));
    return pt_taps_blend(&taps, canvas->planes[0]);
}

static bool paint_vertices(struct driver *driver, struct pt_error *err)
{
    const struct pt_baker *baker = driver->baker;
    const struct pt_instanced_view *view = &driver->atlas.view;
    struct pt_baked *baked = driver->job->baked;
    const struct pt_scene_layout *layout = &driver->job->atlas.layout;
    float *values = PT_NEW(&driver->scratch, float, view->mesh.vertex_count, err);
    if (!values || !pt_scene_paint_begin(baked->arena, &baked->scene, layout, err))
        return false;
    PT_EACH_BAKED_PIECE (piece, view) {
        for (uint32_t i = 0, corner = 3 * piece->first_triangle; i < 3 * piece->triangle_count;
             i++, corner++) {
            float value = baker->at_corner ? baker->at_corner(baker->context, corner)
                                           : read_map(driver, piece, corner);
            values[view->mesh.indices[corner]] = PT_CLAMP(value, 0, 1);
        }
        const struct pt_mesh_part part = {.first_triangle = piece->first_triangle,
                                          .triangle_count = piece->triangle_count,
                                          .instance = piece->instance,
                                          .primitive = piece->primitive};
        if (!pt_scene_paint(baked->arena, &baked->scene, &view->mesh, part, values, baker->paint,
                            err))
            return false;
    }
    return true;
}

/* A chain of all the tiles. */
static bool upload(struct driver *driver, int map, bool kept, struct pt_image *image,
                   struct pt_error *err)
{
    const struct pt_atlas_job *job = driver->job;
    const struct pt_atlas *atlas = &driver->atlas;
    const struct pt_scene *scene = &job->baked->scene;
    const struct pt_baker_map *wanted = &driver->baker->maps[map];
    struct pt_image *images = PT_NEW(job->baked->arena, struct pt_image, atlas->tile_count, err);
    for (int i = 0; images && i < atlas->tile_count; i++) {
        images[i] =
            (struct pt_image){.channels = wanted->channels,
                              .kind = wanted->kind,
                              .dithered = wanted->dithered,
                              .tiled = atlas->tile_count > (int)pt_scene_atlas_count(scene)};
        if (!pt_canvas_upload(job->node->graph, job->baked->arena, &driver->canvases[map][i], kept,
                              wanted->range, &images[i], err))
            return false;
        images[i].udim = atlas->tiles[i].udim;
        images[i].atlas = scene->atlas_count ? scene->atlases[atlas->tiles[i].atlas].name : NULL;
        images[i].next_tile = i + 1 < atlas->tile_count ? &images[i + 1] : NULL;
    }
    if (images)
        *image = *images;
    return images != NULL;
}

/* The scene takes a chain for each atlas. */
static bool give_to_scene(struct driver *driver, const char *name, const struct pt_image *tile,
                          struct pt_error *err)
{
    struct pt_baked *baked = driver->job->baked;
    const struct pt_atlas *atlas = &driver->atlas;
    struct pt_image *images = PT_NEW(baked->arena, struct pt_image, atlas->tile_count, err);
    const struct pt_image **chains =
        images ? pt_alloc(baked->arena, pt_scene_atlas_count(&baked->scene), sizeof(void *), err)
               : NULL;
    for (int i = 0; chains && tile; i++, tile = tile->next_tile) {
        const int *first = &atlas->first_tiles[atlas->tiles[i].atlas];
        images[i] = *tile;
        images[i].next_tile = i + 1 < first[1] ? &images[i + 1] : NULL;
        chains[atlas->tiles[i].atlas] = &images[first[0]];
    }
    return chains &&
           pt_scene_set_map(baked->arena, &baked->scene, name, chains, images->channels, err);
}

static void flip_green(struct pt_canvas *canvases, int count)
{
    for (struct pt_canvas *canvas = canvases; canvas < canvases + count; canvas++)
        for (size_t i = 0; i < (size_t)canvas->width * canvas->height; i++)
            canvas->planes[1][i] *= -1;
}

static bool deliver(struct driver *driver, int map, struct pt_error *err)
{
    const struct pt_baker_map *wanted = &driver->baker->maps[map];
    struct pt_baked *baked = driver->job->baked;
    const bool flipped = wanted->green_down, paints = driver->baker->paints && map == 0;
    if (wanted->seam_step > 0 &&
        !pt_canvas_stitch(driver->canvases[map], &driver->atlas, wanted->seam_step, err))
        return false;
    if (wanted->name && !(upload(driver, map, flipped || paints, &baked->images[map], err) &&
                          give_to_scene(driver, wanted->name, &baked->images[map], err)))
        return false;
    if (flipped)
        flip_green(driver->canvases[map], driver->atlas.tile_count);
    return (wanted->name && !flipped) || upload(driver, map, paints, &baked->images[map], err);
}

static bool add_canvas(struct driver *driver, int index, struct pt_tile_bake *tile, int map,
                       struct pt_error *err)
{
    tile->canvases[map] = &driver->canvases[map][index];
    return pt_canvas_make(&driver->scratch, &tile->raster, driver->baker->maps[map].channels,
                          tile->canvases[map], err);
}

static bool finish_canvas(struct driver *driver, const struct pt_tile_bake *tile, int map,
                          struct pt_padding *padding, struct pt_error *err)
{
    const struct pt_atlas_options *options = &driver->job->atlas;
    const bool mask = driver->baker->maps[map].mask;
    struct pt_canvas *canvas = tile->canvases[map];
    return (!tile->holes || mask || pt_canvas_fill(canvas, tile->holes, options->pool, err)) &&
           pt_canvas_shrink(&driver->scratch, canvas, tile->raster.width / tile->raster.tile->width,
                            options->pool, err) &&
           (padding->texels ||
            pt_padding_plan(tile->scratch, canvas, options->padding, padding, err)) &&
           pt_canvas_pad(canvas, padding, !mask, options->pool, err);
}

/* A baker that fills its maps in turn has each delivered as soon as it is whole. */
static bool bake_tile(struct driver *driver, int index, struct pt_arena *scratch,
                      struct pt_error *err)
{
    const struct pt_baker *baker = driver->baker;
    struct pt_tile_bake tile = {.scratch = scratch};
    struct pt_padding padding = {0};
    bool ok = pt_raster_make(scratch, &driver->atlas, index, PT_MAX(baker->supersample, 1),
                             driver->job->atlas.pool, &tile.raster, err);
    for (int map = 0; ok && !baker->fill && map < PT_MAX_BAKED_MAPS; map++)
        ok = !baker->maps[map].channels || add_canvas(driver, index, &tile, map, err);
    ok = ok && baker->shade(baker->context, &tile, err);
    for (int map = 0; ok && map < PT_MAX_BAKED_MAPS; map++)
        ok = !baker->maps[map].channels ||
             ((!baker->fill || (add_canvas(driver, index, &tile, map, err) &&
                                baker->fill(baker->context, &tile, map, err))) &&
              finish_canvas(driver, &tile, map, &padding, err) &&
              (!baker->fill || index + 1 < driver->atlas.tile_count || deliver(driver, map, err)));
    return ok;
}

static bool make_atlas(void *context, struct pt_error *err)
{
    struct driver *driver = context;
    const struct pt_atlas_job *job = driver->job;
    return pt_atlas_make(job->baked->arena, &driver->scratch, &job->baked->scene, &job->atlas,
                         &driver->atlas, err) &&
           pt_atlas_tell_usage(&driver->atlas, &job->atlas, job->node->name, err);
}

/* Much of either has no use for a second thread. The baker needs this one, for the GPU. */
static bool begin(struct driver *driver, struct pt_error *err)
{
    const struct pt_atlas_job *job = driver->job;
    const struct pt_baker *baker = driver->baker;
    struct pt_arena *scratch = &driver->bakers_scratch;
    if (!baker->begin || !job->atlas.pool || pt_scene_drawn_triangles(job->scene) > MOST_OVERLAPPED)
        return make_atlas(driver, err) &&
               (!baker->begin ||
                baker->begin(baker->context, &driver->atlas, job->atlas.monitor, scratch, err));
    struct pt_task making = {.run = make_atlas, .context = driver};
    struct pt_held_messages held;
    struct pt_error own;
    pt_messages_hold(&held, scratch);
    pt_pool_submit(job->atlas.pool, &making);
    const bool begun =
        pt_atlas_survey(scratch, job->scene, &job->atlas, &driver->surface, &own) &&
        (!driver->surface.view.drawn_count ||
         baker->begin(baker->context, &driver->surface, &held.monitor, scratch, &own));
    if (!pt_pool_wait(job->atlas.pool, &making, err) ||
        !pt_messages_pass_on(&held, job->atlas.monitor, err))
        return false;
    if (!begun)
        *err = own;
    return begun;
}

static bool run(struct driver *driver, struct pt_error *err)
{
    const struct pt_atlas_job *job = driver->job;
    const struct pt_baker *baker = driver->baker;
    struct pt_baked *baked = job->baked;
    baked->scene = *job->scene;
    bool ok = begin(driver, err);
    for (int map = 0; ok && map < PT_MAX_BAKED_MAPS; map++)
        ok = (driver->canvases[map] = PT_NEW(&driver->scratch, struct pt_canvas,
                                             driver->atlas.tile_count, err)) != NULL;
    for (int tile = 0; ok && tile < driver->atlas.tile_count; tile++) {
        struct pt_arena scratch = {0};
        ok = bake_tile(driver, tile, &scratch, err);
        pt_arena_clear(&scratch);
    }
    for (int map = 0; ok && !baker->fill && map < PT_MAX_BAKED_MAPS; map++)
        ok = !baker->maps[map].channels || deliver(driver, map, err);
    baked->unwrapped = driver->atlas.unwrapped;
    if (ok) {
        const struct pt_tile *first = driver->atlas.tiles;
        job->node->picks_size |=
            first->width != job->node->size[0] || first->height != job->node->size[1];
        job->node->size[0] = first->width;
        job->node->size[1] = first->height;
    }
    if (ok && baked->unwrapped && !job->mesh_wanted)
        pt_say(
            job->atlas.monitor, PT_WARNING, job->atlas.place,
            "the map fits only the new atlas, but no output writes the mesh that has it; add one "
            "from \"%s.mesh\"",
            job->node->name);
    return ok && (!baker->paints || paint_vertices(driver, err));
}

bool pt_atlas_bake(const struct pt_atlas_job *job, const struct pt_baker *baker,
                   struct pt_error *err)
{
    struct driver driver = {.job = job, .baker = baker};
    bool ok = run(&driver, err);
    pt_arena_clear(&driver.bakers_scratch);
    pt_arena_clear(&driver.scratch);
    return ok;
}
