#include "physics/colliders.h"

#include "graph/volume.h"
#include "physics/motion.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { PLANE, BOX, CYLINDER, ELLIPSOID, HEIGHT_MAP, VOLUME, MESH };
enum { PASS_BINDINGS = 48, MAX_BINDINGS = PASS_BINDINGS + 2 + 6 * PT_MAX_COLLIDERS };

static const char *const shapes[] = {"plane",      "box",    "cylinder", "ellipsoid",
                                     "height_map", "volume", "mesh",     NULL};

static const struct pt_param params[] = {
    PT_CHOICE(struct pt_collider, shape, .required = true, .choices = shapes,
              .help = "before it is turned, a plane or height map is solid below, and a "
                      "cylinder stands upright"),
    PT_FLOATS(struct pt_collider, position, .keyed = true, .def = "0", .min = -PT_FAR,
              .max = PT_FAR, .help = "its centre; of a height map, the centre of its black level"),
    PT_FLOATS(struct pt_collider, rotation, .keyed = true, .def = "0", .min = -360, .max = 360,
              .unit = "degrees", .help = PT_ROTATION_HELP),
    PT_FLOATS(struct pt_collider, extent, .keyed = true, .def = "1", .min = 1e-6, .max = PT_FAR,
              .help = "its whole width, height and depth; not for a plane, a volume or a mesh"),
    PT_INPUT(struct pt_collider, height, .absent = "none",
             .help = "of a height map: white is high, the top row is toward -Z, and the edges go "
                     "on without end"),
    PT_INPUT(struct pt_collider, volume, .absent = "none", .takes = PT_VALUE_VOLUME,
             .help = "of a volume: solid where it is positive"),
    PT_INPUT(
        struct pt_collider, mesh, .absent = "none", .takes = PT_VALUE_MESH,
        .help = "of a mesh: followed to about a hundredth of its size; an open one is a thin wall"),
    PT_FLOAT(struct pt_collider, friction, .keyed = true, .def = "0.4", .min = 0, .max = 100,
             .help = "Coulomb's: the tangent of the steepest slope that holds a thing at rest"),
    PT_FLOAT(struct pt_collider, bounce, .keyed = true, .def = "0", .min = 0, .max = 1,
             .help = "the share of the speed toward it that is given back"),
    {0},
};

const struct pt_param pt_collider_item = {
    .type = PT_PARAM_GROUP, .size = sizeof(struct pt_collider), .fields = params};

static bool check_input(const struct pt_node *node, const struct pt_collider *collider,
                        const struct pt_input *input, const char *name, int shape,
                        struct pt_error *err)
{
    if (collider->shape == shape && !input->node)
        return pt_refuse(err, pt_node_place(node, collider), "a %s collider needs \"%s\"",
                         shapes[shape], name);
    return collider->shape == shape || !input->node ||
           pt_refuse(err, input->place, "the %s has no use for \"%s\"; make its \"shape\" \"%s\"",
                     shapes[collider->shape], name, shapes[shape]);
}

static bool check(const struct pt_node *node, const struct pt_collider *collider,
                  struct pt_error *err)
{
    if (!pt_node_given(node, &collider->shape))
        return pt_refuse(err, pt_node_place(node, collider),
                         "a collider is an object with a \"shape\"");
    struct pt_place extent = pt_node_place(node, collider->extent);
    if ((collider->shape == PLANE || collider->shape >= VOLUME) &&
        pt_node_given(node, collider->extent))
        return pt_refuse(err, extent, "a %s takes no \"extent\"; leave it out",
                         shapes[collider->shape]);
    if (collider->shape == CYLINDER && collider->extent[0] != collider->extent[2])
        return pt_refuse(err, extent,
                         "a cylinder is round, so its \"extent\" is [diameter, height, diameter]");
    return check_input(node, collider, &collider->height, "height", HEIGHT_MAP, err) &&
           check_input(node, collider, &collider->volume, "volume", VOLUME, err) &&
           check_input(node, collider, &collider->mesh, "mesh", MESH, err) &&
           (collider->shape != VOLUME ||
            pt_volume_expect(&collider->volume, PT_VOLUME_DENSITY, err));
}

bool pt_colliders_check(const struct pt_node *node, const struct pt_list *colliders,
                        struct pt_error *err)
{
    const struct pt_collider *items = colliders->items;
    for (int i = 0; i < colliders->count; i++)
        if (!check(node, &items[i], err))
            return false;
    return true;
}

float pt_colliders_floor(const struct pt_list *colliders)
{
    const struct pt_collider *items = colliders->items;
    float highest = -INFINITY;
    for (int i = 0; i < colliders->count; i++)
        if (items[i].shape == PLANE && items[i].rotation[0] == 0 && items[i].rotation[2] == 0)
            highest = fmaxf(highest, items[i].position[1]);
    return highest;
}

struct arguments {
    struct pt_binding bindings[MAX_BINDINGS + 1];
    char names[MAX_BINDINGS][40];
    int count;
    float frames[PT_MAX_COLLIDERS][16], surfaces[PT_MAX_COLLIDERS][2];
    char defines[256];
};

static void add(struct arguments *arguments, const char *prefix, const struct pt_binding *bindings)
{
    for (; bindings && bindings->name; bindings++) {
        assert(arguments->count < MAX_BINDINGS);
        struct pt_binding *added = &arguments->bindings[arguments->count];
        char *name = arguments->names[arguments->count++];
        *added = *bindings;
        if (prefix) {
            snprintf(name, sizeof *arguments->names, "%s%s", prefix, bindings->name);
            added->name = name;
        }
    }
}

static void describe(struct arguments *arguments, const struct pt_collider *collider, int index,
                     const float origin[3])
{
    static const char *const macros[] = {"PLANE",      "BOX",    "CYLINDER", "ELLIPSOID",
                                         "HEIGHT_MAP", "VOLUME", "VOLUME"};
    float axes[9], *frame = arguments->frames[index];
    pt_rotation(collider->rotation, axes);
    for (size_t i = 0; i < 3; i++) {
        memcpy(frame + 4 * i, axes + 3 * i, 3 * sizeof *axes);
        frame[4 * i + 3] = collider->extent[i] / 2;
        frame[12 + i] = collider->position[i] - origin[i];
    }
    arguments->surfaces[index][0] = collider->friction;
    arguments->surfaces[index][1] = collider->bounce;
    size_t used = strlen(arguments->defines);
    snprintf(arguments->defines + used, sizeof arguments->defines - used, "%s%s(%d)",
             index ? "" : " COLLIDERS=", macros[collider->shape], index);
    char field[16];
    snprintf(field, sizeof field, "field%d", index);
    if (collider->shape == HEIGHT_MAP)
        add(arguments, field,
            PT_BINDINGS(PT_TEXTURE("", collider->height.value.image.texture, PT_LINEAR)));
    const struct pt_volume *volume =
        collider->shape == MESH ? &collider->field.volume : collider->volume.value.volume;
    if (collider->shape >= VOLUME)
        add(arguments, field, PT_BINDINGS(PT_VOLUME("", volume)));
}

bool pt_colliders_run(struct pt_node *node, const struct pt_list *colliders, const float origin[3],
                      const struct pt_pass *pass, struct pt_error *err)
{
    struct arguments arguments = {0};
    snprintf(arguments.defines, sizeof arguments.defines, "%s", pass->defines ? pass->defines : "");
    add(&arguments, NULL, pass->bindings);
    struct pt_collider *items = colliders->items;
    for (int i = 0; i < colliders->count; i++) {
        if (items[i].shape == MESH &&
            !pt_mesh_field_update(node, &items[i].mesh, &items[i].field, err))
            return false;
        describe(&arguments, &items[i], i, origin);
    }
    add(&arguments, NULL,
        PT_BINDINGS(
            PT_ARRAY("collider_frames", *arguments.frames, 16 * (size_t)colliders->count),
            PT_ARRAY("collider_surfaces", *arguments.surfaces, 2 * (size_t)colliders->count)));
    struct pt_pass whole = *pass;
    whole.bindings = arguments.bindings;
    whole.defines = arguments.defines;
    return pt_node_run(node, &whole, err);
}
