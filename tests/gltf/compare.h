/* Whether one document has all that another had. */
#ifndef TESTS_GLTF_COMPARE_H
#define TESTS_GLTF_COMPARE_H

#include "gltf/document.h"

/* Fails unless `after` is `before`, but for occlusion, further UV sets, split vertices, and copies
 * of meshes and materials. */
void assert_nothing_lost(struct document before, struct document after);

#endif
