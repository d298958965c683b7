/* Occlusion by a dome of shadow-mapped lights. */
#include "atlas/occlusion/trace.h"
#include "base/hash.h"
#include "geometry/weld.h"
#include "shadows/dome.h"

#include <stdatomic.h>

enum { DEFAULT_LIGHTS = 384, BATCH = 1 << 21 };
enum { LEAST_SIDE = 512, MOST_SIDE = 2048, PROBES = 1024, PROBE_RAYS = 32 };

/* In texels of the map: a little over half a diagonal, so that no surface shadows itself. */
static const float lift_texels = 0.75F;

/* A scene whose surfaces count as apart when they are nearer than this has detail that they lose.
 */
static const float finest_detail = 2e-6F;

struct lights {
    struct pt_ao_tile *tile;
    struct pt_dome dome;
    struct pt_buffer *positions, *indices;
    size_t triangle_count;
};

static int light_count(const struct pt_ao_tile *tile)
{
    return tile->lighting.samples ? tile->lighting.samples : DEFAULT_LIGHTS;
}

static int map_side(const struct pt_ao_tile *tile)
{
    return PT_CLAMP(PT_MAX(tile->tracer.raster.width, tile->tracer.raster.height) * 5 / 4,
                    LEAST_SIDE, MOST_SIDE);
}

static float scene_size(const struct pt_ao_tile *tile)
{
    return pt_length(pt_sub(tile->tracer.accel->bounds.high, tile->tracer.accel->bounds.low));
}

/* Reading the maps is bound by memory, so they have 16 bits while a step is well below the lift. */
static enum pt_format depth_format(const struct pt_ao_tile *tile)
{
    return scene_size(tile) < 1.5F ? PT_DEPTH16 : PT_DEPTH32F;
}

static bool draw_map(void *context, const float to_clip[16], int layer, struct pt_error *err)
{
    const struct lights *lights = context;
    const struct pt_pass pass = {
        .vertex = "ao/depth.vert",
        .bindings =
            PT_BINDINGS(PT_BUFFER("position", lights->positions), PT_ARRAY("to_clip", to_clip, 16)),
        .indices = lights->indices,
        .count = 3 * lights->triangle_count,
        .depth = lights->dome.maps,
        .layer = layer,
        .clear = true,
    };
    return pt_pass_run(lights->tile->tracer.gpu, &pass, err);
}

static bool draw_lights(void *context, struct pt_ray_batch *batch, bool gently,
                        struct pt_error *err)
{
    (void)gently;
    const struct lights *lights = context;
    const struct pt_dome *dome = &lights->dome;
    for (int first = 0; first < dome->count; first += PT_DOME_GROUP) {
        const struct pt_dome_group group = pt_dome_group(dome, first);
        const struct pt_binding *bindings =
            PT_BINDINGS(PT_DOME(dome, &group), PT_SET("ground", lights->tile->lighting.ground));
        double done = fmin((double)(first + PT_DOME_GROUP) / dome->count, 1);
        if (!pt_dome_draw(dome, first, err) ||
            !pt_ray_batch_draw(batch, "ao/gather.frag", bindings, err) ||
            !pt_ray_batch_progress(batch, "drawing shadow maps", done, err))
            return false;
    }
    return true;
}

static void take_light(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    const struct pt_ao_tile *tile = ((const struct lights *)context)->tile;
    float faced = PT_MAX(answers[1].w, 1e-9F);
    tile->ao->planes[0][texel] = answers[0].w / faced;
    if (!tile->bent)
        return;
    tile->bent->planes[0][texel] = answers[0].x / faced;
    tile->bent->planes[1][texel] = answers[0].y / faced;
    tile->bent->planes[2][texel] = answers[0].z / faced;
}

/* Corners are welded, since transforming them is a good part of drawing a map. */
static bool upload_occluders(struct pt_arena *arena, struct lights *lights, struct pt_error *err)
{
    const struct pt_ao_tile *tile = lights->tile;
    struct pt_vec3 *corners =
        pt_accel_corners(arena, tile->tracer.accel, &lights->triangle_count, err);
    const size_t count = 3 * lights->triangle_count;
    uint32_t *indices = NULL;
    bool ok =
        corners && (indices = pt_weld(arena, corners, (uint32_t)count, 3, err)) &&
        (lights->positions =
             pt_buffer_create(tile->tracer.gpu, arena, count * sizeof *corners, corners, err)) &&
        (lights->indices =
             pt_buffer_create(tile->tracer.gpu, arena, count * sizeof *indices, indices, err));
    pt_free(corners);
    pt_free(indices);
    return ok;
}

static bool bake(struct pt_ao_tile *tile, struct pt_error *err)
{
    struct pt_box box = pt_view_bounds(&tile->tracer.raster.atlas->view, NULL);
    const struct pt_accel *accel = tile->tracer.accel;
    struct lights lights = {.tile = tile};
    lights.dome = (struct pt_dome){
        .count = light_count(tile),
        .turn = pt_hash_unit(tile->lighting.seed),
        /* The ground reaches the horizon, so it hides what the sky's half leaves out. */
        .sky_only = tile->lighting.sky || tile->lighting.ground > -PT_AO_UNLIMITED,
        .receivers = {pt_accel_point(accel, box.low), pt_accel_point(accel, box.high)},
        .casters = accel->bounds,
        .bias = lift_texels,
        .draw = draw_map,
        .context = &lights,
    };
    tile->lighting.sky = lights.dome.sky_only;
    struct pt_arena scratch = {0};
    struct pt_texture_desc maps = {map_side(tile), map_side(tile), PT_DOME_GROUP,
                                   depth_format(tile), .shape = PT_TEXTURE_ARRAY};
    struct pt_ray_query query = {.texels = tile->tracer.raster.covered,
                                 .count = tile->tracer.raster.covered_count,
                                 .batch_size = BATCH,
                                 .two_answers = true,
                                 .context = &lights,
                                 .draw = draw_lights,
                                 .take = take_light};
    bool ok = upload_occluders(&scratch, &lights, err) &&
              (lights.dome.maps = pt_texture_create(tile->tracer.gpu, &scratch, &maps, err)) &&
              pt_ray_query_run(&tile->tracer, &query, err);
    pt_arena_clear(&scratch);
    return ok;
}

const struct pt_ao_method pt_ao_shadow_maps = {"shadow_maps", bake};

static void count_dark(void *dark, uint32_t texel, struct pt_vec4 sum)
{
    (void)texel;
    atomic_fetch_add((atomic_uint *)dark, sum.w == 0);
}

/* Against the denoiser's few rays the maps cannot win. The costs are in rays, on llvmpipe. */
static bool quicker_than_rays(const struct pt_ao_tile *tile)
{
    double texels = tile->tracer.raster.covered_count, side = map_side(tile);
    double map = 3.0 * tile->tracer.accel->leaf_count + 0.07 * side * side;
    double light = map * ceil(texels / BATCH) + 0.2 * texels;
    return !tile->lighting.denoise && light * 1.5 < texels;
}

bool pt_ao_shadow_maps_suit(struct pt_ao_tile *tile, bool *suit, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    const struct pt_accel *accel = tile->tracer.accel;
    *suit = !accel->desc.sets && !accel->instances && !accel->opacities &&
            accel->least_offset > finest_detail && raster->covered_count &&
            tile->lighting.reach >= PT_AO_UNLIMITED && quicker_than_rays(tile) &&
            scene_size(tile) < 100;
    if (!*suit)
        return true;
    /* A map lets a little light through where walls meet, which shows in a closed space. */
    uint32_t probes[PROBES];
    atomic_uint dark = 0;
    for (uint32_t i = 0; i < PROBES; i++)
        probes[i] = raster->covered[pt_hash(i) % raster->covered_count];
    if (!pt_ao_trace(tile, probes, PROBES,
                     (struct pt_ao_trace){0, PROBE_RAYS, false, &dark, count_dark}, err))
        return false;
    *suit = dark < PROBES / 10;
    return true;
}
