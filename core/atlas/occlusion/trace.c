#include "atlas/occlusion/trace.h"

enum { RAYS_PER_PASS = 64 };

/* The shift of the rays' lattice for a step to the right, and for one down, in units of 2^-32.
 * They were searched for to leave the least error after smoothing, so that texels near each other
 * fill in each other's gaps whichever of them are taken together. */
static const uint32_t shift_across[] = {0x173e8b7b, 0xd37cfffb};
static const uint32_t shift_down[] = {0x43107ba8, 0xf45f1db1};

struct tracing {
    const struct pt_ao_tile *tile;
    struct pt_ao_trace rays;
};

static void shift_lattice(void *context, uint32_t texel, struct pt_ray_origin *point)
{
    const struct pt_ao_tile *tile = ((const struct tracing *)context)->tile;
    uint32_t x = texel % tile->tracer.raster.width, y = texel / tile->tracer.raster.width;
    uint32_t seed = tile->lighting.seed;
    point->shifts = pt_ray_shifts(seed + x * shift_across[0] + y * shift_down[0],
                                  (seed << 16) + x * shift_across[1] + y * shift_down[1]);
}

static bool draw_rays(void *context, struct pt_ray_batch *batch, bool gently, struct pt_error *err)
{
    const struct tracing *tracing = context;
    const struct pt_ao_trace *rays = &tracing->rays;
    const struct pt_ao_lighting *lighting = &tracing->tile->lighting;
    batch->variant = rays->backs                    ? "BACKS"
                     : tracing->tile->tracer.inward ? "FADE ONE_SIDED"
                     : lighting->falloff > 0        ? "FADE"
                                                    : "";
    double reach = rays->backs ? PT_AO_UNLIMITED : lighting->reach;
    for (int ray = rays->first, end; ray < rays->end; ray = end) {
        end = PT_MIN(ray + (gently ? 1 : RAYS_PER_PASS), rays->end);
        if (!pt_ray_batch_draw(batch, "ao/rays.frag",
                               PT_BINDINGS(PT_SET("rays", ray, end), PT_SET("reach", reach),
                                           PT_SET("falloff", lighting->falloff),
                                           PT_SET("sky", lighting->sky),
                                           PT_SET("ground", lighting->ground)),
                               err) ||
            !pt_ray_batch_progress(batch, rays->backs ? "finding buried texels" : "tracing rays",
                                   (double)(end - rays->first) / (rays->end - rays->first), err))
            return false;
    }
    return true;
}

static void take_sum(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    const struct pt_ao_trace *rays = &((const struct tracing *)context)->rays;
    rays->take(rays->context, texel, answers[0]);
}

bool pt_ao_trace(const struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count,
                 struct pt_ao_trace rays, struct pt_error *err)
{
    struct tracing tracing = {tile, rays};
    /* A processor waits on each step of a walk, and can fill that time with a second one. A GPU has
     * other lanes for that, and the longer shader takes longer to compile. */
    const struct pt_tracer *tracer = &tile->tracer;
    const bool two_points = pt_gpu_device(tracer->gpu)->software && !rays.backs &&
                            !tracer->accel->instances && !tracer->accel->opacities;
    struct pt_ray_query query = {texels,
                                 count,
                                 .context = &tracing,
                                 .adjust = shift_lattice,
                                 .draw = draw_rays,
                                 .take = take_sum,
                                 .two_points = two_points};
    return rays.first == rays.end || pt_ray_query_run(&tile->tracer, &query, err);
}

static void keep_mean(void *context, uint32_t texel, struct pt_vec4 sum)
{
    const struct pt_ao_probes *probes = context;
    const float rays = (float)probes->rays;
    probes->means[texel] = (struct pt_vec4){sum.x / rays, sum.y / rays, sum.z / rays, sum.w / rays};
}

bool pt_ao_probe(struct pt_arena *arena, const struct pt_tracer *tracer,
                 struct pt_ao_probes *probes, struct pt_error *err)
{
    struct pt_ao_tile tile = {
        .tracer = *tracer,
        .lighting = {.reach = PT_AO_UNLIMITED,
                     .ground = probes->ground ? *probes->ground : -PT_AO_UNLIMITED,
                     .sky = probes->sky}};
    uint32_t *numbers = PT_NEW(arena, uint32_t, probes->count, err);
    if (!numbers || !(probes->means = PT_NEW(arena, struct pt_vec4, probes->count, err)))
        return false;
    for (uint32_t i = 0; i < probes->count; i++)
        numbers[i] = i;
    tile.tracer.raster = (struct pt_raster){.atlas = tracer->raster.atlas,
                                            .width = (int)probes->count,
                                            .height = 1,
                                            .texels = probes->points};
    /* They are too few to count as progress. */
    tile.tracer.after = 1 - tile.tracer.before;
    return pt_ao_trace(&tile, numbers, probes->count,
                       (struct pt_ao_trace){0, probes->rays, probes->backs, probes, keep_mean},
                       err);
}

struct merging {
    struct pt_ao_tile *tile;
    float kept, added; /* the weights of the old mean and of the new sum */
};

static void merge(void *context, uint32_t texel, struct pt_vec4 sum)
{
    const struct merging *merging = context;
    const struct pt_ao_tile *tile = merging->tile;
    float *ao = &tile->ao->planes[0][texel];
    *ao = *ao * merging->kept + sum.w * merging->added;
    const float direction[] = {sum.x, sum.y, sum.z};
    for (int c = 0; tile->bent && c < 3; c++) {
        float *bent = &tile->bent->planes[c][texel];
        *bent = *bent * merging->kept + direction[c] * merging->added;
    }
}

bool pt_ao_add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                    int end, struct pt_error *err)
{
    struct merging merging = {tile, (float)first / (float)end, 1 / (float)end};
    return pt_ao_trace(tile, texels, count,
                       (struct pt_ao_trace){first, end, false, &merging, merge}, err);
}
