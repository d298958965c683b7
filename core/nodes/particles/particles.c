/* Particles whose state lives in textures, after Matthias Wloka, "Shader Model 3.0" (2004). */
#include "nodes/particles/system.h"
#include "physics/colliders.h"
#include "physics/motion.h"

#include <stdio.h>

static const struct pt_param force_params[] = {
    PT_INPUT(struct pt_force, input, .required = true,
             .help = "red and green push right and up, from a neutral 0.5, as in a normal map; a "
                     "motion port pushes the way it moves; a grey image pushes up its slope"),
    PT_FLOAT(struct pt_force, strength, .keyed = true, .def = "1", .min = -PT_FAR, .max = PT_FAR,
             .unit = "a second squared", .help = "the acceleration at full red, or a slope of 1"),
    PT_FLOATS(struct pt_force, position, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "the image's centre; it faces +Z, and acts at any depth"),
    PT_FLOATS(struct pt_force, rotation, .keyed = true, .def = "0", .min = -360, .max = 360,
              .unit = "degrees", .help = PT_ROTATION_HELP),
    PT_FLOATS(struct pt_force, extent, .keyed = true, .def = "2", .min = 1e-6, .max = PT_FAR,
              .help = "its width and height; there is no force beyond them"),
    {0},
};

static const struct pt_param gravitation_params[] = {
    PT_FLOAT(struct pt_gravitation, strength, .keyed = true, .def = "1", .min = 0, .max = 1e12,
             .help = "a mass m at a distance d accelerates others by strength m / d^2"),
    PT_FLOAT(struct pt_gravitation, repulsion, .keyed = true, .def = "0", .min = 0, .max = 1e12,
             .help = "and pushes them away by repulsion m / d^4"),
    PT_FLOAT(struct pt_gravitation, softening, .keyed = true, .def = "0.05", .min = 0,
             .max = PT_FAR,
             .help = "Plummer's: its square is added to d^2, which tames close passes"),
    {0},
};

static const struct pt_param flock_params[] = {
    PT_FLOAT(struct pt_flock, speed, .keyed = true, .def = "1", .min = 1e-6, .max = 1e5,
             .unit = "a second", .help = "how fast they like to fly, give or take 15%"),
    PT_FLOAT(struct pt_flock, agility, .keyed = true, .def = "3", .min = 0, .max = 1000,
             .unit = "a second", .help = "how quickly they turn"),
    PT_FLOAT(struct pt_flock, sight, .keyed = true, .def = "0.3", .min = 1e-6, .max = PT_FAR,
             .help = "the distance within which others are neighbours"),
    PT_FLOAT(struct pt_flock, separation, .keyed = true, .def = "1.5", .min = 0, .max = 1000,
             .help = "the urge to leave those within half that distance"),
    PT_FLOAT(struct pt_flock, alignment, .keyed = true, .def = "1.5", .min = 0, .max = 1000,
             .help = "the urge to fly as the neighbours do"),
    PT_FLOAT(struct pt_flock, cohesion, .keyed = true, .def = "1.5", .min = 0, .max = 1000,
             .help = "the urge to join them"),
    PT_FLOAT(struct pt_flock, seeking, .keyed = true, .def = "1.5", .min = 0, .max = 1000,
             .help = "the urge toward the nearest attractor, or else the origin; attractors do not "
                     "pull a flock"),
    PT_FLOAT(struct pt_flock, bobbing, .keyed = true, .def = "0.3", .min = 0, .max = 100,
             .help = "the urge to rise and fall, each to its own beat"),
    PT_FLOAT(struct pt_flock, foresight, .keyed = true, .def = "0.4", .min = 0, .max = 100,
             .unit = "seconds",
             .help = "how far ahead they probe the colliders, to turn away in time"),
    {0},
};

static const struct pt_param params[] = {
    PT_LIST(struct pt_system, emitters, .def = "{\"velocity\": [0, 7, 0], \"scatter\": 1.5}",
            .min = 1, .max = PT_MAX_EMITTERS, .item = &pt_emitter_item,
            .help = "where and when particles are born; with gravitation or a flock, the default "
                    "is a ball of them at rest"),
    PT_FLOATS(struct pt_system, gravity, .keyed = true,
              .absent = "[0, -9.81, 0], or 0 with gravitation or a flock", .min = -PT_FAR,
              .max = PT_FAR, .unit = "a second squared", .help = "the same acceleration for all"),
    PT_FLOAT(struct pt_system, drag, .keyed = true, .def = "0", .min = 0, .max = PT_FAR,
             .unit = "a second", .help = "how fast they take on the wind's velocity"),
    PT_FLOATS(struct pt_system, wind, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .unit = "a second", .help = "the air's velocity; it acts through drag"),
    PT_FLOAT(struct pt_system, turbulence, .keyed = true, .def = "0", .min = 0, .max = PT_FAR,
             .unit = "a second squared", .help = "the acceleration by curl noise"),
    PT_FLOAT(struct pt_system, eddy_size, .keyed = true, .def = "1", .min = 1e-6, .max = PT_FAR,
             .help = "the size of its largest eddies"),
    PT_FLOAT(struct pt_system, eddy_rate, .fixed = PT_IS_RATE, .def = "0.2", .min = 0, .max = 1000,
             .unit = "cycles a second", .help = "how fast they change"),
    PT_LIST(struct pt_system, attractors, .absent = "none", .max = PT_MAX_ATTRACTORS,
            .item = &pt_attractor_item, .help = "points that pull, or that a flock makes for"),
    PT_GROUP(struct pt_system, force, .absent = "none", .fields = force_params,
             .help = "a push that an image gives"),
    PT_GROUP(struct pt_system, gravitation, .absent = "none", .fields = gravitation_params,
             .help = "all pairs attract each other"),
    PT_GROUP(struct pt_system, flock, .absent = "none", .fields = flock_params,
             .help = "they fly under their own power, and steer"),
    PT_COLLIDERS(struct pt_system),
    PT_INT(struct pt_system, substeps, .def = "1", .min = 1, .max = PT_MAX_SUBSTEPS,
           .help = "parts that a step is taken in; more suit stiff forces and thin colliders"),
    {0},
};

static const struct pt_port ports[] = {
    {"particles", PT_VALUE_PARTICLES, "for a node that draws them, or a PLY file"},
    {0},
};

/* As step.frag numbers them. */
static const struct pt_cause causes[PT_ALARM_CAUSES] = {
    {offsetof(struct pt_system, gravity), "lower \"gravity\", or give the particles \"drag\""},
    {offsetof(struct pt_system, attractors),
     "lower the \"strength\" of its \"attractors\", or raise their \"softening\" or \"substeps\""},
    {offsetof(struct pt_system, gravitation),
     "raise the \"softening\" of its \"gravitation\", lower the \"strength\" or \"repulsion\", or "
     "raise \"substeps\""},
    {offsetof(struct pt_system, turbulence),
     "lower \"turbulence\", or give the particles \"drag\""},
    {offsetof(struct pt_system, force),
     "lower the \"strength\" of its \"force\", and see that the image holds finite numbers"},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_system *system = node->state;
    if (!pt_node_given(node, system->gravity) && !system->gravitation.on && !system->flock.on)
        system->gravity[1] = -9.81F;
    if (system->drag == 0 && pt_node_given(node, system->wind))
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, system->wind),
               "\"wind\" does nothing without \"drag\"");
    if (!pt_emitters_prepare(node, err))
        return false;
    const bool flock = system->flock.on, pull = system->gravitation.on;
    const int textures = 6 + (flock || pull) + pull + 3 * flock; /* as `start` makes them */
    node->memory.kept = (double)system->value.count * textures * sizeof(struct pt_vec4);
    node->values[0].particles = &system->value;
    return pt_pairs_check(node, err) && pt_colliders_check(node, &system->colliders, err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct pt_system *system = node->state;
    int count = system->value.count, row = PT_SLOTS_IN_ROW;
    struct pt_texture_desc desc = {PT_MIN(count, row), pt_divide_up(count, row),
                                   .format = PT_RGBA32F};
    bool flock = system->flock.on, pull = system->gravitation.on;
    const struct {
        struct pt_texture **texture;
        bool needed;
    } wanted[] = {
        {&system->position.front, true},  {&system->position.back, true},
        {&system->velocity.front, true},  {&system->velocity.back, true},
        {&system->traits, true},          {&system->value.traits, true},
        {&system->midway, flock || pull}, {&system->pull, pull},
        {&system->crowding, flock},       {&system->heading, flock},
        {&system->centre, flock},
    };
    for (size_t i = 0; i < PT_COUNT(wanted); i++)
        if (wanted[i].needed &&
            !(*wanted[i].texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err)))
            return false;
    return pt_alarm_start(node, &system->alarm, causes, err) && pt_emitters_run(node, err);
}

/* As step.frag's u_force_decoding. */
static struct pt_binding force_decoding(const struct pt_image *image)
{
    double gain = image->reach > 0 ? 1.0 / image->reach : 1;
    if (image->kind == PT_IMAGE_MOTION)
        return (struct pt_binding)PT_SET("force_decoding", gain, -gain);
    return image->channels < 3 ? (struct pt_binding)PT_SET("force_decoding", 0)
                               : (struct pt_binding)PT_SET("force_decoding", 2, 2, -1, -1);
}

/* `middle` is the share of the step that has passed halfway through the substep. */
static bool substep(struct pt_node *node, double middle, struct pt_error *err)
{
    static const float origin[3];
    struct pt_system *system = node->state;
    double dt = node->graph->clock.dt / system->substeps, lost = -expm1(-system->drag * dt);
    double eddies = pt_angle_at(node, system->eddy_rate, middle);
    float force_axes[9];
    pt_rotation(system->force.rotation, force_axes);
    pt_attractors_move(node, middle);
    char defines[96];
    snprintf(defines, sizeof defines, "ATTRACTORS=%d%s%s%s%s", system->attractors.count,
             system->gravitation.on ? " GRAVITATION" : "", system->flock.on ? " FLOCK" : "",
             system->turbulence > 0 ? " TURBULENCE" : "", system->force.on ? " FORCE" : "");
    const struct pt_binding *bindings = PT_BINDINGS(
        PT_TEXTURE("positions", system->position.front, PT_NEAREST),
        PT_TEXTURE("velocities", system->velocity.front, PT_NEAREST),
        PT_TEXTURE("traits", system->traits, PT_NEAREST),
        PT_TEXTURE("pull", system->pull, PT_NEAREST),
        PT_TEXTURE("crowding", system->crowding, PT_NEAREST),
        PT_TEXTURE("heading", system->heading, PT_NEAREST),
        PT_TEXTURE("centre", system->centre, PT_NEAREST), PT_ATTRACTORS(system),
        PT_ALARM(node, &system->alarm), PT_SET("substep", dt),
        PT_SET("decay", 1 - lost, lost > 0 ? lost / system->drag : dt),
        PT_SET("eddy_turn", cos(eddies), sin(eddies)), PT_ARRAY("force_axes", force_axes, 9),
        force_decoding(&system->force.input.value.image),
        PT_SET("bob_angles", pt_angle_at(node, 0.43, middle), pt_angle_at(node, 0.71, middle),
               pt_angle_at(node, 1.13, middle), pt_angle_at(node, 1.57, middle)));
    struct pt_pass pass = {"particles/step.frag",
                           defines,
                           .vertex = "particles/step.vert",
                           .count = 3,
                           .bindings = bindings,
                           .targets = {system->position.back, system->velocity.back}};
    return pt_pairs_run(node, dt / 2, err) &&
           pt_colliders_run(node, &system->colliders, origin, &pass, err) &&
           pt_swap(&system->position) && pt_swap(&system->velocity);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    const struct pt_system *system = node->state;
    for (int i = 0; i < system->substeps; i++)
        if (!substep(node, (i + 0.5) / system->substeps, err) ||
            !pt_substep_done(node, i + 1, system->substeps, system->value.count, err))
            return false;
    return pt_emitters_run(node, err) && pt_alarm_poll(node, &system->alarm, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct pt_system *system = node->state;
    system->value.position = system->position.front;
    system->value.velocity = system->velocity.front;
    system->value.expected = pt_emitters_expected(node);
    return pt_alarm_check(node, &system->alarm, err) &&
           pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "particles/traits.frag",
                           .targets = {system->value.traits},
                           .bindings = PT_BINDINGS(
                               PT_TEXTURE("positions", system->position.front, PT_NEAREST),
                               PT_TEXTURE("velocities", system->velocity.front, PT_NEAREST),
                               PT_TEXTURE("traits", system->traits, PT_NEAREST)),
                       },
                       err);
}

const struct pt_node_type pt_particles_node = {
    .name = "particles",
    .summary = "particles that are emitted, pushed about, and collide",
    .description =
        "Lengths are in the units of meshes and volumes, with +Y up; the defaults suit metres. "
        "Steps are leapfrog, which is exact for free fall and keeps orbits closed. Gravitation and "
        "flocking visit all pairs, so their cost grows as the square of the count. Particles "
        "collide as balls, but not with each other; one that cannot be moved out of a collider "
        "dies. A loop is exact if all have lifetimes, and there is neither gravitation nor a "
        "flock.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_system),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
