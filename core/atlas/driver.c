#include "atlas/driver.h"

struct driver {
    const struct pt_atlas_job *job;
    const struct pt_baker *baker;
    struct pt_arena scratch;
    struct pt_atlas atlas;
    struct pt_canvas canvases[PT_MAX_BAKED_MAPS][PT_MAX_UDIM_TILES];
};

bool pt_atlas_job_begin(struct pt_atlas_job *job, struct pt_error *err)
{
    struct pt_node *node = job->node;
    job->atlas.width = node->size[0];
    job->atlas.height = node->size[1];
    job->atlas.pool = node->graph->pool;
    job->atlas.place = node->place;
    /* An animated mesh would have the same said of every frame. */
    job->atlas.monitor = job->baked->changed ? NULL : node->graph->monitor;
    pt_free(job->baked->arena);
    *job->baked =
        (struct pt_baked){.arena = pt_arena_child(node->arena, err), .changed = node->changed};
    return job->baked->arena != NULL;
}

static bool bake_tile(struct driver *driver, int index, struct pt_arena *scratch,
                      struct pt_error *err)
{
    const struct pt_baker *baker = driver->baker;
    const struct pt_atlas_options *options = &driver->job->atlas;
    const int scale = PT_MAX(baker->supersample, 1);
    struct pt_tile_bake tile = {.udim = driver->atlas.tiles[index].udim, .scratch = scratch};
    bool ok =
        pt_raster_make(scratch, &driver->atlas, index, scale, options->pool, &tile.raster, err);
    for (int map = 0; ok && map < PT_MAX_BAKED_MAPS; map++) {
        if (!baker->maps[map].channels)
            continue;
        tile.canvases[map] = &driver->canvases[map][index];
        ok = pt_canvas_make(&driver->scratch, &tile.raster, baker->maps[map].channels,
                            tile.canvases[map], err);
    }
    ok = ok && baker->shade(baker->context, &tile, err);
    for (int map = 0; ok && map < PT_MAX_BAKED_MAPS; map++) {
        struct pt_canvas *canvas = tile.canvases[map];
        ok = !canvas || ((!tile.holes || pt_canvas_fill(canvas, tile.holes, err)) &&
                         pt_canvas_shrink(&driver->scratch, canvas, scale, err) &&
                         pt_canvas_pad(canvas, options->padding, err));
    }
    return ok;
}

static float read_map(const struct driver *driver, uint32_t corner)
{
    const struct pt_atlas *atlas = &driver->atlas;
    const int tile = atlas->tile_of[corner / 3];
    const struct pt_canvas *canvas = &driver->canvases[0][tile];
    const struct pt_taps taps =
        pt_canvas_taps(canvas, atlas->tiles[tile], atlas->mesh.uvs[atlas->mesh.indices[corner]]);
    return pt_taps_blend(&taps, canvas->planes[0]);
}

static bool paint_vertices(struct driver *driver, struct pt_error *err)
{
    const struct pt_baker *baker = driver->baker;
    const struct pt_mesh *mesh = &driver->atlas.mesh;
    struct pt_baked *baked = driver->job->baked;
    float *values = PT_NEW(&driver->scratch, float, mesh->vertex_count, err);
    for (uint32_t corner = 0; values && corner < 3 * mesh->triangle_count; corner++) {
        float value =
            baker->at_corner ? baker->at_corner(baker->context, corner) : read_map(driver, corner);
        values[mesh->indices[corner]] = PT_CLAMP(value, 0, 1);
    }
    return values && pt_scene_paint(baked->arena, &baked->scene, mesh, values, baker->paint, err);
}

static bool upload(struct driver *driver, int map, struct pt_image *image, struct pt_error *err)
{
    const struct pt_atlas_job *job = driver->job;
    return pt_canvas_upload(job->node->graph->gpu, job->baked->arena, driver->canvases[map],
                            &driver->atlas, driver->baker->maps[map].kind, image, err);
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
    const bool flipped = wanted->kind == PT_IMAGE_NORMAL && driver->baker->green_down;
    if (wanted->seam_step > 0 &&
        !pt_canvas_stitch(driver->canvases[map], &driver->atlas, wanted->seam_step, err))
        return false;
    if (wanted->name) {
        struct pt_image *own =
            flipped ? PT_NEW(baked->arena, struct pt_image, 1, err) : &baked->images[map];
        if (!own || !upload(driver, map, own, err) ||
            !pt_scene_set_map(baked->arena, &baked->scene, wanted->name, own, err))
            return false;
    }
    if (flipped)
        flip_green(driver->canvases[map], driver->atlas.tile_count);
    return (wanted->name && !flipped) || upload(driver, map, &baked->images[map], err);
}

static bool run(struct driver *driver, struct pt_error *err)
{
    const struct pt_atlas_job *job = driver->job;
    const struct pt_baker *baker = driver->baker;
    struct pt_baked *baked = job->baked;
    baked->scene = *job->scene;
    bool ok =
        pt_atlas_make(baked->arena, &driver->scratch, &baked->scene, &job->atlas, &driver->atlas,
                      err) &&
        (!baker->begin || baker->begin(baker->context, &driver->atlas, &driver->scratch, err));
    for (int tile = 0; ok && tile < driver->atlas.tile_count; tile++) {
        struct pt_arena scratch = {0};
        ok = bake_tile(driver, tile, &scratch, err);
        pt_arena_clear(&scratch);
    }
    for (int map = 0; ok && map < PT_MAX_BAKED_MAPS; map++)
        ok = !baker->maps[map].channels || deliver(driver, map, err);
    baked->unwrapped = driver->atlas.unwrapped;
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
    pt_arena_clear(&driver.scratch);
    return ok;
}
