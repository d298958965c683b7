/* What the tests of particles and cloth share. The node under test is named "it". */
#ifndef TESTS_PARTICLES_FIXTURES_H
#define TESTS_PARTICLES_FIXTURES_H

#include "graph/particles.h"
#include "support/bake.h"

struct cloud {
    struct pt_particle *at;
    size_t count;
};

/* `settings` and `others`, which are further nodes, are empty or end in a comma. */
struct pt_graph *start_node(const char *settings, const char *others, const char *type,
                            const char *parameters);

struct cloud cloud_of(struct pt_graph *graph);
struct cloud read_points(const char *path);

#define assert_at(point, x_, y_, z_, tolerance) \
    do {                                        \
        assert_near((point).x, x_, tolerance);  \
        assert_near((point).y, y_, tolerance);  \
        assert_near((point).z, z_, tolerance);  \
    } while (0)

/* One of each shape of collider, overlapping, with the nodes that they need. */
extern const char obstacle_nodes[], obstacles[];

/* How far the point is from the nearest of them, by their formulas and roughly; negative inside.
 * `touched` gains a bit for each that is within `near`. */
double obstacle_clearance(struct pt_vec3 p, double near, unsigned *touched);
enum { ALL_OBSTACLES = 63 };

#endif
