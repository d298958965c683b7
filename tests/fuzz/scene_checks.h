/* What must hold of any scene that a reader accepts. */
#ifndef TESTS_FUZZ_SCENE_CHECKS_H
#define TESTS_FUZZ_SCENE_CHECKS_H

#include "fuzz/fuzz.h"
#include "scene/scene.h"

/* Returns the flattened view, which is checked. */
struct pt_mesh check_scene(const struct pt_scene *scene);

/* With a baked map added, it is written as a GLB that reads back with as many triangles. */
void check_written_as_glb(const struct pt_scene *given, bool unwrap, bool collapse);

#endif
