/* What the nodes that send light through a water surface share. */
#ifndef PT_NODES_WATER_OPTICS_H
#define PT_NODES_WATER_OPTICS_H

#include "imaging/filter.h"

struct pt_optics {
    struct pt_input input;
    float strength, depth, ior;
    int edges;
};

/* For the table of a node whose state starts with a struct pt_optics. */
#define PT_OPTICS_PARAMS                                                                          \
    PT_INPUT(struct pt_optics, input, .required = true, .help = "the surface's heights"),         \
        PT_FLOAT(struct pt_optics, strength, .keyed = true, .def = "16", .min = -1e6, .max = 1e6, \
                 .unit = "texels", .help = "what a height of 1 stands for"),                      \
        PT_FLOAT(struct pt_optics, depth, .def = "80", .min = 0, .max = 16384, .unit = "texels",  \
                 .help = "from the surface down to the floor"),                                   \
        PT_FLOAT(struct pt_optics, ior, .keyed = true, .def = "1.333", .min = 1, .max = 4,        \
                 .help = "the index of refraction"),                                              \
        PT_EDGES(struct pt_optics, "wrap")

#endif
