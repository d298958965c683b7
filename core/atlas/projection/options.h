/* How a mesh looks for its detail, as the nodes that take a `detail` offer it. */
#ifndef PT_ATLAS_PROJECTION_OPTIONS_H
#define PT_ATLAS_PROJECTION_OPTIONS_H

#include "graph/node.h"

/* Each is in the order of its parameter's choices. The first is as atlas/project.frag has it. */
enum pt_layer { PT_LAYER_ATTACHED, PT_LAYER_OUTERMOST, PT_LAYER_NEAREST };
enum pt_directions { PT_DIRECTIONS_BLENDED, PT_DIRECTIONS_AVERAGED, PT_DIRECTIONS_NORMALS };
enum pt_match { PT_MATCH_AUTO, PT_MATCH_NAMES, PT_MATCH_NONE };

/* It lies in the node's state, so that a message can give a value's place. */
struct pt_projection_options {
    struct pt_input detail, cage;
    float front_distance, rear_distance; /* 0 leaves it to `distance` */
    int surface, directions, match;

    /* The rest is for the node to fill in. */
    float distance;     /* both ways; 0 to have it measured */
    bool relative;      /* the distances are shares of the detail's diagonal */
    double most_missed; /* a larger share of texels that find nothing draws a warning */
    bool may_miss_all;  /* else that is an error */
};

// clang-format off
#define PT_PROJECTION_PARAM_(owner, kind, field, ...) \
    {.name = #field, .type = PT_PARAM_##kind, .offset = offsetof(owner, projection.field), \
     .size = sizeof(((owner *)0)->projection.field), __VA_ARGS__} /* NOLINT */

/* Rows for the table of a struct whose `projection` is such options. */
#define PT_PROJECTION_PARAMS(owner, without_detail) \
    PT_PROJECTION_PARAM_(owner, INPUT, detail, .takes = PT_VALUE_MESH, .absent = (without_detail), \
        .help = "the high mesh, whose surface the maps show"), \
    PT_PROJECTION_PARAM_(owner, FLOAT, front_distance, .absent = "measured", .min = 1e-12, \
        .max = 1e12, .unit = "mesh units", .help = "how far outside the mesh the detail may lie"), \
    PT_PROJECTION_PARAM_(owner, FLOAT, rear_distance, .absent = "measured", .min = 1e-12, \
        .max = 1e12, .unit = "mesh units", .help = "how far inside it"), \
    PT_PROJECTION_PARAM_(owner, INPUT, cage, .takes = PT_VALUE_MESH, .absent = "none", \
        .help = "a copy of the mesh that is pushed out around the detail; rays start there"), \
    PT_PROJECTION_PARAM_(owner, CHOICE, directions, .def = "\"blended\"", \
        .choices = PT_CHOICES("blended", "averaged", "normals"), \
        .help = "of the rays; blended are averaged near hard edges, and straight elsewhere"), \
    PT_PROJECTION_PARAM_(owner, CHOICE, surface, \
        .absent = "outermost with a cage or a given front distance, and else attached", \
        .choices = PT_CHOICES("attached", "outermost", "nearest"), \
        .help = "which of several layers counts; attached is the outermost that lies across no gap"), \
    PT_PROJECTION_PARAM_(owner, CHOICE, match, .def = "\"auto\"", \
        .choices = PT_CHOICES("auto", "names", "none"), \
        .help = "names bakes lid_high onto lid_low alone; auto does so if all objects pair up")
// clang-format on

/* For `prepare`, once the node has filled in its part: refuses what contradicts itself, and
 * completes the rest. */
bool pt_projection_options_complete(const struct pt_node *node,
                                    struct pt_projection_options *options, struct pt_error *err);

#endif
