/* An OBJ's objects, groups and materials as a scene. Private to this folder. */
#ifndef PT_FORMATS_OBJ_OBJECTS_H
#define PT_FORMATS_OBJ_OBJECTS_H

#include "formats/obj/parse.h"

/* The mesh has a part for each of the content's runs that has faces. Nothing of either is kept. */
bool pt_obj_make_scene(struct pt_arena *arena, const char *path,
                       const struct pt_read_options *options, const struct pt_obj_content *content,
                       struct pt_mesh *mesh, struct pt_scene *scene, struct pt_error *err);

#endif
