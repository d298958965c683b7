#include "atlas/occlusion/darkness.h"

#include "atlas/occlusion/trace.h"

/* Props are black where their parts overlap, and under their lids. An interior is told from those
 * by the share of the map that is black; or by a smaller one, if rays from there meet only fronts,
 * and go as far as they do between a room's floor and ceiling, in metres. */
static const double mostly_black = 0.6, closed_share = 0.25, hidden_share = 0.2;
static const float least_fronts = 0.9F, least_room = 1.5F;

enum { PROBES = 512, RAYS = 16 };

static bool is_black(const struct pt_ao_tile *tile, const bool *buried, uint32_t texel)
{
    return !buried[texel] && tile->ao->planes[0][texel] < PT_AO_BLACK;
}

/* Also finds how much of what is black is buried. */
static bool probe(struct pt_darkness *darkness, const struct pt_ao_tile *tile, const bool *buried,
                  uint32_t black, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    struct pt_texel points[PROBES];
    struct pt_ao_probes probes = {
        .points = points, .rays = RAYS, .backs = true, .ground = &tile->lighting.ground};
    const uint32_t stride = black / PROBES + 1;
    for (uint32_t i = 0, seen = 0; i < raster->covered_count; i++)
        if (is_black(tile, buried, raster->covered[i]) && seen++ % stride == 0)
            points[probes.count++] = raster->texels[raster->covered[i]];
    if (!pt_ao_probe(tile->scratch, &tile->tracer, &probes, err))
        return false;
    double fronts = 0, distance = 0, count = 0;
    for (const struct pt_vec4 *mean = probes.means; mean < probes.means + probes.count; mean++) {
        const double hidden =
            mean->w + mean->x / 2 >= least_fronts ? (double)black / probes.count : 0;
        darkness->buried += hidden;
        darkness->black -= hidden;
        count += mean->y >= least_fronts;
        fronts += mean->y >= least_fronts ? mean->y : 0;
        distance += mean->y >= least_fronts ? mean->z : 0;
    }
    if (distance >= least_room * tile->tracer.accel->scale * fronts)
        darkness->enclosed += count * black / probes.count;
    return true;
}

bool pt_darkness_add(struct pt_darkness *darkness, const struct pt_ao_tile *tile,
                     const bool *buried, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    uint32_t black = 0, hidden = 0;
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        hidden += buried[raster->covered[i]];
        black += is_black(tile, buried, raster->covered[i]);
    }
    darkness->texels += raster->covered_count;
    darkness->buried += hidden;
    if (tile->lighting.reach < PT_AO_UNLIMITED)
        return true;
    darkness->black += black;
    return black <= hidden_share * (raster->covered_count - hidden) ||
           probe(darkness, tile, buried, black, err);
}

void pt_darkness_tell(const struct pt_darkness *darkness, double room_reach, bool parts,
                      const struct pt_atlas_options *options)
{
    const double texels = fmax(darkness->texels, 1), seen = texels - darkness->buried;
    pt_say(options->monitor, PT_DETAIL, options->place,
           "%.1f%% of the texels are buried, and %.1f%% more are black", 100 * (1 - seen / texels),
           100 * darkness->black / texels);
    if (seen < 0.05 * texels)
        pt_say(options->monitor, PT_WARNING, options->place,
               "nearly all of the mesh is buried, so its map is black; see that its faces point "
               "outward and that it is above the ground, or set \"max_distance\" to about %g",
               room_reach);
    else if (darkness->black > mostly_black * seen || darkness->enclosed > closed_share * seen)
        pt_say(options->monitor, PT_WARNING, options->place,
               "%.0f%% of the map is black, since no light gets into a closed space; for an "
               "interior, set \"max_distance\" to about %g",
               100 * darkness->black / seen, room_reach);
    else if (parts && darkness->black > hidden_share * seen)
        pt_say(options->monitor, PT_NOTE, options->place,
               "%.0f%% of the map is black, where objects cover each other; if they open or come "
               "off, set \"scope\" to \"object\", or list them in \"groups\"",
               100 * darkness->black / seen);
}
