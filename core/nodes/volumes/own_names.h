/* Lets the user's GLSL define a name that the library before it has too. */
#ifndef PT_NODES_VOLUMES_OWN_NAMES_H
#define PT_NODES_VOLUMES_OWN_NAMES_H

#include "glsl/user_code.h"

/* For each global of the `libraries`, which are files under shaders/ and end with NULL, that the
 * prepared code defines as well: gives the library's the prefix "proctex_". The pass must take
 * `defines`, and the code's prelude ends them. */
bool pt_own_names_free(struct pt_arena *arena, struct pt_user_code *code,
                       const char *const *libraries, const char **defines, struct pt_error *err);

#endif
