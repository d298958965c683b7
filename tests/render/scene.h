/* Small scenes for the tests of rendering. */
#ifndef TESTS_RENDER_SCENE_H
#define TESTS_RENDER_SCENE_H

#include "support/bake.h"

/* Members of a render: from +Z without perspective, taking in 4 units around the origin. */
#define HEAD_ON "'camera': {'field_of_view': 0, 'span': 4, 'elevation': 0, 'target': 0}"

/* Likewise: an even white light, so that a rough surface shows its own colour. */
#define EVEN_LIGHT "'sun': false, 'sky_color': '#ffffff', 'ground_color': '#ffffff', 'roughness': 1"

/* Writes NAME.obj, and returns the member of "nodes" that reads it as NAME. */
const char *scene_mesh(const char *name, const char *obj);

/* A rectangle that faces +Z, with UVs that fill the unit square. */
const char *scene_wall(const char *name, double left, double bottom, double right, double top,
                       double z);

/* A ball of radius 1 around the origin. */
const char *scene_ball(const char *name);

/* A graph of these nodes and the render "r" with these members. */
struct pt_graph *start_scene(int size, const char *nodes, const char *members);

/* The texels that a picture's alpha covers. */
double covered_area(struct picture picture);

/* Fails unless a texel's first three channels are near these. */
#define assert_color(texel, red, green, blue, tolerance) \
    do {                                                 \
        const float *channels_ = (texel);                \
        assert_near(channels_[0], red, tolerance);       \
        assert_near(channels_[1], green, tolerance);     \
        assert_near(channels_[2], blue, tolerance);      \
    } while (0)

#endif
