/* The textures that an OBJ's or FBX's materials name, as maps that glTF can hold. */
#ifndef PT_FORMATS_TEXTURES_H
#define PT_FORMATS_TEXTURES_H

#include "formats/read_options.h"

enum pt_texture_role {
    PT_ROLE_COLOR,
    PT_ROLE_NORMAL,
    PT_ROLE_BUMP, /* which exporters use for normals as often as for heights */
    PT_ROLE_EMISSION,
    PT_ROLE_AMBIENT,
    PT_ROLE_ROUGHNESS,
    PT_ROLE_OPACITY,
    PT_ROLE_METALNESS,
    PT_ROLE_SPECULAR,
    PT_ROLE_GLOSS,
    PT_ROLE_DISPLACEMENT,
    PT_ROLE_REFLECTION,
    PT_ROLES,
};

struct pt_named_texture {
    const char *name;  /* as the file has it; NULL for none */
    const void *bytes; /* if the file holds it; they are copied */
    size_t size;
    int uv_set;
    float offset[2], scale[2]; /* of UVs whose V points up */
    bool clamped;
};

/* Gives a material that has its factors the maps that glTF has a place for, and lists the others as
 * unread. `neighbour` is the file that names them. */
bool pt_add_textures(struct pt_arena *arena, const struct pt_read_options *options,
                     const char *neighbour, const struct pt_named_texture textures[PT_ROLES],
                     struct pt_scene *scene, struct pt_material *material, struct pt_error *err);

/* pt_note_referenced, of a texture as `neighbour` names it. */
bool pt_note_texture(const struct pt_read_options *options, const char *neighbour, const char *name,
                     struct pt_error *err);

/* Where a file that another names is. Exporters leave the paths of their own machines, so it is
 * looked for nearby too. If it is nowhere, this is where it should be. */
const char *pt_find_beside(struct pt_arena *arena, const char *neighbour, const char *name,
                           struct pt_error *err);

/* From Phong's exponent, as Blender converts it. */
static inline float pt_roughness_of_exponent(float exponent)
{
    return 1 - sqrtf(PT_CLAMP(exponent / 1000, 0, 1));
}

#endif
