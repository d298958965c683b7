#include "atlas/ray_query.h"

#include <stdio.h>

enum { ROW_BLOCKS = 256, ROW_POINTS = 16 * ROW_BLOCKS, RAY_BATCH = 1 << 16, CHUNK = 4096 };
enum { LOOK_AHEAD = 16 };

/* The leaves of a scene this small stay in the cache, whatever the order of the rays. */
enum { FEW_LEAVES = 4096, MOST_BUCKETS = 1 << 14 };

struct texel_run {
    const uint32_t *texels;
    uint32_t count;
};

/* While the GPU draws one batch, the CPU takes the answers of the one before, and places the next.
 */
struct query_run {
    const struct pt_ray_query *query;
    struct pt_ray_batch batch;
    struct texel_run taking, placing;
    struct pt_ray_origin *points;
    struct pt_vec4 *answers[2];
};

static inline bool turn(const struct pt_tracer *tracer, uint32_t triangle,
                        struct pt_surface_point *spot)
{
    if (tracer->inward ==
        (tracer->sides && tracer->sides[triangle] == (spot->behind ? PT_SIDE_FRONT : PT_SIDE_BACK)))
        return false;
    *spot = (struct pt_surface_point){spot->position, pt_scale(spot->normal, -1),
                                      pt_scale(spot->face, -1), !spot->behind};
    return true;
}

struct pt_surface_point pt_tracer_point(const struct pt_tracer *tracer, uint32_t texel,
                                        bool *turned)
{
    const struct pt_raster *raster = &tracer->raster;
    struct pt_surface_point spot = pt_raster_point(raster, texel);
    const bool was_turned =
        turn(tracer, pt_texel_source(raster->atlas, raster->texels[texel]).triangle, &spot);
    if (turned)
        *turned = was_turned;
    return spot;
}

void pt_ray_origin_at(const struct pt_tracer *tracer, uint32_t texel, struct pt_ray_origin *point)
{
    const struct pt_accel *accel = tracer->accel;
    const struct pt_atlas *atlas = tracer->raster.atlas;
    const struct pt_texel at = tracer->raster.texels[texel];
    const struct pt_texel_source source = pt_texel_source(atlas, at);
    struct pt_surface_point spot = pt_raster_point(&tracer->raster, texel);
    turn(tracer, source.triangle, &spot);
    struct pt_ray_start start = {.leaf = PT_LEAF_FOLDED, .offset = accel->least_offset};
    if (tracer->in_accel && source.piece)
        start.offset = pt_accel_shared_offset(accel, source.piece, source.triangle);
    else if (tracer->in_accel)
        start = accel->starts[source.triangle];
    const struct pt_caster_sets *sets = accel->desc.sets;
    const uint32_t set = sets && sets->count > 1
                             ? sets->set_of[pt_view_piece(&atlas->view, at.triangle)->instance]
                             : 0;
    *point = (struct pt_ray_origin){
        .origin = pt_add(pt_accel_point(accel, spot.position), pt_scale(spot.face, start.offset)),
        .shifts = pt_ray_shifts(0, 0),
        .normal = spot.normal,
        .root = pt_accel_number(accel->roots[set]),
        .face = spot.face,
        .leaf =
            pt_accel_number(start.leaf < PT_LEAF_FOLDED && !spot.behind ? start.leaf : UINT32_MAX),
    };
}

static bool place_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct query_run *query_run = context;
    const struct pt_ray_query *query = query_run->query;
    for (size_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, query_run->placing.count); i++) {
        if (i + LOOK_AHEAD < query_run->placing.count)
            __builtin_prefetch(
                &query_run->batch.tracer->raster.texels[query_run->placing.texels[i + LOOK_AHEAD]]);
        if (!query->own_points)
            pt_ray_origin_at(query_run->batch.tracer, query_run->placing.texels[i],
                             &query_run->points[i]);
        if (query->adjust)
            query->adjust(query->context, query_run->placing.texels[i], &query_run->points[i]);
    }
    return true;
}

static bool look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_ray_batch *batch = context;
    return pt_binding_find(PT_BINDINGS(PT_TEXTURE("points", batch->points, PT_NEAREST),
                                       PT_SET("point_count", batch->count),
                                       PT_SET("row_blocks", batch->targets[0]->width >> 2)),
                           name, found) ||
           pt_accel_look_up(batch->tracer->accel, name, found);
}

bool pt_ray_batch_draw(struct pt_ray_batch *batch, const char *shader,
                       const struct pt_binding *bindings, struct pt_error *err)
{
    char defines[96];
    snprintf(defines, sizeof defines, "%s%s %s", batch->tracer->accel->defines,
             batch->two_points ? " TWO_POINTS" : "", batch->variant ? batch->variant : "");
    int rows = 4 * pt_divide_up((int)batch->count, ROW_POINTS << batch->two_points);
    return pt_pass_run(batch->tracer->gpu,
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

/* The inverse of fragment_point in ray_query.glsl. */
static inline const struct pt_vec4 *answer_of(const struct query_run *query_run, uint32_t point,
                                              int output)
{
    if (query_run->batch.two_points) {
        output = (int)(point / 16 % 2);
        point = point / 32 * 16 + point % 16;
    }
    const uint32_t x = point % ROW_POINTS / 16 * 4 + point % 4,
                   y = point / ROW_POINTS * 4 + point / 4 % 4;
    return &query_run->answers[output][(size_t)y * query_run->batch.targets[0]->width + x];
}

static bool draw(struct query_run *query_run, bool gently, struct pt_error *err)
{
    query_run->batch.draws = 0;
    return query_run->query->draw(query_run->query->context, &query_run->batch, gently, err);
}

static bool read_answers(struct query_run *query_run, bool *finished, struct pt_error *err)
{
    struct pt_ray_batch *batch = &query_run->batch;
    if (!pt_texture_read(batch->targets[0], query_run->answers[0], err) ||
        (batch->targets[1] && !pt_texture_read(batch->targets[1], query_run->answers[1], err)))
        return false;
    *finished = true;
    for (uint32_t i = 0; i < batch->count; i++)
        *finished &= answer_of(query_run, i, 0)->w >= 0;
    return true;
}

static bool take_chunk(void *context, size_t chunk, struct pt_error *err)
{
    (void)err;
    const struct query_run *query_run = context;
    for (uint32_t i = chunk * CHUNK; i < PT_MIN((chunk + 1) * CHUNK, query_run->taking.count);
         i++) {
        struct pt_vec4 answers[2] = {*answer_of(query_run, i, 0)};
        if (query_run->query->two_answers)
            answers[1] = *answer_of(query_run, i, 1);
        query_run->query->take(query_run->query->context, query_run->taking.texels[i], answers);
    }
    return true;
}

static bool take_and_place(struct query_run *query_run, struct pt_error *err)
{
    struct pt_pool *pool = query_run->batch.tracer->pool;
    return pt_pool_for(pool, pt_divide_up((int)query_run->taking.count, CHUNK), take_chunk,
                       query_run, err) &&
           pt_pool_for(pool, pt_divide_up((int)query_run->placing.count, CHUNK), place_chunk,
                       query_run, err);
}

/* Of the points that were placed last. */
static bool run_batch(struct query_run *query_run, struct texel_run next, struct pt_error *err)
{
    const struct texel_run own = query_run->placing;
    bool finished;
    query_run->placing = next;
    if (!pt_texture_write(query_run->batch.points, query_run->points, err) ||
        !draw(query_run, false, err) || !take_and_place(query_run, err) ||
        !read_answers(query_run, &finished, err) ||
        (!finished && !(draw(query_run, true, err) && read_answers(query_run, &finished, err))))
        return false;
    query_run->taking = own;
    if (!finished)
        return pt_fail(err, PT_BAD_INPUT,
                       "one ray passes more triangles than this device lets a shader test; remove "
                       "the duplicate faces, or the long thin ones, that crowd the mesh");
    return next.count || take_and_place(query_run, err);
}

static bool make_room(struct pt_arena *scratch, struct query_run *query_run, int size,
                      struct pt_error *err)
{
    struct pt_gpu *gpu = query_run->batch.tracer->gpu;
    struct pt_texture_desc list = {3 * size, .format = PT_RGBA32F, .shape = PT_TEXTURE_LIST};
    const int blocks = pt_divide_up(size, 16 << query_run->batch.two_points);
    struct pt_texture_desc target = {4 * PT_MIN(blocks, ROW_BLOCKS),
                                     4 * pt_divide_up(blocks, ROW_BLOCKS), .format = PT_RGBA32F};
    size_t fragments = (size_t)target.width * target.height;
    for (int i = 0; i <= (query_run->query->two_answers || query_run->query->two_points); i++)
        if (!(query_run->batch.targets[i] = pt_texture_create(gpu, scratch, &target, err)) ||
            !(query_run->answers[i] = PT_NEW(scratch, struct pt_vec4, fragments, err)))
            return false;
    return (query_run->points = PT_NEW(scratch, struct pt_ray_origin, size, err)) &&
           (query_run->batch.points = pt_texture_create(gpu, scratch, &list, err));
}

/* Charts that lie side by side may come from anywhere, so the texels are put in the order of the
 * tree. Then rays that run together read the same nodes, and take about as long. */
static const uint32_t *sort_by_leaf(struct pt_arena *scratch, const struct pt_tracer *tracer,
                                    const struct pt_ray_query *query, struct pt_error *err)
{
    const struct pt_accel *accel = tracer->accel;
    if (!tracer->in_accel || accel->instances || accel->leaf_count <= FEW_LEAVES)
        return query->texels;
    int shift = 2;
    while (accel->leaf_count >> shift >= MOST_BUCKETS)
        shift++;
    uint32_t *starts = PT_NEW(scratch, uint32_t, MOST_BUCKETS + 1, err);
    uint32_t *sorted = starts ? PT_NEW(scratch, uint32_t, query->count, err) : NULL;
    uint16_t *buckets = sorted ? PT_NEW(scratch, uint16_t, query->count, err) : NULL;
    if (!buckets)
        return NULL;
    for (uint32_t i = 0; i < query->count; i++) {
        uint32_t leaf = accel->starts[tracer->raster.texels[query->texels[i]].triangle].leaf;
        buckets[i] = (uint16_t)((leaf & ~PT_LEAF_FOLDED) >> shift);
        starts[buckets[i] + 1]++;
    }
    for (int bucket = 0; bucket < MOST_BUCKETS; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (uint32_t i = 0; i < query->count; i++)
        sorted[starts[buckets[i]]++] = query->texels[i];
    pt_free(buckets);
    return sorted;
}

bool pt_ray_query_run(const struct pt_tracer *tracer, const struct pt_ray_query *query,
                      struct pt_error *err)
{
    if (!query->count)
        return true;
    int batches =
        pt_divide_up((int)query->count, query->batch_size ? (int)query->batch_size : RAY_BATCH);
    uint32_t size = pt_divide_up((int)query->count, batches);
    struct pt_arena scratch = {0};
    struct query_run query_run = {query,
                                  .batch = {.tracer = tracer, .two_points = query->two_points}};
    const uint32_t *texels = sort_by_leaf(&scratch, tracer, query, err);
    query_run.placing = (struct texel_run){texels, size};
    bool ok = texels && make_room(&scratch, &query_run, (int)size, err) &&
              take_and_place(&query_run, err);
    for (uint32_t first = 0; ok && first < query->count; first += size) {
        query_run.batch.count = PT_MIN(size, query->count - first);
        query_run.batch.share_before = (double)first / query->count;
        query_run.batch.share = (double)query_run.batch.count / query->count;
        const uint32_t end = first + query_run.batch.count;
        ok = run_batch(&query_run,
                       (struct texel_run){texels + end, PT_MIN(size, query->count - end)}, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_ray_batch_progress(const struct pt_ray_batch *batch, const char *task, double share,
                           struct pt_error *err)
{
    const struct pt_tracer *tracer = batch->tracer;
    share = tracer->before +
            (1 - tracer->before - tracer->after) * (batch->share_before + share * batch->share);
    return pt_gpu_pace(tracer->gpu, err) && pt_progress(tracer->monitor, task, share, err);
}
