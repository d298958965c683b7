/* Draws particles as soft spots or streaks. Each adds its optical depth, and its colour times that,
 * to a sum; so nothing is sorted, after McGuire and Bavoil, "Weighted Blended Order-Independent
 * Transparency" (2013). */
#include "graph/particles.h"
#include "render/camera.h"

enum { VERTICES_TO_A_SPRITE = 6, SPRITES_PER_PASS = 1 << 20 };

struct sprites {
    struct pt_input particles;
    struct pt_camera camera;
    struct pt_ramp colors;
    int color_by;
    float ramp_end, scale, growth, streak, opacity;
    int mode;
    float background[4], max_speed;

    bool framed;
    struct pt_box subject;
    struct pt_texture *sum;
};

static const struct pt_param params[] = {
    PT_INPUT(struct sprites, particles, .required = true, .takes = PT_VALUE_PARTICLES,
             .help = "what to draw"),
    PT_GROUP(struct sprites, camera, .absent = "one that frames the particles",
             .fields = pt_camera_params, .help = "where they are seen from"),
    PT_RAMP(struct sprites, colors,
            .def = "[[0, \"#fff3c8\"], [0.3, \"#ffb030\"], [0.7, \"#f04a08\"], [1, \"#a0140000\"]]",
            .help = "colour and alpha, from 0 to 1 of what color_by names"),
    PT_CHOICE(struct sprites, color_by, .def = "\"age\"",
              .choices = PT_CHOICES("age", "speed", "distance", "random"),
              .help = "age is the share of life that has gone, and 0 for an endless one; "
                      "distance is from the origin"),
    PT_FLOAT(struct sprites, ramp_end, .keyed = true, .def = "5", .min = 1e-6, .max = 1e7,
             .help = "the speed or distance at the end of the ramp"),
    PT_FLOAT(struct sprites, scale, .keyed = true, .def = "2", .min = 0.001, .max = 1000,
             .help = "a sprite's radius beside its particle's"),
    PT_FLOAT(struct sprites, growth, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "the radius at death beside that at birth"),
    PT_FLOAT(struct sprites, streak, .keyed = true, .def = "0", .min = 0, .max = 100,
             .unit = "seconds",
             .help = "each trails a tail as long as the way it goes in this time"),
    PT_FLOAT(struct sprites, opacity, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "the optical depth at a sprite's centre, and with glow its brightness"),
    PT_CHOICE(struct sprites, mode, .def = "\"glow\"", .choices = PT_CHOICES("glow", "cover"),
              .help = "where they overlap, their light adds up, or their colours are averaged"),
    PT_COLOR(struct sprites, background, .keyed = true, .def = "\"#00000000\"",
             .help = "what lies behind them"),
    PT_FLOAT(struct sprites, max_speed, .def = "2", .min = 0.001, .max = 1000,
             .unit = "image widths a second", .help = "motion vectors are held to this"),
    {0},
};

enum { COLOR, MOTION };

static const struct pt_port ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "with alpha"},
    [MOTION] = {"motion", PT_VALUE_IMAGE,
                "motion vectors, which reach a little beyond the sprites"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct sprites *sprites = node->state;
    sprites->subject = pt_box_empty();
    sprites->framed = !pt_camera_needs_subject(node, &sprites->camera);
    /* They are read for framing before any image is made. */
    const double images = node->type->texel_bytes * pt_node_texels(node);
    if (!sprites->framed)
        node->memory.scratch = fmax(pt_particles_read_bytes(&sprites->particles) - images, 0);
    return pt_camera_prepare(node, &sprites->camera, err);
}

/* Sums the sprites, a batch to a pass. */
static bool add_sprites(struct pt_node *node, struct pt_pass pass, int count, struct pt_error *err)
{
    const struct pt_graph *graph = node->graph;
    bool ok = true;
    for (int first = 0; ok && first < count; first += SPRITES_PER_PASS) {
        pass.clear = first == 0;
        pass.first = VERTICES_TO_A_SPRITE * (size_t)first;
        pass.count = VERTICES_TO_A_SPRITE * (size_t)PT_MIN(SPRITES_PER_PASS, count - first);
        ok = (first == 0 ||
              (pt_gpu_pace(graph->gpu, err) &&
               pt_progress(graph->monitor, "drawing sprites", (double)first / count, err))) &&
             pt_node_run(node, &pass, err);
    }
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct sprites *sprites = node->state;
    const struct pt_particles *particles = sprites->particles.value.particles;
    if ((!sprites->framed && !pt_particles_subject(particles, &sprites->subject, err)) ||
        (!sprites->sum && !(sprites->sum = pt_node_texture(node, PT_RGBA32F, err))))
        return false;
    sprites->framed = true; /* once only, so that the camera holds still */
    struct pt_view now = pt_view_of(pt_camera_shot(node, &sprites->camera, sprites->subject, 0));
    struct pt_view next = pt_view_of(pt_camera_shot(node, &sprites->camera, sprites->subject, 1));
    float reach = (float)(sprites->max_speed * node->graph->clock.dt);
    node->values[MOTION].image.reach = reach;
    const char *defines = port == MOTION ? "MOTION" : NULL;
    struct pt_pass add = {
        .shader = "particles/sprite.frag",
        .vertex = "particles/sprite.vert",
        .defines = defines,
        .targets = {sprites->sum},
        .blend = PT_BLEND_ADD,
        .bindings =
            PT_BINDINGS(PT_PARTICLES(particles), PT_ARRAY("to_clip", now.world_to_clip, 16),
                        PT_ARRAY("to_next_clip", next.world_to_clip, 16),
                        PT_SET("magnification", -now.view_to_clip[5] * node->size[1] / 2),
                        PT_SET("nearest", 1e-3 * pt_length(pt_sub(now.shot.eye, now.shot.target)) *
                                              !now.shot.orthographic),
                        PT_SET("reach", reach)),
    };
    struct pt_pass resolve = {"particles/resolve.frag", defines,
                              .bindings = PT_BINDINGS(PT_TEXTURE("sum", sprites->sum, PT_NEAREST))};
    return add_sprites(node, add, particles->count, err) &&
           (port == MOTION ? pt_node_draw(node, port, 3, PT_IMAGE_MOTION, &resolve, err)
                           : pt_node_draw(node, port, 4, PT_IMAGE_LIGHT, &resolve, err));
}

const struct pt_node_type pt_sprites = {
    .name = "sprites",
    .summary = "particles drawn as soft spots or streaks",
    .description =
        "Nothing hides them, and their order does not matter. One that is smaller than a texel is "
        "drawn wider and fainter, so that it does not flicker. A camera that frames by itself does "
        "so once, from the first frame and from where bursts are expected to fly; give it a target "
        "and a span to be sure.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct sprites),
    .texel_bytes = 2 * sizeof(struct pt_vec4), /* the sum and a port */
    .prepare = prepare,
    .produce = produce,
};
