#include "geometry/simplify.h"

#include "base/limits.h"
#include "geometry/normals.h"
#include "graph/node.h"

enum { DEFAULT_DIVISOR = 10, LEAST_TRIANGLES = 4 };

struct simplify {
    struct pt_input mesh;
    int triangles;
    float max_error, crease_angle;
    bool lock_border, keep_uvs;

    struct pt_arena *memory;
    struct pt_mesh result;
};

static const struct pt_param params[] = {
    PT_INPUT(struct simplify, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "the full mesh"),
    PT_INT(struct simplify, triangles, .absent = "a tenth, unless max_error is given",
           .min = LEAST_TRIANGLES, .max = PT_MAX_TRIANGLES, .help = "stop at this many"),
    PT_FLOAT(struct simplify, max_error, .absent = "unlimited", .min = 0, .max = 1e30,
             .unit = "mesh units", .help = "stop before the surface strays about this far"),
    PT_FLOAT(struct simplify, crease_angle, .def = "60", .min = 0, .max = 180, .unit = "degrees",
             .help = "faces that meet at more than this get a sharp edge"),
    PT_BOOL(struct simplify, lock_border, .def = "true",
            .help = "leave open edges as they are, so that neighbouring meshes still meet"),
    PT_BOOL(struct simplify, keep_uvs, .def = "true",
            .help = "false drops the UVs and maps, so that their seams hold nothing back"),
    {0},
};

static const struct pt_port ports[] = {{"mesh", PT_VALUE_MESH, "with fewer triangles"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)node;
    return pt_simplify_available(err);
}

static struct pt_simplify_options options_for(const struct pt_node *node, uint32_t triangles)
{
    const struct simplify *simplify = node->state;
    bool bounded = pt_node_given(node, &simplify->max_error);
    struct pt_simplify_options options = {
        simplify->triangles, bounded ? simplify->max_error : INFINITY, simplify->lock_border};
    if (!options.triangles)
        options.triangles = PT_MAX(bounded ? 0 : triangles / DEFAULT_DIVISOR, LEAST_TRIANGLES);
    return options;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct simplify *simplify = node->state;
    struct pt_model model = simplify->mesh.value.model;
    struct pt_mesh full = *model.mesh, *result = &simplify->result;
    struct pt_simplify_options options = options_for(node, full.triangle_count);
    if (!simplify->keep_uvs) {
        model = (struct pt_model){0};
        full.uvs = full.material_uvs = NULL;
        full.triangles_without_uvs = 0;
    }
    /* A normal map holds only in the frames that it was baked for. */
    if (!model.normal.texture) {
        full.normals = NULL;
        full.tangents = NULL;
    }
    pt_free(simplify->memory);
    simplify->memory = pt_arena_child(node->arena, err);
    float error;
    if (!simplify->memory ||
        !pt_mesh_simplify(simplify->memory, &full, &options, result, &error, err))
        return false;
    if (!result->triangle_count)
        return pt_refuse(
            err, node->place,
            "nothing is left of the mesh; ask for more \"triangles\" or less \"max_error\"");
    pt_say(node->graph->monitor, PT_DETAIL, node->place, "%u triangles became %u, about %.3g away",
           full.triangle_count, result->triangle_count, error);
    if (result->triangle_count > options.triangles && isinf(options.error))
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &simplify->triangles),
               "%u triangles are left, and not %u; seams and borders keep the rest, unless "
               "\"keep_uvs\" and \"lock_border\" are false",
               result->triangle_count, options.triangles);
    model.mesh = result;
    node->values[port].model = model;
    return pt_mesh_add_normals(simplify->memory, result,
                               (struct pt_smoothing){simplify->crease_angle, NULL}, result, err);
}

const struct pt_node_type pt_simplify = {
    .name = "simplify",
    .summary = "a level of detail, to a triangle count or an error",
    .description =
        "Edges are collapsed until either limit is met. UVs, vertex colours, parts and baked maps "
        "carry over. Normals are made anew, unless the mesh has a normal map. A watertight mesh "
        "stays so: where a thin wall collapses onto itself, its sides are parted again. It needs "
        "meshoptimizer.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct simplify),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
