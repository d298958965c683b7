#include "nodes/ao/points.h"

#include "base/hash.h"

#include <stdio.h>

enum { ROW_BLOCKS = 256, ROW_POINTS = 16 * ROW_BLOCKS, RAY_BATCH = 1 << 17, CHUNK = 4096 };
enum { RAYS_PER_PASS = 64 };

/* The shift of the rays' lattice for a step to the right, and for one down, in units of 2^-32.
 * They were searched for to leave the least error after smoothing, so that texels near each other
 * fill in each other's gaps whichever of them are taken together. */
static const uint32_t shift_across[] = {0x173e8b7b, 0xd37cfffb};
static const uint32_t shift_down[] = {0x43107ba8, 0xf45f1db1};

struct asking {
    const struct pt_ao_query *query;
    struct pt_ao_batch batch;
    const uint32_t *items;
    struct pt_ao_point *points;
    struct pt_vec4 *answers[2];
};

struct pt_ao_point pt_ao_texel_point(const struct pt_ao_tile *tile, uint32_t texel)
{
    struct pt_spot spot = pt_raster_spot(&tile->raster, texel);
    uint32_t x = texel % tile->raster.width, y = texel / tile->raster.width;
    uint32_t seed = tile->lighting.seed;
    return (struct pt_ao_point){
        pt_add(pt_scene_point(tile->scene, spot.position), pt_scale(spot.face, PT_SCENE_LIFT)),
        pt_hash_unit(seed + x * shift_across[0] + y * shift_down[0]),
        spot.normal,
        pt_hash_unit((seed << 16) + x * shift_across[1] + y * shift_down[1]),
        spot.face,
        pt_scene_number(tile->scene->leaf_of[tile->raster.texels[texel].triangle]),
    };
}

static bool describe_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct asking *asking = context;
    const struct pt_ao_tile *tile = asking->batch.tile;
    for (size_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, asking->batch.count); i++)
        asking->points[i] = asking->query->describe
                                ? asking->query->describe(tile, asking->items[i])
                                : pt_ao_texel_point(tile, asking->items[i]);
    return true;
}

static bool look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_ao_batch *batch = context;
    const struct pt_ao_lighting *lighting = &batch->tile->lighting;
    return pt_binding_find(PT_BINDINGS(PT_TEXTURE("points", batch->points, PT_NEAREST),
                                       PT_SET("point_count", batch->count),
                                       PT_SET("row_blocks", batch->targets[0]->width >> 2),
                                       PT_SET("sky", lighting->sky),
                                       PT_SET("ground", lighting->ground)),
                           name, found) ||
           pt_scene_look_up(batch->tile->scene, name, found);
}

bool pt_ao_draw(struct pt_ao_batch *batch, const char *shader, const struct pt_binding *bindings,
                struct pt_error *err)
{
    char defines[64];
    snprintf(defines, sizeof defines, "%s %s", batch->tile->scene->defines,
             batch->variant ? batch->variant : "");
    int rows = 4 * pt_divide_up((int)batch->count, ROW_POINTS);
    return pt_pass_run(batch->tile->gpu,
                       &(struct pt_pass){
                           .shader = shader,
                           .defines = defines,
                           .bindings = bindings,
                           .look_up = look_up,
                           .context = batch,
                           .targets = {batch->targets[0], batch->targets[1]},
                           .area = {0, 0, batch->targets[0]->width, rows},
                           .clear = batch->draws++ == 0,
                           .blend = PT_BLEND_ADD,
                       },
                       err);
}

/* The inverse of fragment_point in points.glsl. */
static size_t fragment_of(uint32_t point, int width)
{
    uint32_t x = point % ROW_POINTS / 16 * 4 + point % 4;
    uint32_t y = point / ROW_POINTS * 4 + point / 4 % 4;
    return (size_t)y * width + x;
}

static bool draw_and_read(struct asking *asking, bool gently, bool *finished, struct pt_error *err)
{
    struct pt_ao_batch *batch = &asking->batch;
    batch->draws = 0;
    if (!asking->query->draw(asking->query->context, batch, gently, err))
        return false;
    for (int i = 0; i <= asking->query->two_answers; i++)
        if (!pt_texture_read(batch->targets[i], asking->answers[i], err))
            return false;
    *finished = true;
    for (uint32_t i = 0; i < batch->count; i++)
        *finished &= asking->answers[0][fragment_of(i, batch->targets[0]->width)].w >= 0;
    return true;
}

static bool ask_batch(struct asking *asking, struct pt_error *err)
{
    struct pt_ao_batch *batch = &asking->batch;
    bool finished;
    if (!pt_pool_for(batch->tile->pool, pt_divide_up((int)batch->count, CHUNK), describe_chunk,
                     asking, err) ||
        !pt_texture_write(batch->points, asking->points, err) ||
        !draw_and_read(asking, false, &finished, err) ||
        (!finished && !draw_and_read(asking, true, &finished, err)))
        return false;
    if (!finished)
        return pt_fail(err, PT_BAD_INPUT,
                       "one ray passes more triangles than this device lets a shader test; remove "
                       "the duplicate faces, or the long thin ones, that crowd the mesh");
    for (uint32_t i = 0; i < batch->count; i++) {
        size_t at = fragment_of(i, batch->targets[0]->width);
        struct pt_vec4 answers[2] = {asking->answers[0][at]};
        if (asking->answers[1])
            answers[1] = asking->answers[1][at];
        asking->query->take(asking->query->context, asking->items[i], answers);
    }
    return true;
}

static bool make_room(struct pt_arena *scratch, struct asking *asking, int size,
                      struct pt_error *err)
{
    struct pt_gpu *gpu = asking->batch.tile->gpu;
    struct pt_texture_desc list = {3 * size, .format = PT_RGBA32F, .shape = PT_TEXTURE_LIST};
    struct pt_texture_desc target = {4 * PT_MIN(pt_divide_up(size, 16), ROW_BLOCKS),
                                     4 * pt_divide_up(size, ROW_POINTS), .format = PT_RGBA32F};
    size_t fragments = (size_t)target.width * target.height;
    for (int i = 0; i <= asking->query->two_answers; i++)
        if (!(asking->batch.targets[i] = pt_texture_create(gpu, scratch, &target, err)) ||
            !(asking->answers[i] = PT_NEW(scratch, struct pt_vec4, fragments, err)))
            return false;
    return (asking->points = PT_NEW(scratch, struct pt_ao_point, size, err)) &&
           (asking->batch.points = pt_texture_create(gpu, scratch, &list, err));
}

bool pt_ao_ask(const struct pt_ao_tile *tile, const struct pt_ao_query *query, struct pt_error *err)
{
    if (!query->count)
        return true;
    int batches =
        pt_divide_up((int)query->count, query->batch_size ? (int)query->batch_size : RAY_BATCH);
    uint32_t size = pt_divide_up((int)query->count, batches);
    struct pt_arena scratch = {0};
    struct asking asking = {query, .batch = {tile}};
    bool ok = make_room(&scratch, &asking, (int)size, err);
    for (uint32_t first = 0; ok && first < query->count; first += size) {
        asking.items = query->items + first;
        asking.batch.count = PT_MIN(size, query->count - first);
        asking.batch.share_before = (double)first / query->count;
        asking.batch.share = (double)asking.batch.count / query->count;
        ok = ask_batch(&asking, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_ao_progress(const struct pt_ao_batch *batch, const char *task, double share,
                    struct pt_error *err)
{
    const struct pt_ao_tile *tile = batch->tile;
    share = tile->before +
            (1 - tile->before - tile->after) * (batch->share_before + share * batch->share);
    return pt_gpu_finish(tile->gpu, err) && pt_progress(tile->monitor, task, share, err);
}

static bool draw_rays(void *context, struct pt_ao_batch *batch, bool gently, struct pt_error *err)
{
    const struct pt_ao_cast *cast = context;
    const struct pt_ao_lighting *lighting = &batch->tile->lighting;
    batch->variant = cast->backs ? "BACKS" : lighting->falloff > 0 ? "FADE" : "";
    double reach = cast->backs ? PT_AO_UNLIMITED : lighting->reach;
    for (int ray = cast->first, end; ray < cast->end; ray = end) {
        end = PT_MIN(ray + (gently ? 1 : RAYS_PER_PASS), cast->end);
        if (!pt_ao_draw(batch, "ao/rays.frag",
                        PT_BINDINGS(PT_SET("rays", ray, end), PT_SET("reach", reach),
                                    PT_SET("falloff", lighting->falloff)),
                        err) ||
            !pt_ao_progress(batch, cast->backs ? "finding buried texels" : "casting rays",
                            (double)(end - cast->first) / (cast->end - cast->first), err))
            return false;
    }
    return true;
}

static void take_sum(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    const struct pt_ao_cast *cast = context;
    cast->take(cast->context, texel, answers[0]);
}

bool pt_ao_cast(const struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count,
                struct pt_ao_cast cast, struct pt_error *err)
{
    struct pt_ao_query query = {texels, count, .context = &cast, .draw = draw_rays,
                                .take = take_sum};
    return cast.first == cast.end || pt_ao_ask(tile, &query, err);
}
