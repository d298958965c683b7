/* A texel is buried if enough of the rays from it, and from the texels linked to it nearby, first
 * meet the back of a face. */
#include "atlas/occlusion/links.h"
#include "atlas/occlusion/smooth.h"
#include "atlas/occlusion/trace.h"

#include <string.h>

enum { FIRST_RAYS = 4, MORE_RAYS = 64 };

/* Brighter texels are not looked into. With a limited reach, a buried one may get some light. */
static const float brightest = 0.004F, brightest_within_reach = 0.6F;

/* The filter, by whether a texel has cast more rays. It is all tension, so it never overshoots. */
static const struct pt_ao_grade grades[] = {{1, 0, 6}, {(float)MORE_RAYS / FIRST_RAYS, 0, 6}};

/* A texel whose own rays make up more than this of its filtered value casts more. */
static const float sure_leverage = 0.15F;

/* What filtering may take from a share of 1 that lies near lower ones. */
static const float leeway = 0.003F;

/* A ray that meets a front and a back together may be at a sheet with two sides, or inside a solid
 * that touches another. It counts for this much less than would bury its texel, so that such rays
 * never bury one by themselves, and a few do not save it. */
static const float tie_shortfall = 0.03F;

struct buried_search {
    struct pt_ao_tile *tile;
    uint32_t *suspects, *doubtful;
    uint32_t count;
    uint8_t *grade_of;
    float *backs, *smoothed, *leverage;
};

static void take_backs(void *context, uint32_t texel, struct pt_vec4 sum)
{
    const struct buried_search *search = context;
    float backs = sum.w + sum.x * (search->tile->lighting.buried - tie_shortfall);
    search->backs[texel] = backs / (search->grade_of[texel] ? MORE_RAYS : FIRST_RAYS);
}

static bool look(struct buried_search *search, const uint32_t *texels, uint32_t count, int rays,
                 struct pt_error *err)
{
    struct pt_ao_spline spline = {.grade_of = search->grade_of};
    for (int run = 0; run < PT_RUN_CLASSES; run++)
        memcpy(spline.grades[run], grades, sizeof grades);
    return !count || (pt_ao_trace(search->tile, texels, count,
                                  (struct pt_ao_trace){0, rays, true, search, take_backs}, err) &&
                      pt_ao_smooth(search->tile, &spline, search->backs, search->smoothed,
                                   search->leverage, err));
}

static bool examine(struct buried_search *search, struct pt_arena *scratch, bool *buried,
                    struct pt_error *err)
{
    struct pt_ao_tile *tile = search->tile;
    size_t texels = (size_t)tile->tracer.raster.width * tile->tracer.raster.height;
    if (!(search->doubtful = PT_NEW(scratch, uint32_t, search->count, err)) ||
        !(search->grade_of = PT_NEW(scratch, uint8_t, texels, err)) ||
        !(search->backs = PT_NEW(scratch, float, texels, err)) ||
        !(search->smoothed = PT_NEW(scratch, float, texels, err)) ||
        !(search->leverage = PT_NEW(scratch, float, texels, err)) || !pt_ao_link(tile, err) ||
        !look(search, search->suspects, search->count, FIRST_RAYS, err))
        return false;
    float limit = tile->lighting.buried - leeway;
    uint32_t doubts = 0;
    for (uint32_t i = 0; i < search->count; i++) {
        uint32_t texel = search->suspects[i];
        if (search->smoothed[texel] >= limit && search->leverage[texel] > sure_leverage) {
            search->grade_of[texel] = 1;
            search->doubtful[doubts++] = texel;
        }
    }
    if (!look(search, search->doubtful, doubts, MORE_RAYS, err))
        return false;
    for (uint32_t i = 0; i < search->count; i++)
        buried[search->suspects[i]] = search->smoothed[search->suspects[i]] >= limit;
    return true;
}

static uint32_t chart_at(const struct pt_raster *raster, uint32_t texel)
{
    return raster->atlas->chart_of[pt_texel_source(raster->atlas, raster->texels[texel]).triangle];
}

/* Nothing brighter could be filled into a chart that is dark all over. */
static bool list_suspects(struct buried_search *search, struct pt_arena *scratch,
                          struct pt_error *err)
{
    const struct pt_ao_tile *tile = search->tile;
    const struct pt_raster *raster = &tile->tracer.raster,
                           *layout = pt_tracer_layout(&tile->tracer);
    const bool unlimited = tile->lighting.reach >= PT_AO_UNLIMITED;
    bool *lit = PT_NEW(scratch, bool, layout->atlas->view.mesh.vertex_count, err);
    if (!lit || !(search->suspects = PT_NEW(scratch, uint32_t, raster->covered_count, err)))
        return false;
    uint32_t dark = 0;
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        const uint32_t texel = raster->covered[i];
        if (tile->ao->planes[0][texel] <= (unlimited ? brightest : brightest_within_reach))
            search->suspects[dark++] = texel;
        if (tile->ao->planes[0][texel] > PT_AO_BLACK || !unlimited)
            lit[chart_at(layout, texel)] = true;
    }
    for (uint32_t i = 0; i < dark; i++)
        if (lit[chart_at(layout, search->suspects[i])])
            search->suspects[search->count++] = search->suspects[i];
    return true;
}

bool *pt_ao_find_buried(struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    struct pt_arena scratch = {0};
    bool *buried = PT_NEW(tile->scratch, bool, (size_t)raster->width * raster->height, err);
    struct buried_search search = {.tile = tile};
    bool ok = buried && list_suspects(&search, &scratch, err) &&
              (!search.count || examine(&search, &scratch, buried, err));
    pt_arena_clear(&scratch);
    return ok ? buried : NULL;
}
