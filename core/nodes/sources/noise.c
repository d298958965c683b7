#include "graph/cycle.h"

#include <stdio.h>

enum { FBM, RIDGED, CELLULAR, CRACKS };

struct noise {
    int pattern, frequency[2], octaves;
    float persistence, contrast, speed, scroll[2];
};

static const struct pt_param params[] = {
    PT_CHOICE(struct noise, pattern, .def = "\"fbm\"",
              .choices = PT_CHOICES("fbm", "ridged", "cellular", "cracks"),
              .help = "clouds, sharp ridges, the distance to scattered points, or the borders "
                      "between them"),
    PT_INTS(struct noise, frequency, .absent = "6 across, and down what keeps features round",
            .min = 1, .max = 1024, .help = "features across and down, in the first octave"),
    PT_INT(struct noise, octaves, .absent = "6, or 1 for cellular and cracks", .min = 1, .max = 12,
           .help = "layers, each twice as fine as the last"),
    PT_FLOAT(struct noise, persistence, .keyed = true, .def = "0.5", .min = 0, .max = 1,
             .help = "the strength of each octave beside the last"),
    PT_FLOAT(struct noise, contrast, .keyed = true, .def = "1", .min = 0, .max = 100,
             .help = "stretches the values about 0.5"),
    PT_FLOAT(struct noise, speed, .fixed = PT_IS_RATE, .def = "0", .min = 0, .max = 1000,
             .unit = "changes a second", .help = "how fast the pattern changes in place"),
    PT_FLOATS(struct noise, scroll, .fixed = PT_IS_RATE, .def = "0", .min = -1000, .max = 1000,
              .unit = "images a second", .help = "how fast it moves right and down"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "grey data from 0 to 1"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct noise *noise = node->state;
    if (!noise->frequency[0]) {
        noise->frequency[0] = 6;
        noise->frequency[1] = (int)PT_CLAMP(lround(6.0 * node->size[1] / node->size[0]), 1, 1024);
    }
    if (!noise->octaves)
        noise->octaves = noise->pattern < CELLULAR ? 6 : 1;
    node->animated = noise->speed != 0 || noise->scroll[0] != 0 || noise->scroll[1] != 0;
    node->settle = 0;
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct noise *noise = node->state;
    double time = (double)pt_node_phase(node) * node->graph->clock.dt;
    struct pt_cycle changes = pt_cycle_at(node, noise->speed);
    char defines[48];
    snprintf(defines, sizeof defines, "PATTERN=%d ANIMATED=%d", noise->pattern, noise->speed > 0);
    return pt_node_draw(
        node, port, 1, PT_IMAGE_DATA,
        &(struct pt_pass){
            .shader = "sources/noise.frag",
            .defines = defines,
            .bindings = PT_BINDINGS(
                PT_SET("changes", changes.done), PT_SET("cycle", changes.length),
                PT_SET("shift", fmod(pt_node_loop_rate(node, noise->scroll[0]) * time, 1),
                       fmod(pt_node_loop_rate(node, noise->scroll[1]) * time, 1))),
        },
        err);
}

const struct pt_node_type pt_noise = {
    .name = "noise",
    .summary = "tiling fractal and cellular noise",
    .description = "In a loop, the speeds are rounded to whole cycles.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct noise),
    .prepare = prepare,
    .produce = produce,
};
