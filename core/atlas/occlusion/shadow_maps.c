/* Occlusion as the share of many directional lights that reach a texel, each with a shadow map
 * (Pharr and Green, "Ambient Occlusion", GPU Gems, 2004). */
#include "atlas/occlusion/trace.h"
#include "base/hash.h"
#include "geometry/weld.h"

#include <stdatomic.h>

enum { DEFAULT_LIGHTS = 384, GROUP = 8 /* as in gather.frag */, BATCH = 1 << 21 };
enum { LEAST_SIDE = 512, MOST_SIDE = 2048, PROBES = 1024, PROBE_RAYS = 32 };

/* In texels of the map: a little over half a diagonal, so that no surface shadows itself. */
static const float lift_texels = 0.75F;

struct lights {
    struct pt_ao_tile *tile;
    int count;
    struct pt_box receivers;
    struct pt_buffer *positions, *indices;
    struct pt_texture *maps;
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

/* Points of a Fibonacci spiral. */
static struct pt_vec3 light_direction(const struct lights *lights, int index)
{
    double y = 1 - (2 * index + 1.0) / lights->count, radius = sqrt(1 - y * y);
    double angle = PT_PI * ((3 - sqrt(5)) * index + 2 * pt_hash_unit(lights->tile->lighting.seed));
    return (struct pt_vec3){(float)(radius * cos(angle)), (float)y, (float)(radius * sin(angle))};
}

/* The row of a matrix that takes the extent of some points along `axis`, and a margin, to 0..1. */
static struct pt_vec4 fit(struct pt_vec3 axis, float low, float high)
{
    float margin = 0.01F * (high - low) + 0.005F, scale = 1 / (high - low + 2 * margin);
    return (struct pt_vec4){axis.x * scale, axis.y * scale, axis.z * scale, (margin - low) * scale};
}

static struct pt_vec4 fit_box(struct pt_vec3 axis, struct pt_box box)
{
    struct pt_vec3 size = {fabsf(axis.x), fabsf(axis.y), fabsf(axis.z)};
    float middle = pt_dot(axis, pt_add(box.low, box.high)) / 2;
    float radius = pt_dot(size, pt_sub(box.high, box.low)) / 2;
    return fit(axis, middle - radius, middle + radius);
}

/* The map covers the mesh alone, and its depth the whole scene. */
static struct pt_vec4 aim(const struct lights *lights, int index, struct pt_vec4 view[3])
{
    struct pt_vec3 way = light_direction(lights, index);
    struct pt_vec3 across = pt_normalize((struct pt_vec3){way.z, 0, -way.x});
    view[0] = fit_box(across, lights->receivers);
    view[1] = fit_box(pt_cross(way, across), lights->receivers);
    view[2] = fit_box(pt_scale(way, -1), lights->tile->tracer.accel->bounds);
    float squares = 0;
    for (int i = 0; i < 2; i++)
        squares += 1 / (view[i].x * view[i].x + view[i].y * view[i].y + view[i].z * view[i].z);
    return (struct pt_vec4){way.x, way.y, way.z,
                            lift_texels * sqrtf(squares / 2) / (float)lights->maps->width};
}

static bool draw_map(const struct lights *lights, int layer, const struct pt_vec4 view[3],
                     struct pt_error *err)
{
    return pt_pass_run(lights->tile->tracer.gpu,
                       &(struct pt_pass){
                           .vertex = "ao/depth.vert",
                           .bindings = PT_BINDINGS(PT_BUFFER("position", lights->positions),
                                                   PT_ARRAY("view", &view->x, 12)),
                           .indices = lights->indices,
                           .count = 3 * (size_t)lights->tile->tracer.accel->triangle_count,
                           .depth = lights->maps,
                           .layer = layer,
                           .clear = true,
                       },
                       err);
}

static bool draw_lights(void *context, struct pt_ray_batch *batch, bool gently,
                        struct pt_error *err)
{
    (void)gently;
    const struct lights *lights = context;
    for (int first = 0; first < lights->count; first += GROUP) {
        struct pt_vec4 views[3 * GROUP] = {{0}}, ways[GROUP] = {{0}};
        int count = PT_MIN(GROUP, lights->count - first);
        for (int i = 0; i < count; i++) {
            ways[i] = aim(lights, first + i, &views[3 * i]);
            bool dark = lights->tile->lighting.sky && ways[i].y < 0;
            if (!dark && !draw_map(lights, i, &views[3 * i], err))
                return false;
        }
        if (!pt_ray_batch_draw(batch, "ao/gather.frag",
                               PT_BINDINGS(PT_TEXTURE("maps", lights->maps, PT_NEAREST),
                                           PT_SET("side", lights->maps->width),
                                           PT_SET("sky", lights->tile->lighting.sky),
                                           PT_SET("ground", lights->tile->lighting.ground),
                                           PT_ARRAY("views", &views->x, 12 * GROUP),
                                           PT_ARRAY("lights", &ways->x, 4 * GROUP)),
                               err) ||
            !pt_ray_batch_progress(batch, "drawing shadow maps",
                                   (double)(first + count) / lights->count, err))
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
static bool upload_scene(struct pt_arena *arena, struct lights *lights, struct pt_error *err)
{
    const struct pt_ao_tile *tile = lights->tile;
    size_t count = 3 * (size_t)tile->tracer.accel->triangle_count;
    struct pt_vec3 *corners = pt_accel_corners(arena, tile->tracer.accel, err);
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
    struct pt_box box = pt_mesh_bounds(&tile->tracer.raster.atlas->mesh);
    struct lights lights = {tile, light_count(tile),
                            .receivers = {pt_accel_point(tile->tracer.accel, box.low),
                                          pt_accel_point(tile->tracer.accel, box.high)}};
    /* The ground reaches the horizon, so it hides what the sky's half leaves out. */
    tile->lighting.sky |= tile->lighting.ground > -PT_AO_UNLIMITED;
    struct pt_arena scratch = {0};
    struct pt_texture_desc maps = {map_side(tile), map_side(tile), GROUP, depth_format(tile),
                                   .shape = PT_TEXTURE_ARRAY};
    struct pt_ray_query query = {tile->tracer.raster.covered,
                                 tile->tracer.raster.covered_count,
                                 BATCH,
                                 true,
                                 &lights,
                                 .draw = draw_lights,
                                 .take = take_light};
    bool ok = upload_scene(&scratch, &lights, err) &&
              (lights.maps = pt_texture_create(tile->tracer.gpu, &scratch, &maps, err)) &&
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
    double map = 1.5 * tile->tracer.accel->triangle_count + 0.07 * side * side;
    double light = map * ceil(texels / BATCH) + 0.2 * texels;
    return !tile->lighting.denoise && light * 1.5 < texels;
}

bool pt_ao_shadow_maps_suit(struct pt_ao_tile *tile, bool *suit, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    *suit = tile->lighting.reach >= PT_AO_UNLIMITED && quicker_than_rays(tile) &&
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
