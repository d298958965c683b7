/* The normal port of mesh_maps, for a simplified mesh that lies close to the full one. */
#include "atlas/mesh_maps/bake.h"

static const float default_reach = 0.02F; /* of the detailed mesh's diagonal */
static const double notable_misses = 0.1;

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

static bool bake(struct pt_node *node, struct pt_error *err)
{
    struct detail_normals *self = node->state;
    const struct pt_projection_options projection = {
        .detail = self->detail,
        .surface = PT_LAYER_NEAREST,
        .directions = PT_DIRECTIONS_NORMALS,
        .match = PT_MATCH_NONE,
        .distance = self->max_distance > 0 ? self->max_distance : default_reach,
        .relative = self->max_distance == 0,
        .most_missed = notable_misses,
        .may_miss_all = true};
    struct pt_mesh_maps_request request = {
        .job = {.node = node,
                .scene = self->mesh.value.scene,
                .atlas = {.unwrap = self->unwrap, .padding = self->padding, .udim = self->udim},
                .mesh_wanted = node->wanted[MESH],
                .baked = &self->baked},
        .projection = &projection,
        .given[PT_MESH_NORMAL] = true,
        .green_down = self->green};
    return pt_mesh_maps_bake(&request, err);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    /* A canvas of three channels, and the points of both meshes. */
    node->memory.scratch = pt_node_texels(node) * (3 * sizeof(float) + 2 * sizeof(struct pt_texel));
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct detail_normals *self = node->state;
    if (self->baked.changed != node->changed && !bake(node, err))
        return false;
    node->values[NORMAL].image = self->baked.images[PT_MESH_NORMAL];
    node->values[MESH].scene = &self->baked.scene;
    return true;
}

const struct pt_node_type pt_detail_normals = {
    .name = "detail_normals",
    .summary = "a normal map that carries a full mesh's detail onto a simplified one",
    .description =
        "Each texel looks both ways along its normal for the nearest part of the full mesh that "
        "faces the same way, so no cage is needed. Texels that find none are filled from their "
        "neighbours. Maps that were baked before are passed on, unless it is unwrapped anew. "
        "mesh_maps has more maps, and more ways to find the detail.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct detail_normals),
    .texel_bytes = sizeof(uint16_t[4]),
    .prepare = prepare,
    .produce = produce,
};
