/* Working out a place for each primitive of each instance. Private to this folder. */
#ifndef PT_SCENE_PLACES_H
#define PT_SCENE_PLACES_H

#include "scene/layout.h"

struct pt_placing {
    struct pt_arena *arena;
    struct pt_scene *scene;
    const struct pt_scene_layout *layout;
    struct pt_atlas_place **places; /* for each instance; they start as PT_NO_ATLAS */
    struct pt_scene_atlas *atlases;
    uint32_t atlas_count;
};

/* Start with the first three. */
bool pt_placing_begin(struct pt_placing *placing, struct pt_error *err);

/* What the layout names the atlas of an instance's primitive after; NULL for the whole scene. */
const char *pt_placing_name(const struct pt_placing *placing, uint32_t instance,
                            uint32_t primitive);

/* Its name may be any text, and need not differ from the others'. */
bool pt_placing_add_atlas(struct pt_placing *placing, struct pt_scene_atlas atlas,
                          struct pt_error *err);

/* Gives the scene the atlases and the places, and to those with a stand-in, that one's. */
bool pt_placing_end(struct pt_placing *placing, struct pt_error *err);

#endif
