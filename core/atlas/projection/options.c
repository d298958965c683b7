#include "atlas/projection/options.h"

/* Specks of this share of a map are below what anyone would go looking for. */
static const double notable_misses = 0.001;

bool pt_projection_options_complete(const struct pt_node *node,
                                    struct pt_projection_options *options, struct pt_error *err)
{
    const void *const fields[] = {&options->front_distance, &options->rear_distance,
                                  &options->cage,           &options->directions,
                                  &options->surface,        &options->match};
    for (size_t i = 0; !options->detail.node && i < PT_COUNT(fields); i++)
        if (pt_node_given(node, fields[i]))
            return pt_refuse(err, pt_node_place(node, fields[i]),
                             "this tells how to find the \"detail\" mesh; give that too");
    if (options->cage.node &&
        (options->front_distance > 0 || pt_node_given(node, &options->directions)))
        return pt_refuse(err, options->cage.place,
                         "a cage decides where rays start and which way they go; leave out "
                         "\"front_distance\" and \"directions\"");
    if (!pt_node_given(node, &options->surface))
        options->surface =
            options->cage.node || options->front_distance > 0 || options->distance > 0
                ? PT_LAYER_OUTERMOST
                : PT_LAYER_ATTACHED;
    options->most_missed = notable_misses;
    return true;
}
