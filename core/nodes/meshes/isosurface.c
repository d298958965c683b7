#include "geometry/floaters.h"
#include "graph/volume.h"
#include "isosurface/marching_cubes.h"

/* A cavity with this share of the largest piece's area may have been meant. */
static const double notable_cavity = 0.05;

struct isosurface {
    struct pt_input input;
    bool open, remove_floaters;
    float floater_size;

    struct pt_arena *memory;
    struct pt_mesh mesh;
};

static const struct pt_param params[] = {
    PT_INPUT(struct isosurface, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "a density; positive is solid"),
    PT_BOOL(struct isosurface, open, .def = "false",
            .help = "leave the surface open where it meets the box, without caps"),
    PT_BOOL(struct isosurface, remove_floaters, .def = "true",
            .help = "drop small crumbs, and sealed cavities of any size"),
    PT_FLOAT(struct isosurface, floater_size, .def = "0.01", .min = 0, .max = 1,
             .unit = "of the largest piece's area",
             .help = "a smaller piece is a crumb; 1 keeps only the largest"),
    {0},
};

static const struct pt_port ports[] = {
    {"mesh", PT_VALUE_MESH, "with shared vertices, and normals from the gradient"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    const struct isosurface *surface = node->state;
    return pt_volume_expect(&surface->input, PT_VOLUME_DENSITY, err) != NULL;
}

static bool drop_floaters(struct pt_node *node, struct pt_error *err)
{
    struct isosurface *surface = node->state;
    const struct pt_box *open_at = surface->open ? &surface->input.value.volume->box : NULL;
    struct pt_floaters dropped;
    if (!pt_mesh_drop_floaters(&surface->mesh, surface->floater_size, open_at, &dropped, err))
        return false;
    if (!surface->mesh.triangle_count)
        return pt_refuse(err, node->place,
                         "the field's only surfaces are sealed cavities; to keep them, set "
                         "\"remove_floaters\" to false, or if they are meant to be solid, negate "
                         "the field");
    if (dropped.cavity_share > notable_cavity)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "a large sealed cavity was dropped; to keep it, set \"remove_floaters\" to false, "
               "or if it is meant to be solid, negate the field");
    pt_say(node->graph->monitor, PT_DETAIL, node->place, "dropped %u crumbs and %u cavities",
           dropped.crumbs, dropped.cavities);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct isosurface *surface = node->state;
    const struct pt_monitor *monitor = node->graph->monitor;
    struct pt_marching_options options = {!surface->open, PT_USUAL_SLAB_BYTES, monitor};
    double began = pt_seconds();
    pt_free(surface->memory);
    surface->memory = pt_arena_child(node->arena, err);
    if (!surface->memory ||
        !pt_marching_cubes(surface->memory, surface->input.value.volume, &options, &surface->mesh,
                           err) ||
        (surface->remove_floaters && !drop_floaters(node, err)))
        return false;
    pt_say(monitor, PT_DETAIL, node->place, "extracted %u triangles in %.4f s",
           surface->mesh.triangle_count, pt_seconds() - began);
    return pt_node_offer_mesh(node, port, &surface->mesh, err);
}

const struct pt_node_type pt_isosurface = {
    .name = "isosurface",
    .summary = "a watertight mesh from a density",
    .description =
        "Marching cubes puts a vertex where the density crosses zero between two samples, but at "
        "least 1/128 of the way from either, so that no triangle lacks area. A sample of exactly "
        "zero is empty. Flat caps close the solid where it meets the box. With open, pieces that "
        "touch the box are never crumbs, since they go on beyond it.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct isosurface),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
