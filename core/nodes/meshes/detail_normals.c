/* Bakes a full mesh's normals into the texture space of a simplified one (Cohen, Olano and Manocha,
 * "Appearance-Preserving Simplification", 1998). */
#include "atlas/driver.h"
#include "atlas/ray_query.h"

enum { NUMBER_BITS = 12 }; /* as in meshes/detail_normals.frag */

static const float default_reach = 0.02F; /* of the detailed mesh's diagonal */
static const double notable_misses = 0.1;

/* Engines that store two channels cannot show a normal below the surface. */
static const float least_height = 0.05F;

struct detail_normals {
    struct pt_input mesh, detail;
    float max_distance;
    int unwrap, padding, green;

    bool udim;
    struct pt_baked baked;
};

static const struct pt_param params[] = {
    PT_INPUT(struct detail_normals, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "the simplified mesh, which gets the map"),
    PT_INPUT(struct detail_normals, detail, .required = true, .takes = PT_VALUE_MESH,
             .help = "the full mesh, whose normals the map shows"),
    PT_FLOAT(struct detail_normals, max_distance, .absent = "2% of the full mesh's diagonal",
             .min = 1e-12, .max = 1e12, .unit = "mesh units",
             .help = "how far apart the two surfaces may be"),
    PT_CHOICE(struct detail_normals, unwrap, .def = "\"auto\"", .choices = PT_UNWRAP_CHOICES,
              .help = "auto makes a new atlas unless the mesh has a sound one"),
    PT_INT(struct detail_normals, padding, .def = "4", .min = 0, .max = 256, .unit = "texels",
           .help = "how far charts are extended, and the gap between new ones"),
    PT_BOOL(struct detail_normals, udim, .def = "true",
            .help = "bake charts in other unit squares as UDIM tiles; else they count as tiling"),
    PT_CHOICE(struct detail_normals, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "of the normal port: down for Unreal. The mesh's own map is always up"),
    {0},
};

enum { NORMAL, MESH };

static const struct pt_port ports[] = {
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "tangent-space normals, for MikkTSpace tangents"},
    [MESH] = {"mesh", PT_VALUE_MESH,
              "the whole asset, with the map in its materials, and its tangents"},
    {0},
};

struct transfer {
    const struct pt_node *node;
    struct pt_instanced_view detail;
    struct pt_accel accel;
    float reach; /* in ray space */
    struct pt_tracer tracer;
    struct pt_canvas *canvas;
    bool *missed; /* for each texel of the tile */
    size_t texels, misses;
};

static bool draw(void *context, struct pt_ray_batch *batch, bool gently, struct pt_error *err)
{
    (void)gently;
    const struct transfer *transfer = context;
    return pt_ray_batch_draw(batch, "meshes/detail_normals.frag",
                             PT_BINDINGS(PT_SET("reach", transfer->reach)), err) &&
           pt_ray_batch_progress(batch, "baking normals", 1, err);
}

/* `number` is a leaf's times two, plus one for its second triangle. `side` is the weight of B or D,
 * and `diagonal` that of C. */
static struct pt_vec3 normal_at(const struct transfer *transfer, uint32_t number, float side,
                                float diagonal)
{
    const struct pt_mesh *mesh = &transfer->detail.mesh;
    uint32_t corner = transfer->accel.pairs[number / 2].corners[number % 2];
    const float weights[] = {1 - side - diagonal, number % 2 ? diagonal : side,
                             number % 2 ? side : diagonal};
    struct pt_vec3 sum = {0};
    for (int k = 0; k < 3; k++, corner = pt_corner_next(corner))
        sum = pt_add(sum, pt_scale(mesh->normals[mesh->indices[corner]], weights[k]));
    return sum;
}

static void take(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    struct transfer *transfer = context;
    uint32_t number = (uint32_t)answers->w << NUMBER_BITS | (uint32_t)answers->z;
    struct pt_vec3 normal = {0, 0, 1};
    if (number)
        normal = pt_raster_to_tangent(&transfer->tracer.raster, texel,
                                      normal_at(transfer, number - 1, answers->x, answers->y));
    transfer->canvas->planes[0][texel] = normal.x;
    transfer->canvas->planes[1][texel] = normal.y;
    transfer->canvas->planes[2][texel] = fmaxf(normal.z, least_height);
    transfer->missed[texel] = !number;
}

static bool begin(void *context, const struct pt_atlas *atlas, const struct pt_monitor *monitor,
                  struct pt_arena *scratch, struct pt_error *err)
{
    (void)monitor;
    struct transfer *transfer = context;
    const struct detail_normals *self = transfer->node->state;
    const struct pt_graph *graph = transfer->node->graph;
    struct pt_accel *accel = &transfer->accel;
    if (!pt_scene_view(scratch, self->detail.value.scene, NULL, SIZE_MAX, &transfer->detail, err))
        return false;
    if (!transfer->detail.drawn_count)
        return pt_refuse(err, self->detail.place, "\"%s\" is empty", self->detail.reference);
    if (!pt_accel_build(graph, scratch,
                        &(struct pt_accel_desc){.views = &transfer->detail, .view_count = 1}, accel,
                        err))
        return false;
    /* The points that are asked about are relative to the other mesh's origin. */
    const double *from = atlas->view.mesh.origin, *to = transfer->detail.mesh.origin;
    struct pt_vec3 shift = {(float)(to[0] - from[0]), (float)(to[1] - from[1]),
                            (float)(to[2] - from[2])};
    accel->centre = pt_add(accel->centre, shift);
    transfer->reach = self->max_distance > 0 ? self->max_distance * accel->scale : default_reach;
    return true;
}

static bool shade(void *context, struct pt_tile_bake *tile, struct pt_error *err)
{
    struct transfer *transfer = context;
    const struct pt_raster *raster = &tile->raster;
    transfer->tracer = pt_tracer_of(transfer->node->graph, &transfer->accel, raster);
    transfer->canvas = tile->canvases[0];
    tile->holes = transfer->missed =
        PT_NEW(tile->scratch, bool, (size_t)raster->width * raster->height, err);
    const struct pt_ray_query query = {.texels = raster->covered,
                                       .count = raster->covered_count,
                                       .context = transfer,
                                       .draw = draw,
                                       .take = take};
    if (!transfer->missed || !pt_ray_query_run(&transfer->tracer, &query, err))
        return false;
    for (uint32_t i = 0; i < raster->covered_count; i++)
        transfer->misses += transfer->missed[raster->covered[i]];
    transfer->texels += raster->covered_count;
    return true;
}

static bool bake(struct pt_node *node, struct pt_error *err)
{
    struct detail_normals *self = node->state;
    struct transfer transfer = {.node = node};
    struct pt_atlas_job job = {
        .node = node,
        .scene = self->mesh.value.scene,
        .atlas = {.unwrap = self->unwrap,
                  .padding = self->padding,
                  .udim = self->udim,
                  .tangents = true},
        .mesh_wanted = node->wanted[MESH],
        .baked = &self->baked,
    };
    const struct pt_baker baker = {
        .maps = {{.channels = 3, .kind = PT_IMAGE_NORMAL, .name = PT_MAP_NORMAL}},
        .green_down = self->green,
        .context = &transfer,
        .begin = begin,
        .shade = shade,
    };
    if (!pt_atlas_job_begin(&job, err) || !pt_atlas_bake(&job, &baker, err))
        return false;
    if ((double)transfer.misses > notable_misses * (double)transfer.texels)
        pt_say(job.atlas.monitor, PT_WARNING, node->place,
               "%.0f%% of the texels find no detail within %.3g; see that the meshes lie together "
               "and face the same way, or raise \"max_distance\"",
               100 * (double)transfer.misses / (double)transfer.texels,
               transfer.reach / transfer.accel.scale);
    return true;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    /* A canvas of three channels, and its texels as they are packed for the map. */
    node->memory.scratch = pt_node_texels(node) * (3 * sizeof(float) + sizeof(struct pt_vec4));
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct detail_normals *self = node->state;
    if (self->baked.changed != node->changed && !bake(node, err))
        return false;
    node->values[NORMAL].image = self->baked.images[0];
    node->values[MESH].scene = &self->baked.scene;
    return true;
}

const struct pt_node_type pt_detail_normals = {
    .name = "detail_normals",
    .summary = "a normal map that carries a full mesh's detail onto a simplified one",
    .description =
        "Each texel looks both ways along its normal for the nearest part of the full mesh that "
        "faces the same way, so no cage is needed. Texels that find none are filled from their "
        "neighbours. Maps that were baked before are passed on, unless it is unwrapped anew.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct detail_normals),
    .texel_bytes = sizeof(struct pt_vec4),
    .prepare = prepare,
    .produce = produce,
};
