#include "atlas/occlusion/links.h"

enum { BAND = 32, LONGEST_RUN = 32 };

/* Normals that turn by more than about 8 degrees within a texel make a crease. */
static const float crease_cosine = 0.99F;

/* A wall hides half the sky from the texels at its foot. */
static const float brightest_by_a_wall = 0.55F;

/* Texels that are side by side lie within this many of their longest steps, unless a cut in the
 * chart runs between them. */
static const float most_steps = 3;

struct linking {
    struct pt_ao_tile *tile;
    float *steps; /* for each unshared triangle, about the longest way that one texel takes across
                     it */
    int link;     /* whose runs are being measured */
};

static float step_across(const struct pt_raster *raster, const struct pt_piece *piece,
                         uint32_t triangle)
{
    const size_t first = 3 * (size_t)triangle;
    const struct pt_vec2 start = pt_atlas_uv(raster->atlas, piece, first);
    struct pt_vec3 corners[3], sides[2];
    float x[2], y[2];
    pt_piece_corners(&raster->atlas->view, piece, triangle, corners);
    for (int i = 0; i < 2; i++) {
        const struct pt_vec2 end = pt_atlas_uv(raster->atlas, piece, first + i + 1);
        sides[i] = pt_sub(corners[i + 1], corners[0]);
        x[i] = (end.x - start.x) * (float)raster->width;
        y[i] = (end.y - start.y) * (float)raster->height;
    }
    float across = pt_length(pt_sub(pt_scale(sides[0], y[1]), pt_scale(sides[1], y[0])));
    float down = pt_length(pt_sub(pt_scale(sides[0], x[1]), pt_scale(sides[1], x[0])));
    float area = fabsf(x[0] * y[1] - x[1] * y[0]);
    return area > 0 ? PT_MAX(across, down) / area : 0;
}

/* A texel's spot, which up to four links ask for. */
struct memo {
    uint32_t texel; /* plus 1 */
    struct pt_surface_point spot;
};

static inline const struct pt_surface_point *recall(const struct pt_tracer *tracer,
                                                    struct memo *memo, uint32_t texel)
{
    if (memo->texel != texel + 1)
        *memo = (struct memo){texel + 1, tracer->sides ? pt_tracer_point(tracer, texel, NULL)
                                                       : pt_raster_point(&tracer->raster, texel)};
    return &memo->spot;
}

static inline float step_of(const struct linking *linking, struct pt_texel_source source)
{
    return source.piece ? step_across(pt_tracer_layout(&linking->tile->tracer), source.piece,
                                      source.triangle)
                        : linking->steps[source.triangle];
}

static inline bool adjoin(const struct linking *linking, uint32_t texel, struct memo *memo,
                          uint32_t other, struct memo *other_memo)
{
    const struct pt_raster *points = &linking->tile->tracer.raster,
                           *raster = pt_tracer_layout(&linking->tile->tracer);
    if (!points->coverage[other])
        return false;
    if (raster->texels[texel].triangle == raster->texels[other].triangle &&
        points->texels[texel].triangle == points->texels[other].triangle)
        return true;
    const struct pt_texel_source a = pt_texel_source(raster->atlas, raster->texels[texel]);
    const struct pt_texel_source b = pt_texel_source(raster->atlas, raster->texels[other]);
    if (raster->atlas->chart_of[a.triangle] != raster->atlas->chart_of[b.triangle])
        return false;
    const struct pt_surface_point *here = recall(&linking->tile->tracer, memo, texel);
    const struct pt_surface_point *there = recall(&linking->tile->tracer, other_memo, other);
    const float apart = pt_length(pt_sub(here->position, there->position));
    return pt_dot(here->normal, there->normal) > crease_cosine &&
           (apart <= most_steps * step_of(linking, a) || apart <= most_steps * step_of(linking, b));
}

static bool link_band(void *context, size_t band, struct pt_error *err)
{
    const struct linking *linking = context;
    const struct pt_raster *raster = &linking->tile->tracer.raster;
    uint32_t width = raster->width, height = raster->height;
    struct pt_arena scratch = {0};
    struct memo *memos = PT_NEW(&scratch, struct memo, 2 * (size_t)width, err);
    if (!memos)
        return false;
    for (uint32_t y = band * BAND; y < PT_MIN((band + 1) * BAND, height); y++) {
        struct memo *row = memos + y % 2 * width, *below = memos + (y + 1) % 2 * width;
        for (uint32_t x = 0, texel = y * width; x < width; x++, texel++) {
            if (!raster->coverage[texel])
                continue;
            bool right = x + 1 < width && adjoin(linking, texel, &row[x], texel + 1, &row[x + 1]);
            bool down = y + 1 < height && adjoin(linking, texel, &row[x], texel + width, &below[x]);
            linking->tile->links[texel] = right * PT_LINK_RIGHT | down * PT_LINK_DOWN;
        }
    }
    pt_arena_clear(&scratch);
    return true;
}

/* The links that run one way. Those in a line within a triangle are first tried with one ray. */
struct probe {
    struct pt_ao_tile *tile;
    uint8_t link;
    uint32_t stride; /* from a texel to the far end of its link */
    uint8_t *runs;   /* for each texel, the links that its ray spans; 0 once that is settled */
    uint32_t *firsts, count; /* the texels that cast one */
};

static void aim_along_link(void *context, uint32_t texel, struct pt_ray_origin *from)
{
    const struct probe *probe = context;
    struct pt_ray_origin to;
    pt_ray_origin_at(&probe->tile->tracer, texel + probe->runs[texel] * probe->stride, &to);
    /* High enough to clear a ridge between the two, and long enough to meet a wall on either. */
    struct pt_vec3 step = pt_sub(to.origin, from->origin);
    float bulge = fabsf(pt_dot(step, from->face)) + fabsf(pt_dot(step, to.face));
    struct pt_vec3 lift = pt_scale(pt_add(from->face, to.face), bulge / 2);
    from->origin = pt_add(from->origin, pt_sub(lift, pt_scale(step, 0.002F)));
    from->normal = pt_scale(step, 1.004F);
}

static bool draw_links(void *context, struct pt_ray_batch *batch, bool gently, struct pt_error *err)
{
    (void)gently;
    const struct probe *probe = context;
    return pt_ray_batch_draw(batch, "ao/links.frag",
                             PT_BINDINGS(PT_SET("ground", probe->tile->lighting.ground)), err) &&
           pt_ray_batch_progress(batch, "finding walls", 1, err);
}

static void take_link(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    const struct probe *probe = context;
    if (answers[0].w > 0 && probe->runs[texel] == 1)
        probe->tile->links[texel] &= ~probe->link;
    if (answers[0].w == 0 || probe->runs[texel] == 1)
        probe->runs[texel] = 0;
}

static inline bool is_doubtful(const struct probe *probe, uint32_t texel)
{
    const float *ao = probe->tile->ao->planes[0];
    return probe->tile->links[texel] & probe->link &&
           PT_MIN(ao[texel], ao[texel + probe->stride]) <= brightest_by_a_wall;
}

static inline bool is_straight(const struct probe *probe, uint32_t texel)
{
    const struct pt_raster *raster = &probe->tile->tracer.raster;
    uint32_t other = texel + probe->stride;
    return probe->tile->links[texel] & probe->link &&
           (raster->coverage[texel] & raster->coverage[other]) == PT_CENTRE_COVERED &&
           raster->texels[texel].triangle == raster->texels[other].triangle;
}

/* Lists the first texel of each run. The others in it get a `runs` that is not 0. */
static bool find_runs(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    struct probe *probe = (struct probe *)context + index;
    const struct pt_raster *raster = &probe->tile->tracer.raster;
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        uint32_t texel = raster->covered[i], length = 0;
        if (probe->runs[texel] || !is_doubtful(probe, texel))
            continue;
        for (uint32_t at = texel; length < LONGEST_RUN && is_straight(probe, at);
             at += probe->stride, length++)
            probe->runs[at] = 1;
        probe->runs[texel] = (uint8_t)PT_MAX(length, 1);
        probe->firsts[probe->count++] = texel;
    }
    return true;
}

static bool cut_blocked_links(struct pt_arena *scratch, struct probe *probe, struct pt_error *err)
{
    struct pt_ray_query query = {probe->firsts,      probe->count,
                                 .context = probe,   .adjust = aim_along_link,
                                 .draw = draw_links, .take = take_link};
    if (!pt_ray_query_run(&probe->tile->tracer, &query, err))
        return false;
    uint32_t *singles = NULL, count = 0;
    for (uint32_t i = 0; i < probe->count; i++) {
        uint32_t texel = probe->firsts[i], length = probe->runs[texel];
        if (length && !PT_RESERVE(scratch, singles, count + length, err))
            return false;
        for (; length--; texel += probe->stride) {
            probe->runs[texel] = 1;
            if (is_doubtful(probe, texel))
                singles[count++] = texel;
        }
    }
    query.texels = singles;
    query.count = count;
    return pt_ray_query_run(&probe->tile->tracer, &query, err);
}

static bool find_walls(struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    struct pt_arena scratch = {0};
    struct probe probes[] = {{tile, PT_LINK_RIGHT, .stride = 1},
                             {tile, PT_LINK_DOWN, .stride = raster->width}};
    bool ok = true;
    for (int i = 0; ok && i < 2; i++)
        ok = (probes[i].runs =
                  PT_NEW(&scratch, uint8_t, (size_t)raster->width * raster->height, err)) &&
             (probes[i].firsts = PT_NEW(&scratch, uint32_t, raster->covered_count, err));
    ok = ok && pt_pool_for(tile->tracer.pool, 2, find_runs, probes, err) &&
         cut_blocked_links(&scratch, &probes[0], err) &&
         cut_blocked_links(&scratch, &probes[1], err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_ao_link_warm_up(struct pt_ao_tile *tile, struct pt_error *err)
{
    uint8_t run = 0;
    const struct pt_ray_query query = {.texels = &(uint32_t){0},
                                       .count = 1,
                                       .context = &(struct probe){.tile = tile, .runs = &run},
                                       .draw = draw_links,
                                       .take = take_link};
    return pt_ray_query_run(&tile->tracer, &query, err);
}

static inline uint8_t class_bits(uint32_t length, int link)
{
    static const uint8_t classes[] = {0, 0, 0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5,
                                      5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 6, 7};
    return (uint8_t)(classes[PT_MIN(length, sizeof classes - 1)] * 2 * link);
}

/* Along the rows, or down the columns of some. */
static bool class_runs(void *context, size_t band, struct pt_error *err)
{
    (void)err;
    const struct linking *linking = context;
    const uint32_t width = linking->tile->tracer.raster.width,
                   height = linking->tile->tracer.raster.height;
    uint8_t *links = linking->tile->links;
    if (linking->link == PT_LINK_RIGHT) {
        for (size_t at = band * BAND * width, first = at;
             at < PT_MIN((band + 1) * BAND, height) * width; at++)
            for (const uint8_t bits = class_bits(at + 1 - first, PT_LINK_RIGHT);
                 !(links[at] & PT_LINK_RIGHT) && first <= at;)
                links[first++] |= bits;
        return true;
    }
    uint32_t firsts[2 * BAND] = {0};
    for (uint32_t y = 0, left = band * 2 * BAND; y < height; y++) {
        for (uint32_t x = left; x < PT_MIN(left + 2 * BAND, width); x++) {
            uint32_t *first = &firsts[x - left];
            for (const uint8_t bits = class_bits(y + 1 - *first, PT_LINK_DOWN);
                 !(links[(size_t)y * width + x] & PT_LINK_DOWN) && *first <= y;)
                links[(size_t)(*first)++ * width + x] |= bits;
        }
    }
    return true;
}

bool pt_ao_link(struct pt_ao_tile *tile, struct pt_error *err)
{
    if (tile->links)
        return true;
    const struct pt_raster *raster = pt_tracer_layout(&tile->tracer);
    size_t count = (size_t)raster->width * raster->height;
    uint32_t triangles = raster->atlas->view.mesh.triangle_count;
    struct linking linking = {tile, PT_NEW(tile->scratch, float, triangles, err), PT_LINK_RIGHT};
    if (!linking.steps || !(tile->links = PT_NEW(tile->scratch, uint8_t, count, err)))
        return false;
    PT_EACH_BAKED_PIECE (piece, &raster->atlas->view)
        if (!piece->frame && piece->place.atlas == raster->tile->atlas)
            PT_EACH_TRIANGLE (t, piece)
                linking.steps[t] = step_across(raster, piece, t);
    return pt_pool_for(tile->tracer.pool, pt_divide_up(raster->height, BAND), link_band, &linking,
                       err) &&
           find_walls(tile, err) &&
           pt_pool_for(tile->tracer.pool, pt_divide_up(raster->height, BAND), class_runs, &linking,
                       err) &&
           pt_pool_for(tile->tracer.pool, pt_divide_up(raster->width, 2 * BAND), class_runs,
                       &(struct linking){.tile = tile, .link = PT_LINK_DOWN}, err);
}
