/* Ambient occlusion by rays marched through a density, as in Geiss, "Generating Complex Procedural
 * Terrains Using the GPU" (2007). */
#include "base/limits.h"
#include "nodes/volumes/field.h"
#include "scene/edit.h"
#include "scene/flatten.h"

enum { VERTICES_PER_GROUP = 64 }; /* as in volumes/occlusion_vertices.comp */
enum { FETCHES_PER_PASS = 1 << 25, FETCHES_PER_COST = 8, MOST_VERTICES_PER_PASS = 1 << 20 };

struct occlusion {
    struct pt_input input, mesh;
    int samples, steps, resolution[3];
    float max_distance;

    struct pt_volume volume;
    struct pt_arena *memory;
    struct pt_scene shaded;
};

static const struct pt_param params[] = {
    PT_INPUT(struct occlusion, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "the density that is in the way"),
    PT_INPUT(struct occlusion, mesh, .absent = "only the volume is offered", .takes = PT_VALUE_MESH,
             .help = "what takes the vertex colours, such as the density's isosurface"),
    PT_INT(struct occlusion, samples, .def = "32", .min = 1, .max = 256, .unit = "rays",
           .help = "from each vertex or sample"),
    PT_INT(struct occlusion, steps, .def = "16", .min = 1, .max = 128,
           .help = "along each ray; too few pass through thin walls"),
    PT_FLOAT(struct occlusion, max_distance, .absent = "a fifth of the box's width", .min = 1e-6,
             .max = 1e6, .help = "how far the rays reach"),
    PT_INTS(struct occlusion, resolution, .absent = "half the input's", .min = 2,
            .max = PT_MAX_VOLUME_SIDE, .unit = "samples", .help = "of the volume that is offered"),
    {0},
};

enum { MESH, VOLUME };

static const struct pt_port ports[] = {
    [MESH] = {"mesh", PT_VALUE_MESH, "with its vertex colours times cosine-weighted visibility"},
    [VOLUME] = {"volume", PT_VALUE_VOLUME, "the share of all directions that is open"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct occlusion *occlusion = node->state;
    const struct pt_volume *density = pt_volume_expect(&occlusion->input, PT_VOLUME_DENSITY, err);
    if (!density)
        return false;
    if (node->wanted[MESH] && !occlusion->mesh.node)
        return pt_refuse(err, node->place,
                         "vertex colours need a \"mesh\"; give one, or read \"%s.volume\"",
                         node->name);
    if (!pt_node_given(node, &occlusion->max_distance))
        occlusion->max_distance = (density->box.high.x - density->box.low.x) / 5;
    occlusion->volume = pt_volume_over(density, PT_VOLUME_OCCLUSION, occlusion->resolution);
    return pt_volume_offer(node, VOLUME, &occlusion->volume, occlusion->resolution, err);
}

static bool fill_volume(struct pt_node *node, struct pt_error *err)
{
    struct occlusion *occlusion = node->state;
    const struct pt_volume *density = occlusion->input.value.volume;
    int cost = pt_divide_up(occlusion->samples * occlusion->steps, FETCHES_PER_COST);
    return pt_field_fill(node, &occlusion->volume,
                         &(struct pt_pass){.shader = "volumes/occlusion_volume.comp",
                                           .bindings = PT_BINDINGS(PT_VOLUME("density", density))},
                         (struct pt_field_work){.cost = cost}, err);
}

/* Fills in the visibility of `count` vertices from `first`. */
static bool shade_vertices(struct pt_node *node, struct pt_arena *scratch,
                           const struct pt_mesh *mesh, uint32_t first, uint32_t count,
                           float *visibility, struct pt_error *err)
{
    struct occlusion *occlusion = node->state;
    const struct pt_volume *density = occlusion->input.value.volume;
    struct pt_gpu *gpu = node->graph->gpu;
    size_t bytes = count * sizeof(struct pt_vec3);
    struct pt_buffer *positions =
        pt_buffer_create(gpu, scratch, bytes, mesh->positions + first, err);
    struct pt_buffer *normals = pt_buffer_create(gpu, scratch, bytes, mesh->normals + first, err);
    struct pt_buffer *result = pt_buffer_create(gpu, scratch, count * sizeof(float), NULL, err);
    const struct pt_pass pass = {
        .shader = "volumes/occlusion_vertices.comp",
        .bindings = PT_BINDINGS(PT_VOLUME("density", density), PT_BUFFER("Positions", positions),
                                PT_BUFFER("Normals", normals), PT_BUFFER("Visibility", result),
                                PT_SET("origin", mesh->origin[0], mesh->origin[1], mesh->origin[2]),
                                PT_SET("count", count)),
        .groups = {pt_divide_up((int)count, VERTICES_PER_GROUP)},
    };
    return positions && normals && result && pt_node_run(node, &pass, err) &&
           pt_buffer_read(result, 0, result->size, visibility + first, err);
}

static bool shade_all(struct pt_node *node, const struct pt_mesh *mesh, float *visibility,
                      struct pt_error *err)
{
    const struct occlusion *occlusion = node->state;
    uint32_t batch = FETCHES_PER_PASS / (occlusion->samples * occlusion->steps);
    batch = PT_MIN(batch, MOST_VERTICES_PER_PASS);
    for (uint32_t first = 0; first < mesh->vertex_count; first += batch) {
        uint32_t count = PT_MIN(batch, mesh->vertex_count - first);
        struct pt_arena scratch = {0};
        bool ok = shade_vertices(node, &scratch, mesh, first, count, visibility, err);
        pt_arena_clear(&scratch);
        if (!ok || !pt_progress(node->graph->monitor, node->type->name,
                                (double)(first + count) / mesh->vertex_count, err))
            return false;
    }
    return true;
}

static bool shade_mesh(struct pt_node *node, struct pt_error *err)
{
    struct occlusion *occlusion = node->state;
    struct pt_scene *scene = &occlusion->shaded;
    *scene = *occlusion->mesh.value.scene;
    node->values[MESH].scene = scene;
    pt_free(occlusion->memory);
    struct pt_arena scratch = {0};
    struct pt_mesh flat;
    float *visibility;
    bool ok = (occlusion->memory = pt_arena_child(node->arena, err)) &&
              pt_scene_flatten(&scratch, scene, PT_FLAT_TRACED | PT_FLAT_HIDDEN, &flat, err) &&
              (visibility = PT_NEW(&scratch, float, flat.vertex_count, err)) &&
              shade_all(node, &flat, visibility, err) &&
              pt_scene_paint_begin(occlusion->memory, scene, &(struct pt_scene_layout){0}, err);
    for (uint32_t i = 0; ok && i < flat.part_count; i++)
        ok = pt_scene_paint(occlusion->memory, scene, &flat, flat.parts[i], visibility,
                            PT_PAINT_MULTIPLY, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    return port == MESH ? shade_mesh(node, err) : fill_volume(node, err);
}

const struct pt_node_type pt_volume_occlusion = {
    .name = "volume_occlusion",
    .summary = "ambient occlusion from a density, as vertex colours or a volume",
    .description =
        "Rays are marched through the density, and beyond its box all is open. 1 is open and 0 is "
        "enclosed. A vertex looks over the hemisphere around its normal, and a sample of the "
        "volume in all directions, so the volume is about 0.5 at a flat wall.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct occlusion),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
