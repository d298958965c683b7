/* Reads an OBJ's material libraries. Private to this folder. */
#ifndef PT_FORMATS_OBJ_MTL_READ_H
#define PT_FORMATS_OBJ_MTL_READ_H

#include "base/table.h"
#include "formats/read_options.h"

/* Fills in those of the scene's materials that the files after one "mtllib" define. `names` holds
 * the number of each. The bake does not depend on them, so a file that cannot be read is only
 * listed as unread. */
bool pt_mtl_read(struct pt_arena *arena, const char *obj_path, const char *libraries,
                 const struct pt_read_options *options, struct pt_table *names,
                 struct pt_scene *scene, struct pt_error *err);

#endif
