/* Small meshes whose measures are known, and what must hold of any mesh. */
#ifndef TESTS_GEOMETRY_MESH_CHECKS_H
#define TESTS_GEOMETRY_MESH_CHECKS_H

#include "formats/scene_file.h"
#include "support/test.h"

/* Eight vertices at 0 or `side` on each axis, with no other attributes. */
struct pt_mesh bare_cube(float side);

/* Two cones base to base around the Y axis, with a rim of `sides` vertices at radius 1. The tips,
 * at plus and minus `height`, are vertices 0 and 1. */
struct pt_mesh bare_spindle(uint32_t sides, float height);

double enclosed_volume(const struct pt_mesh *mesh);
double surface_area(const struct pt_mesh *mesh);

/* Indices are in range, parts cover the triangles, and normals are unit vectors on their faces'
 * front sides. */
void assert_sound_mesh(const struct pt_mesh *mesh);

/* The triangles with an area that a file draws. They report through `err`; `options` may be NULL.
 */
bool read_mesh(const char *path, const struct pt_read_options *options, struct pt_mesh *mesh);
bool parse_obj(const char *text, struct pt_mesh *mesh);

/* The name of a part's material, in the scene that was read last. */
const char *material_of(struct pt_mesh_part part);

/* Reads a file, which must give a sound mesh. `options` may be NULL. */
struct pt_mesh read_sound_mesh(const char *path, const struct pt_read_options *options);

/* Writes `text` to `path`, which must then be refused at that line with that in its message. */
void assert_mesh_refused(const char *path, const char *text, int line, const char *message);

#define assert_vector(v, expected_x, expected_y, expected_z)                     \
    (assert_near((v).x, expected_x, 1e-5), assert_near((v).y, expected_y, 1e-5), \
     assert_near((v).z, expected_z, 1e-5))

#endif
