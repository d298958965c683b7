/* Which atlas each primitive of a scene is baked into, and where. These are edits as in edit.h. */
#ifndef PT_SCENE_LAYOUT_H
#define PT_SCENE_LAYOUT_H

#include "geometry/unwrap.h"
#include "scene/scene.h"

/* In the order of PT_ATLAS_CHOICES, which is for a parameter table. */
enum pt_atlas_split { PT_ATLAS_FOR_SCENE, PT_ATLAS_FOR_MATERIAL, PT_ATLAS_FOR_OBJECT };
#define PT_ATLAS_CHOICES PT_CHOICES("scene", "material", "object")

/* What one instance gets of a bake. */
struct pt_instance_use {
    bool absent;       /* it has no part in it at all */
    int32_t stand_in;  /* whose texels it shows: its own number, another of its mesh, or -1 */
    float weight;      /* a factor on its texels to a unit of length */
    uint32_t surround; /* those with different numbers are not stitched to each other */
};

struct pt_scene_layout {
    enum pt_atlas_split split;
    const struct pt_instance_use *uses; /* NULL gives every instance texels of its own */
    bool adaptive;                      /* a vast backdrop gives way to the rest: see density.h */
};

static inline struct pt_instance_use pt_layout_use(const struct pt_scene_layout *layout,
                                                   uint32_t instance)
{
    return layout->uses ? layout->uses[instance]
                        : (struct pt_instance_use){.stand_in = (int32_t)instance, .weight = 1};
}

/* Whether the instance has texels of its own. */
static inline bool pt_layout_bakes(const struct pt_scene_layout *layout, uint32_t instance)
{
    return pt_layout_use(layout, instance).stand_in == (int32_t)instance;
}

/* Deals the primitives out to atlases with the UVs that they have. Maps that were baked before keep
 * their atlases unless the layout asks for others, and then they are dropped. */
bool pt_scene_arrange(struct pt_arena *arena, struct pt_scene *scene,
                      const struct pt_scene_layout *layout, struct pt_error *err);

/* Gives the scene new atlases, and drops the maps that were baked for the old ones. Each mesh is
 * unwrapped once, and its instances get `places`. Of the options, the weights, groups and blocks
 * are filled in here; and of the result, only the figures last. */
bool pt_scene_unwrap(struct pt_arena *arena, struct pt_scene *scene,
                     const struct pt_scene_layout *layout, struct pt_unwrap_options options,
                     struct pt_unwrap_result *result, struct pt_error *err);

#endif
