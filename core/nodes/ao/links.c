#include "nodes/ao/links.h"

#include "nodes/ao/points.h"

enum { BAND = 32 };

/* Normals that turn by more than about 8 degrees within a texel make a crease. */
static const float crease_cosine = 0.99F;

/* A wall hides half the sky from the texels at its foot. */
static const float brightest_by_a_wall = 0.55F;

/* Texels that are side by side lie within this many of their longest steps, unless a cut in the
 * chart runs between them. */
static const float most_steps = 3;

struct linking {
    struct pt_ao_tile *tile;
    float *steps; /* for each triangle, about the longest way that one texel takes across it */
};

static float step_across(const struct pt_raster *raster, size_t triangle)
{
    const struct pt_mesh *mesh = &raster->atlas->mesh;
    const uint32_t *corners = mesh->indices + 3 * triangle;
    struct pt_vec3 sides[2];
    float x[2], y[2];
    for (int i = 0; i < 2; i++) {
        sides[i] = pt_sub(mesh->positions[corners[i + 1]], mesh->positions[corners[0]]);
        x[i] = (mesh->uvs[corners[i + 1]].x - mesh->uvs[corners[0]].x) * (float)raster->width;
        y[i] = (mesh->uvs[corners[i + 1]].y - mesh->uvs[corners[0]].y) * (float)raster->height;
    }
    float across = pt_length(pt_sub(pt_scale(sides[0], y[1]), pt_scale(sides[1], y[0])));
    float down = pt_length(pt_sub(pt_scale(sides[0], x[1]), pt_scale(sides[1], x[0])));
    float area = fabsf(x[0] * y[1] - x[1] * y[0]);
    return area > 0 ? PT_MAX(across, down) / area : 0;
}

static inline bool adjoin(const struct linking *linking, uint32_t texel, uint32_t other)
{
    const struct pt_raster *raster = &linking->tile->raster;
    if (!raster->coverage[other])
        return false;
    uint32_t a = raster->texels[texel].triangle, b = raster->texels[other].triangle;
    if (a == b)
        return true;
    if (raster->atlas->chart_of[a] != raster->atlas->chart_of[b])
        return false;
    struct pt_spot here = pt_raster_spot(raster, texel), there = pt_raster_spot(raster, other);
    return pt_dot(here.normal, there.normal) > crease_cosine &&
           pt_length(pt_sub(here.position, there.position)) <=
               most_steps * PT_MAX(linking->steps[a], linking->steps[b]);
}

static bool link_band(void *context, size_t band, struct pt_error *err)
{
    (void)err;
    const struct linking *linking = context;
    const struct pt_raster *raster = &linking->tile->raster;
    uint32_t width = raster->width, height = raster->height;
    for (uint32_t y = band * BAND; y < PT_MIN((band + 1) * BAND, height); y++) {
        for (uint32_t x = 0, texel = y * width; x < width; x++, texel++) {
            if (!raster->coverage[texel])
                continue;
            bool right = x + 1 < width && adjoin(linking, texel, texel + 1);
            bool down = y + 1 < height && adjoin(linking, texel, texel + width);
            linking->tile->links[texel] = right * PT_LINK_RIGHT | down * PT_LINK_DOWN;
        }
    }
    return true;
}

/* A link is numbered twice its texel, and one more if it goes down. */
static uint32_t far_end(const struct pt_ao_tile *tile, uint32_t link)
{
    return link / 2 + (link % 2 ? tile->raster.width : 1);
}

static struct pt_ao_point describe_link(const struct pt_ao_tile *tile, uint32_t link)
{
    struct pt_ao_point from = pt_ao_texel_point(tile, link / 2);
    struct pt_ao_point to = pt_ao_texel_point(tile, far_end(tile, link));
    /* High enough to clear a ridge between the two, and long enough to meet a wall on either. */
    struct pt_vec3 step = pt_sub(to.origin, from.origin);
    float bulge = fabsf(pt_dot(step, from.face)) + fabsf(pt_dot(step, to.face));
    struct pt_vec3 lift = pt_scale(pt_add(from.face, to.face), bulge / 2);
    from.origin = pt_add(from.origin, pt_sub(lift, pt_scale(step, 0.002F)));
    from.normal = pt_scale(step, 1.004F);
    return from;
}

static bool draw_links(void *context, struct pt_ao_batch *batch, bool gently, struct pt_error *err)
{
    (void)context, (void)gently;
    return pt_ao_draw(batch, "ao/links.frag", NULL, err) &&
           pt_ao_progress(batch, "finding walls", 1, err);
}

static void take_link(void *context, uint32_t link, const struct pt_vec4 answers[2])
{
    struct pt_ao_tile *tile = context;
    if (answers[0].w > 0)
        tile->links[link / 2] &= ~(PT_LINK_RIGHT << link % 2);
}

static bool cut_blocked_links(struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->raster;
    const float *ao = tile->ao->planes[0];
    uint32_t *doubtful = PT_NEW(tile->scratch, uint32_t, 2 * (size_t)raster->covered_count, err);
    if (!doubtful)
        return false;
    struct pt_ao_query query = {doubtful, .context = tile, .describe = describe_link,
                                .draw = draw_links, .take = take_link};
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        uint32_t texel = raster->covered[i];
        for (uint32_t link = 2 * texel; link < 2 * texel + 2; link++)
            if (tile->links[texel] & PT_LINK_RIGHT << link % 2 &&
                PT_MIN(ao[texel], ao[far_end(tile, link)]) <= brightest_by_a_wall)
                doubtful[query.count++] = link;
    }
    bool ok = pt_ao_ask(tile, &query, err);
    pt_free(doubtful);
    return ok;
}

bool pt_ao_link(struct pt_ao_tile *tile, struct pt_error *err)
{
    if (tile->links)
        return true;
    const struct pt_raster *raster = &tile->raster;
    size_t count = (size_t)raster->width * raster->height;
    uint32_t triangles = raster->atlas->mesh.triangle_count;
    struct linking linking = {tile, PT_NEW(tile->scratch, float, triangles, err)};
    if (!linking.steps || !(tile->links = PT_NEW(tile->scratch, uint8_t, count, err)))
        return false;
    for (uint32_t t = 0; t < triangles; t++)
        linking.steps[t] = step_across(raster, t);
    return pt_pool_for(tile->pool, pt_divide_up(raster->height, BAND), link_band, &linking, err) &&
           cut_blocked_links(tile, err);
}
