/* Shoots crawl over a density on the GPU, and are then clothed in stems and leaves. */
#include "base/hash.h"
#include "graph/volume.h"
#include "nodes/cascades/shapes.h"

enum { SHOOTS_IN_GROUP = 16 }; /* as in cascades/vines.comp */
enum { MAX_JOINTS_IN_SHOOT = 2048, MAX_JOINTS = 1 << 20, STEM_SIDES = 4 };

static const float STRIDE = 0.0125F; /* from one joint to the next */
static const float TIP = 0.25F;      /* the length over which a shoot dwindles */

/* As in cascades/vines.comp. */
struct joint {
    struct pt_vec3 position;
    float reached;
    struct pt_vec3 normal;
    float unused;
};

struct vines {
    struct pt_input input;
    int count, branches;
    float length, climb, curl, speed, radius, leaves, leaf_size, stem_color[4], color[4];

    int shoot_count, joint_count; /* the latter in each shoot */
    struct joint *joints;
    uint64_t stamp; /* of the input that they crawled over */
    struct pt_ring *rings;
    struct pt_shapes shapes;
};

static const struct pt_param params[] = {
    PT_INPUT(struct vines, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "the rock's density"),
    PT_INT(struct vines, count, .def = "24", .min = 1, .max = 4096,
           .help = "vines, which root at random on the outside of the rock"),
    PT_INT(struct vines, branches, .def = "4", .min = 0, .max = 64, .help = "on each"),
    PT_FLOAT(struct vines, length, .def = "1.2", .min = 0.05, .max = 25,
             .help = "of a vine, unless it loses its hold first"),
    PT_FLOAT(struct vines, climb, .def = "0.6", .min = -10, .max = 10,
             .help = "the urge upward; a negative one trails them down"),
    PT_FLOAT(struct vines, curl, .def = "25", .min = 0, .max = 200, .help = "how much they wind"),
    PT_FLOAT(struct vines, speed, .fixed = PT_IS_RATE, .absent = "full grown from the start",
             .min = 0.001, .max = 1000, .unit = "a second",
             .help = "at which they grow, from the first step"),
    PT_FLOAT(struct vines, radius, .def = "0.004", .min = 1e-4, .max = 0.1, .help = "of a stem"),
    PT_FLOAT(struct vines, leaves, .def = "55", .min = 0, .max = 80, .unit = "to a unit of length",
             .help = "on average"),
    PT_FLOAT(struct vines, leaf_size, .keyed = true, .def = "0.032", .min = 1e-4, .max = 1,
             .help = "the length of a grown leaf"),
    PT_COLOR(struct vines, color, .keyed = true, .def = "\"#44722a\"",
             .help = "of the leaves, which vary"),
    PT_COLOR(struct vines, stem_color, .keyed = true, .def = "\"#55402a\"", .help = "of the stems"),
    {0},
};

static const struct pt_port ports[] = {
    {"mesh", PT_VALUE_MESH, "stems and leaves, with vertex colours"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct vines *vines = node->state;
    vines->shoot_count = vines->count * (vines->branches + 1);
    vines->joint_count = PT_MIN((int)(vines->length / STRIDE) + 1, MAX_JOINTS_IN_SHOOT);
    if (vines->shoot_count * vines->joint_count > MAX_JOINTS)
        return pt_refuse(err, pt_node_place(node, &vines->count),
                         "these vines have %d joints, but the limit is %d; lower \"count\", "
                         "\"branches\" or \"length\"",
                         vines->shoot_count * vines->joint_count, MAX_JOINTS);
    /* The mesh depends on where they find a hold. */
    node->memory.kept = node->memory.scratch =
        (double)vines->shoot_count * vines->joint_count * sizeof(struct joint);
    node->animated = vines->speed > 0;
    if (node->animated)
        node->settle = (int64_t)ceil(vines->length / vines->speed / node->graph->clock.dt) + 1;
    return pt_volume_expect(&vines->input, PT_VOLUME_DENSITY, err) != NULL;
}

static bool crawl(struct pt_node *node, struct pt_error *err)
{
    struct vines *vines = node->state;
    const size_t count = (size_t)vines->shoot_count * vines->joint_count;
    if (!PT_RESERVE(node->arena, vines->joints, count, err) ||
        !PT_RESERVE(node->arena, vines->rings, vines->joint_count, err))
        return false;
    struct pt_buffer *joints =
        pt_buffer_create(node->graph->gpu, node->arena, count * sizeof(struct joint), NULL, err);
    const struct pt_pass pass = {
        .shader = "cascades/vines.comp",
        .bindings =
            PT_BINDINGS(PT_VOLUME("rock", vines->input.value.volume), PT_BUFFER("Joints", joints),
                        PT_SET("joint_count", vines->joint_count), PT_SET("stride", STRIDE)),
        .groups = {pt_divide_up(vines->shoot_count, SHOOTS_IN_GROUP)},
    };
    bool ok = joints && pt_node_run(node, &pass, err) &&
              pt_buffer_read(joints, 0, joints->size, vines->joints, err);
    pt_free(joints);
    vines->stamp = vines->input.stamp;
    return ok;
}

static float random_share(uint32_t key, uint32_t which)
{
    return pt_hash_unit(pt_hash_next(key, which));
}

/* A leaf stands off to one side of the stem, droops, and turns its face to the sky. */
static bool add_leaf(struct vines *vines, const struct joint *joint, float grown, uint32_t key,
                     struct pt_error *err)
{
    static const struct pt_vec2 ivy[] = {{0.08F, 0},     {-0.04F, 0.26F}, {0.3F, 0.52F},
                                         {0.52F, 0.28F}, {0.72F, 0.22F},  {1, 0}};
    const struct pt_vec3 normal = joint->normal;
    const struct pt_vec3 side =
        pt_normalize(pt_cross(normal, pt_sub(joint->position, joint[-1].position)));
    const float aside = random_share(key, 1) < 0.5F ? -1 : 1;
    const struct pt_vec3 sky = {random_share(key, 2) - 0.5F, 0.6F, random_share(key, 3) - 0.5F};
    const struct pt_vec3 face = pt_normalize(pt_combine(normal, 1, sky, 0.7F));
    const struct pt_vec3 droop = pt_combine(side, aside, sky, -1.2F);
    const struct pt_vec3 across = pt_normalize(pt_cross(face, droop));
    const float size = vines->leaf_size * grown * (0.6F + 0.6F * random_share(key, 4));
    const float shade = 0.55F + 0.8F * random_share(key, 5);
    /* Young leaves are yellower. */
    const float color[4] = {vines->color[0] * (2.2F - 1.4F * grown + 0.5F * random_share(key, 6)),
                            vines->color[1], vines->color[2]};
    const struct pt_blade leaf = {
        .base = pt_combine(joint->position, 1, normal, vines->radius + 0.2F * size),
        .along = pt_scale(pt_cross(across, face), size),
        .across = pt_scale(across, size),
        .outline = ivy,
        .count = PT_COUNT(ivy),
        .fold = 0.3F,
        .middle_color = pt_color_times(color, 1.3F * shade),
        .edge_color = pt_color_times(color, 0.85F * shade),
    };
    return pt_shapes_blade(&vines->shapes, &leaf, err);
}

/* As far as `reach` from the vine's root. */
static bool add_shoot(struct pt_node *node, int shoot, float reach, struct pt_error *err)
{
    struct vines *vines = node->state;
    const struct joint *first = vines->joints + (size_t)shoot * vines->joint_count;
    const struct joint *end = first + vines->joint_count;
    while (first < end && first->reached < 0)
        first++;
    int count = 0;
    while (first + count < end && first[count].reached >= 0 && first[count].reached <= reach)
        count++;
    for (int i = 0; i < count; i++) {
        float grown = fminf(0.2F + (float)(count - 1 - i) * STRIDE / TIP, 1);
        uint32_t key = pt_hash_next(pt_hash_next(node->seed, shoot), i);
        vines->rings[i] =
            (struct pt_ring){first[i].position, first[i].normal, vines->radius * grown,
                             pt_color_times(vines->stem_color, 1)};
        if (i > 0 && random_share(key, 0) < vines->leaves * STRIDE &&
            !add_leaf(vines, &first[i], sqrtf(grown), key, err))
            return false;
    }
    return count < 2 || pt_shapes_tube(&vines->shapes, vines->rings, count, STEM_SIDES, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct vines *vines = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    struct pt_mesh *mesh = &vines->shapes.mesh;
    if ((!vines->joints || vines->stamp != vines->input.stamp) && !crawl(node, err))
        return false;
    vines->shapes.arena = node->arena;
    mesh->vertex_count = mesh->triangle_count = 0;
    /* They start as sprouts, since a mesh must have something in it. */
    const float reach =
        vines->speed > 0 ? 1.5F * STRIDE + vines->speed * (float)((double)clock->step * clock->dt)
                         : INFINITY;
    for (int shoot = 0; shoot < vines->shoot_count; shoot++)
        if (!add_shoot(node, shoot, reach, err))
            return false;
    if (mesh->triangle_count)
        return pt_node_offer_mesh(node, port, mesh, err);
    return pt_refuse(err, vines->input.place,
                     "no vine found a hold on \"%s\"; it needs a surface that can be seen from "
                     "the side",
                     vines->input.reference);
}

const struct pt_node_type pt_vines = {
    .name = "vines",
    .summary = "leafy vines that crawl over a density",
    .description = "A shoot steps along the plane that the density's normal gives, winds by noise, "
                   "and is drawn back to the surface after each step. Shoots may cross, and a leaf "
                   "is one sheet. Lengths are the volume's.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct vines),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
