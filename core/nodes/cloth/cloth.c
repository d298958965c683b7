/* Verlet cloth with distance constraints, after Thomas Jakobsen, "Advanced Character Physics"
 * (2001). It takes many substeps of one sweep each (Macklin and others, "Small Steps in Physics
 * Simulation", 2019), and tethers every node to the anchors (Kim, Chentanez and Müller, "Long Range
 * Attachments", 2012). */
#include "graph/keys.h"
#include "nodes/cloth/driving.h"
#include "nodes/cloth/sheet_mesh.h"
#include "physics/colliders.h"
#include "physics/motion.h"

#include <stdio.h>

enum { MAX_SIDE = 1024, FEWEST_SUBSTEPS = 2, MOST_CHOSEN_SUBSTEPS = 500 };
/* Three textures and a copy of one; a position, a normal and a UV. */
enum { NODE_BYTES = 4 * 16 + 12 + 12 + 8 };
/* The nodes that an invocation advances. Hardware would rather have the invocations. */
enum { SOFTWARE_RUN = 16 };
/* As in the shaders. */
enum { ADVANCE_GROUP = 32, BLOCK = 3, GROUP_WIDTH = 8, GROUP_HEIGHT = 4 };

static const struct pt_param params[] = {
    PT_FLOATS(struct pt_cloth, extent, .def = "2", .min = 0.001, .max = 10000,
              .help = "the sheet's width and height"),
    PT_INTS(struct pt_cloth, resolution, .def = "48", .min = 2, .max = MAX_SIDE, .unit = "nodes",
            .help = "across and up"),
    PT_FLOATS(struct pt_cloth, position, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "its centre at the start, when it is flat and faces +Z"),
    PT_FLOATS(struct pt_cloth, rotation, .def = "0", .min = -360, .max = 360, .unit = "degrees",
              .help = PT_ROTATION_HELP "; [-90, 0, 0] lays it level"),
    PT_LIST(struct pt_cloth, anchors, .def = "[{\"from\": [0, 1]}, {\"from\": [1, 1]}]",
            .max = PT_MAX_ANCHORS, .item = &pt_anchor_item,
            .help = "where it is held; the default two also draw in a little, so that it folds; "
                    "[] lets it fall"),
    PT_FLOAT(struct pt_cloth, stretch, .keyed = true, .def = "1", .min = 0, .max = 1,
             .help = "stiffness along the threads: the share of an error that a substep removes"),
    PT_FLOAT(struct pt_cloth, shear, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "the same for the diagonals"),
    PT_FLOAT(struct pt_cloth, bend, .keyed = true, .def = "0.03", .min = 0, .max = 1,
             .help = "the same for bends; less makes finer folds"),
    PT_FLOAT(struct pt_cloth, damping, .keyed = true, .def = "0.3", .min = 0, .max = 1000,
             .unit = "a second", .help = "how fast all movement dies away"),
    PT_FLOATS(struct pt_cloth, gravity, .keyed = true, .def = "[0, -9.81, 0]", .min = -PT_FAR,
              .max = PT_FAR, .unit = "a second squared",
              .help = "the same acceleration for all nodes"),
    PT_FLOATS(struct pt_cloth, wind, .keyed = true, .def = "[0.5, 0, 1]", .min = -PT_FAR,
              .max = PT_FAR, .unit = "a second", .help = "the air's mean velocity"),
    PT_FLOAT(struct pt_cloth, turbulence, .keyed = true, .def = "0.35", .min = 0, .max = 10,
             .help = "the speed of the gusts, beside that of the wind"),
    PT_FLOAT(struct pt_cloth, eddy_size, .def = "1", .min = 0.001, .max = PT_FAR,
             .help = "the distance from one gust to the next"),
    PT_FLOAT(struct pt_cloth, drag, .keyed = true, .def = "1.5", .min = 0, .max = 1000,
             .help = "the acceleration along the normal when air meets it at a speed of 1; it "
                     "grows as the speed squared, and is larger for lighter cloth"),
    PT_FLOAT(struct pt_cloth, skin_drag, .keyed = true, .def = "0", .min = 0, .max = 1000,
             .help = "the same for air that runs along it; a little makes a flag stream"),
    PT_COLLIDERS(struct pt_cloth),
    PT_FLOAT(struct pt_cloth, thickness, .def = "0.01", .min = 1e-5, .max = 1000,
             .help = "the gap that nodes keep from colliders"),
    PT_INT(struct pt_cloth, substeps, .absent = "enough to bear its weight and the wind", .min = 1,
           .max = PT_MAX_SUBSTEPS, .help = "parts that a step is taken in; more make it stiffer"),
    {0},
};

static const struct pt_port ports[] = {
    {"mesh", PT_VALUE_MESH, "with UVs and normals; its vertices run in rows from the bottom left"},
    {0},
};

/* As advance.comp numbers them. */
static const struct pt_cause causes[PT_ALARM_CAUSES] = {
    {offsetof(struct pt_cloth, gravity), "raise \"substeps\" or \"stretch\", or lower \"gravity\""},
    {offsetof(struct pt_cloth, wind), "raise \"substeps\", or lower \"wind\" or \"drag\""},
    {offsetof(struct pt_cloth, anchors),
     "its \"anchors\" tear it; give them less \"shift\" or \"sway\""},
    {offsetof(struct pt_cloth, colliders),
     "its \"colliders\" tear it; start it clear of them, or raise \"substeps\""},
};

static float greatest_length(const struct pt_node *node, const float field[3])
{
    return pt_length((struct pt_vec3){pt_keys_peak(node, field), pt_keys_peak(node, field + 1),
                                      pt_keys_peak(node, field + 2)});
}

/* A thread carries up to a whole column of nodes, each of which falls g h^2 in a substep of h
 * seconds. That is kept to a small share of the distance between nodes. */
static int enough_substeps(const struct pt_node *node, double dt)
{
    const struct pt_cloth *cloth = node->state;
    const double share = 0.01;
    double spacing = fmin(cloth->extent[0] / (cloth->resolution[0] - 1.0),
                          cloth->extent[1] / (cloth->resolution[1] - 1.0));
    double wind = greatest_length(node, cloth->wind);
    /* Cloth gives way to the wind, so little of the drag along the normal is felt. */
    double pull = greatest_length(node, cloth->gravity) +
                  (pt_keys_peak(node, &cloth->skin_drag) + 0.1 * pt_keys_peak(node, &cloth->drag)) *
                      wind * wind;
    double load = fmax(pull, 9.81) * PT_MAX(cloth->resolution[0], cloth->resolution[1]);
    return (int)PT_CLAMP(ceil(dt * sqrt(load / (share * spacing))), FEWEST_SUBSTEPS,
                         MOST_CHOSEN_SUBSTEPS);
}

static void draw_in_default_anchors(struct pt_cloth *cloth)
{
    struct pt_anchor *corners = cloth->anchors.items;
    float axes[9];
    pt_rotation(cloth->rotation, axes);
    for (int i = 0; i < 3; i++) {
        corners[0].shift[i] = cloth->extent[0] / 20 * axes[i];
        corners[1].shift[i] = -corners[0].shift[i];
    }
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_cloth *cloth = node->state;
    const struct pt_anchor *anchors = cloth->anchors.items;
    for (int i = 0; pt_node_given(node, &cloth->anchors) && i < cloth->anchors.count; i++)
        if (!anchors[i].on)
            return pt_refuse(err, pt_node_place(node, &anchors[i]),
                             "an anchor is an object with \"from\"; for none, write []");
    if (!pt_node_given(node, &cloth->anchors))
        draw_in_default_anchors(cloth);
    node->memory.kept = (double)NODE_BYTES * cloth->resolution[0] * cloth->resolution[1];
    if (!cloth->substeps)
        cloth->substeps = enough_substeps(node, node->graph->clock.dt);
    pt_say(node->graph->monitor, PT_DETAIL, node->place, "\"%s\" takes %d substeps", node->name,
           cloth->substeps);
    return pt_colliders_check(node, &cloth->colliders, err);
}

/* Ends one substep, and begins the next, which lasts until `share` of this step has passed. */
static bool advance(struct pt_node *node, double share, struct pt_error *err)
{
    struct pt_cloth *cloth = node->state;
    double dt = node->graph->clock.dt / cloth->substeps;
    struct pt_driving driving;
    pt_cloth_drive(node, share, &driving);
    float axes[9];
    pt_rotation(cloth->rotation, axes);
    const int run = pt_gpu_device(node->graph->gpu)->software ? SOFTWARE_RUN : 1;
    char defines[32];
    snprintf(defines, sizeof defines, "ANCHORS=%d", cloth->anchors.count);
    struct pt_pass pass = {
        .shader = "cloth/advance.comp",
        .defines = defines,
        .groups = {pt_divide_up(cloth->resolution[0], ADVANCE_GROUP),
                   pt_divide_up(cloth->resolution[1], run)},
        .bindings = PT_BINDINGS(
            PT_TEXTURE("settled", cloth->settled, 0), PT_TEXTURE("moving", cloth->moving.front, 0),
            PT_TEXTURE("next", cloth->moving.back, 0), PT_ALARM(node, &cloth->alarm),
            PT_ARRAY("anchors", *driving.anchors, 8 * (size_t)cloth->anchors.count),
            PT_ARRAY("gusts", *driving.gusts, 8 * (size_t)PT_GUST_WAVES), PT_ARRAY("axes", axes, 9),
            PT_SET("run", run), PT_SET("substep", dt), PT_SET("kept", exp(-cloth->damping * dt)),
            PT_SET("starting", node->graph->clock.step == 0)),
    };
    return pt_colliders_run(node, &cloth->colliders, cloth->position, &pass, err) &&
           pt_swap(&cloth->moving);
}

static bool relax(struct pt_node *node, struct pt_error *err)
{
    const struct pt_cloth *cloth = node->state;
    for (int shift = 0; shift < BLOCK; shift++) {
        struct pt_pass pass = {
            .shader = "cloth/relax.comp",
            .groups = {pt_divide_up(cloth->resolution[0] + shift, BLOCK * GROUP_WIDTH),
                       pt_divide_up(cloth->resolution[1] + shift, BLOCK * GROUP_HEIGHT)},
            .bindings =
                PT_BINDINGS(PT_TEXTURE("moving", cloth->moving.front, 0), PT_SET("shift", shift)),
        };
        if (!pt_node_run(node, &pass, err))
            return false;
    }
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct pt_cloth *cloth = node->state;
    struct pt_texture_desc desc = {cloth->resolution[0], cloth->resolution[1],
                                   .format = PT_RGBA32F};
    return (cloth->settled = pt_texture_create(node->graph->gpu, node->arena, &desc, err)) &&
           pt_pair_create(node->graph->gpu, node->arena, &desc, &cloth->moving, err) &&
           pt_cloth_mesh_start(node->arena, cloth, err) &&
           pt_alarm_start(node, &cloth->alarm, causes, err) &&
           advance(node, 1 + 1.0 / cloth->substeps, err);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    const struct pt_cloth *cloth = node->state;
    for (int i = 1; i <= cloth->substeps; i++)
        if (!relax(node, err) || !advance(node, (i + 1.0) / cloth->substeps, err) ||
            !pt_substep_done(node, i, cloth->substeps, (int)cloth->mesh.vertex_count, err))
            return false;
    return pt_alarm_poll(node, &cloth->alarm, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct pt_cloth *cloth = node->state;
    return pt_alarm_check(node, &cloth->alarm, err) && pt_cloth_mesh_update(cloth, err) &&
           pt_node_offer_mesh(node, port, &cloth->mesh, err);
}

const struct pt_node_type pt_cloth_node = {
    .name = "cloth",
    .summary = "a sheet that hangs, blows in the wind and drapes",
    .description =
        "Lengths are in the units of meshes and volumes, with +Y up; the defaults suit metres. A "
        "substep moves the nodes by Verlet's rule, keeps each within its flat distance of every "
        "anchor, relaxes the stretch, shear and bend constraints once, and collides. Only nodes "
        "collide, so a collider that is finer than the grid can poke through, and the cloth can "
        "pass through itself. Twice the resolution costs eight times as much. A loop is blended.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_cloth),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
