/* Wind as a sum of random Fourier modes, after Kraichnan, "Diffusion by a Random Velocity Field"
 * (1970). Each makes whole cycles over the image and over a loop, so the field tiles and repeats
 * while its gusts travel downwind at about the wind's own speed. */
#include "base/hash.h"
#include "graph/node.h"

enum { WAVES = 48 }; /* as in wind.frag; the even ones are gusts, and the odd ones eddies */

struct wind {
    float speed, angle, gusts, turbulence;
    int frequency;

    float steady[2], waves[WAVES][4];
    double rates[WAVES];
};

static const struct pt_param params[] = {
    PT_FLOAT(struct wind, speed, .fixed = PT_IS_RATE, .def = "0.4", .min = 0, .max = 100,
             .unit = "image widths a second", .help = "of the wind, on average"),
    PT_FLOAT(struct wind, angle, .fixed = PT_IS_RATE, .def = "0", .min = -360, .max = 360,
             .unit = "degrees", .help = "where it blows to, anticlockwise from the right"),
    PT_FLOAT(struct wind, gusts, .def = "0.5", .min = 0, .max = 10,
             .help = "how much it rises and falls, beside its speed"),
    PT_FLOAT(struct wind, turbulence, .def = "0.3", .min = 0, .max = 10,
             .help = "the speed of its eddies, likewise"),
    PT_INT(struct wind, frequency, .def = "1", .min = 1, .max = 64,
           .help = "the broadest gusts across the image"),
    {0},
};

enum { MOTION, SPEED };

static const struct pt_port ports[] = {
    [MOTION] = {"motion", PT_VALUE_IMAGE, "the air's motion vectors"},
    [SPEED] = {"speed", PT_VALUE_IMAGE, "from 0 in a calm to 1 in the strongest gust"},
    {0},
};

/* Lays a wave out with a velocity of no particular size, and returns its mean square. */
static double make_wave(struct pt_node *node, int index)
{
    struct wind *wind = node->state;
    bool gust = index % 2 == 0;
    uint32_t hash = pt_hash_next(node->seed, index);
    double aspect = (double)node->size[1] / node->size[0], heading = -wind->angle * PT_PI / 180;
    /* Gusts come as fronts across the wind, and eddies lie any way. */
    double angle = heading + (gust ? 2.2 : 2 * PT_PI) * (pt_hash_unit(hash) - 0.5);
    double cycles = wind->frequency * exp2((gust ? 2.2 : 3.0) * index / WAVES);
    double across = round(cycles * cos(angle)), down = round(cycles * sin(angle) * aspect);
    if (across == 0 && down == 0)
        across = 1;
    double x = across, y = down / aspect, length = hypot(x, y), size = 1 / length;
    /* An eddy's air moves along its crests, so that it neither gathers nor spreads. */
    float *wave = wind->waves[index];
    wave[0] = (float)across;
    wave[1] = (float)down;
    wave[2] = (float)(size * (gust ? cos(heading) : -y / length));
    wave[3] = (float)(size * (gust ? sin(heading) : x / length));
    /* Each drifts a little from the wind, so that the pattern changes as it travels. */
    double drift = 0.6 * wind->speed * length * (pt_hash_unit(pt_hash(hash)) - 0.5);
    wind->rates[index] = pt_node_loop_rate(node, x * wind->steady[0] + y * wind->steady[1] + drift);
    return size * size / 2;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct wind *wind = node->state;
    wind->steady[0] = (float)(wind->speed * cos(wind->angle * PT_PI / 180));
    wind->steady[1] = (float)(-wind->speed * sin(wind->angle * PT_PI / 180));
    double powers[2] = {0};
    for (int i = 0; i < WAVES; i++)
        powers[i % 2] += make_wave(node, i);
    for (int i = 0; i < WAVES; i++) {
        double scale = wind->speed * (i % 2 ? wind->turbulence : wind->gusts) / sqrt(powers[i % 2]);
        wind->waves[i][2] *= (float)scale;
        wind->waves[i][3] *= (float)scale;
    }
    node->memory.kept = (node->wanted[MOTION] ? 12 : 0) * pt_node_texels(node);
    node->animated = true;
    node->settle = 0;
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct wind *wind = node->state;
    double dt = node->graph->clock.dt, time = (double)pt_node_phase(node) * dt;
    float phases[WAVES];
    for (int i = 0; i < WAVES; i++)
        phases[i] =
            (float)fmod(wind->rates[i] * time, 1) + pt_hash_unit(pt_hash_next(~node->seed, i));
    /* Three standard deviations above the mean; the rare gust beyond is held to it. */
    double fastest = wind->speed * (1 + 3 * hypotf(wind->gusts, wind->turbulence));
    node->values[MOTION].image.reach = (float)(fastest * dt);
    return pt_node_draw(
        node, port, port == SPEED ? 1 : 3, port == SPEED ? PT_IMAGE_DATA : PT_IMAGE_MOTION,
        &(struct pt_pass){
            .shader = "surfaces/wind.frag",
            .bindings = PT_BINDINGS(PT_ARRAY("waves", *wind->waves, 4 * WAVES),
                                    PT_ARRAY("phases", phases, WAVES),
                                    PT_SET("steady", wind->steady[0], wind->steady[1]),
                                    PT_SET("fastest", fastest), PT_SET("as_speed", port == SPEED)),
        },
        err);
}

const struct pt_node_type pt_wind = {
    .name = "wind",
    .summary = "a tiling, looping field of gusts and eddies",
    .description = "Gusts travel downwind. In a loop each makes at least one whole cycle, so a "
                   "short loop hurries the broadest.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct wind),
    .prepare = prepare,
    .produce = produce,
};
