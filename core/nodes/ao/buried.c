/* A texel is buried if every ray from it, and from the texels linked to it nearby, first meets the
 * back of a face. One that sees any front may be seen from there, and keeps its darkness. */
#include "nodes/ao/links.h"
#include "nodes/ao/points.h"

enum { FIRST_RAYS = 4, LONE_RAYS = 64, WITNESS_STEPS = 3 };

/* Brighter texels are not looked into. With a limited reach, a buried one may get some light. */
static const float brightest = 0.004F, brightest_within_reach = 0.5F;

struct search {
    struct pt_ao_tile *tile;
    bool *buried;
    uint32_t *suspects, *others;
    uint32_t count;
    int rays; /* in the cast under way */
};

static void take_backs(void *context, uint32_t texel, struct pt_vec4 sum)
{
    const struct search *search = context;
    search->buried[texel] = sum.w >= (float)search->rays;
}

static bool cast(struct search *search, const uint32_t *texels, uint32_t count, int first, int end,
                 struct pt_error *err)
{
    search->rays = end - first;
    return pt_ao_cast(search->tile, texels, count,
                      (struct pt_ao_cast){first, end, true, search, take_backs}, err);
}

static bool has_free_neighbour(const struct search *search, uint32_t texel)
{
    const uint8_t *links = search->tile->links;
    const bool *buried = search->buried;
    uint32_t width = search->tile->raster.width;
    return (links[texel] & PT_LINK_RIGHT && !buried[texel + 1]) ||
           (links[texel] & PT_LINK_DOWN && !buried[texel + width]) ||
           (texel >= 1 && links[texel - 1] & PT_LINK_RIGHT && !buried[texel - 1]) ||
           (texel >= width && links[texel - width] & PT_LINK_DOWN && !buried[texel - width]);
}

/* Clears the suspects within a few links of a texel that is not buried. */
static void hear_witnesses(struct search *search)
{
    for (int step = 0; step < WITNESS_STEPS; step++) {
        uint32_t kept = 0, cleared = 0;
        for (uint32_t i = 0; i < search->count; i++) {
            uint32_t texel = search->suspects[i];
            if (!search->buried[texel] || has_free_neighbour(search, texel))
                search->others[cleared++] = texel;
            else
                search->suspects[kept++] = texel;
        }
        for (uint32_t i = 0; i < cleared; i++)
            search->buried[search->others[i]] = false;
        search->count = kept;
    }
}

static bool examine(struct search *search, struct pt_error *err)
{
    if (!pt_ao_link(search->tile, err) ||
        !cast(search, search->suspects, search->count, 0, FIRST_RAYS, err))
        return false;
    hear_witnesses(search);
    uint32_t lone = 0;
    for (uint32_t i = 0; i < search->count; i++)
        if (search->tile->support[search->suspects[i]] < PT_FULL_SUPPORT / 2)
            search->others[lone++] = search->suspects[i];
    if (!cast(search, search->others, lone, FIRST_RAYS, LONE_RAYS, err))
        return false;
    hear_witnesses(search);
    return true;
}

bool *pt_ao_find_buried(struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->raster;
    struct pt_arena *scratch = tile->scratch;
    struct search search = {.tile = tile};
    if (!(search.buried = PT_NEW(scratch, bool, (size_t)raster->width * raster->height, err)) ||
        !(search.suspects = PT_NEW(scratch, uint32_t, raster->covered_count, err)) ||
        !(search.others = PT_NEW(scratch, uint32_t, raster->covered_count, err)))
        return NULL;
    float limit = tile->lighting.reach < PT_AO_UNLIMITED ? brightest_within_reach : brightest;
    for (uint32_t i = 0; i < raster->covered_count; i++)
        if (tile->ao->planes[0][raster->covered[i]] <= limit)
            search.suspects[search.count++] = raster->covered[i];
    return !search.count || examine(&search, err) ? search.buried : NULL;
}
