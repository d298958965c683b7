
#include "base/limits.h"
#include "graph/node.h"
#include "scene/edit.h"
#include "scene/names.h"

enum { DEFAULT_DIVISOR = 10, LEAST_TRIANGLES = 4 };

struct simplify {
    struct pt_input mesh;
    int triangles;
    float max_error, crease_angle;
    bool relative_distances, lock_border, keep_uvs;

    struct pt_arena *memory;
    struct pt_scene result;
};

static const struct pt_param params[] = {
    PT_INPUT(struct simplify, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "the full mesh"),
    PT_INT(struct simplify, triangles, .absent = "a tenth, unless max_error is given",
           .min = LEAST_TRIANGLES, .max = PT_MAX_TRIANGLES, .help = "stop at this many"),
    PT_FLOAT(struct simplify, max_error, .absent = "unlimited", .min = 0, .max = 1e30,
             .unit = "mesh units", .help = "stop before the surface strays about this far"),
    PT_BOOL(struct simplify, relative_distances, .def = "false",
            .help = "max_error is a share of the asset's diagonal"),
    PT_FLOAT(struct simplify, crease_angle, .def = "60", .min = 0, .max = 180, .unit = "degrees",
             .help = "faces that meet at more than this get a sharp edge"),
    PT_BOOL(struct simplify, lock_border, .def = "true",
            .help = "leave open edges as they are, so that neighbouring meshes still meet"),
    PT_BOOL(struct simplify, keep_uvs, .def = "true",
            .help = "false drops the UVs and all textures, so that their seams hold nothing back"),
    {0},
};

static const struct pt_port ports[] = {{"mesh", PT_VALUE_MESH, "with fewer triangles"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    const struct simplify *simplify = node->state;
    if (simplify->relative_distances && !pt_node_given(node, &simplify->max_error))
        return pt_refuse(err, pt_node_place(node, &simplify->relative_distances),
                         "this makes \"max_error\" relative; set that too");
    return pt_simplify_available(err);
}

static struct pt_simplify_options options_for(const struct pt_node *node, uint32_t triangles)
{
    const struct simplify *simplify = node->state;
    bool bounded = pt_node_given(node, &simplify->max_error);
    struct pt_simplify_options options = {simplify->triangles,
                                          bounded ? simplify->max_error : INFINITY,
                                          simplify->lock_border, simplify->relative_distances};
    if (!options.triangles)
        options.triangles = PT_MAX(bounded ? 0 : triangles / DEFAULT_DIVISOR, LEAST_TRIANGLES);
    return options;
}

static bool is_drawn(const struct pt_scene *scene, uint32_t instance)
{
    return pt_scene_mesh_triangles(&scene->meshes[scene->instances[instance].mesh]) > 0;
}

static bool warn_of_vanished(const struct pt_node *node, struct pt_error *err)
{
    const struct simplify *simplify = node->state;
    const struct pt_scene *before = simplify->mesh.value.scene;
    bool *gone = PT_NEW(simplify->memory, bool, before->instance_count, err);
    for (uint32_t i = 0; gone && i < before->instance_count; i++)
        gone[i] = is_drawn(before, i) && !is_drawn(&simplify->result, i);
    const char *names = gone ? pt_scene_list_names(simplify->memory, before, gone, err) : NULL;
    if (names && *names)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "nothing is left of %s; ask for more \"triangles\" or less \"max_error\"", names);
    return names != NULL;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct simplify *simplify = node->state;
    struct pt_scene *scene = &simplify->result;
    *scene = *simplify->mesh.value.scene;
    const size_t before = pt_scene_drawn_triangles(scene);
    const struct pt_simplify_options options = options_for(node, (uint32_t)before);
    pt_free(simplify->memory);
    simplify->memory = pt_arena_child(node->arena, err);
    float error;
    if (!simplify->memory ||
        (!simplify->keep_uvs && !pt_scene_drop_uvs(simplify->memory, scene, err)) ||
        !pt_scene_simplify(simplify->memory, scene, &options, simplify->crease_angle, &error, err))
        return false;
    const size_t after = pt_scene_drawn_triangles(scene);
    if (!after)
        return pt_refuse(
            err, node->place,
            "nothing is left of the mesh; ask for more \"triangles\" or less \"max_error\"");
    pt_say(node->graph->monitor, PT_DETAIL, node->place,
           "%zu triangles became %zu, about %.3g away", before, after, error);
    if (after > options.triangles && isinf(options.error))
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, &simplify->triangles),
               "%zu triangles are left, and not %u; seams and borders keep the rest, unless "
               "\"keep_uvs\" and \"lock_border\" are false",
               after, options.triangles);
    node->values[port].scene = scene;
    return warn_of_vanished(node, err);
}

const struct pt_node_type pt_simplify = {
    .name = "simplify",
    .summary = "a level of detail, to a triangle count or an error",
    .description =
        "Edges are collapsed until either limit is met. The asset keeps its nodes, materials, "
        "maps, UVs, vertex colours, skins and morph targets. "
        "Each instance counts toward the triangles. Under max_error, thin parts that would fold "
        "away are held in place. Normals are made anew, unless the mesh has a "
        "normal map. A watertight mesh "
        "stays so: where a thin wall collapses onto itself, its sides are parted again. It needs "
        "meshoptimizer.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct simplify),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
