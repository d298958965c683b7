/* A scene on its way into a file: its images made ready for that, and a list of what it loses. */
#ifndef PT_BAKE_EXPORT_H
#define PT_BAKE_EXPORT_H

#include "bake/output.h"
#include "formats/gltf/write.h"

/* Start with the first four. */
struct pt_export {
    struct pt_output *output;
    int frame;
    struct pt_arena *arena;
    struct pt_scene scene; /* a copy, which is changed */
    struct pt_texts losses;
};

/* Runs `write` on an export of the scene, whose memory is gone on return. */
bool pt_export_with(bool (*write)(struct pt_export *export, struct pt_error *err),
                    struct pt_output *output, const struct pt_scene *scene, int frame,
                    struct pt_error *err);

/* `what` is such as "animations". */
bool pt_export_lose(struct pt_export *export, const char *what, struct pt_error *err);

/* Gives the flattened view, and lists the structure that this loses. `how` holds flags of
 * pt_flatten. Without PT_FLAT_ALL_SETS, the sets that are left behind are listed too. */
bool pt_export_flatten(struct pt_export *export, unsigned how, struct pt_mesh *flat,
                       struct pt_error *err);

/* For a file that has no textures: drops the maps, and lists any that were the asset's own. */
bool pt_export_drop_maps(struct pt_export *export, struct pt_error *err);

/* Warns once of the losses, with what the reader could not bring. `path` is the file's. */
bool pt_export_warn(struct pt_export *export, const char *path, struct pt_error *err);

/* Writes the scene to the file of a claimed pattern, and warns. The options' name, monitor and
 * place are filled in here. */
bool pt_export_gltf(struct pt_export *export, const char *pattern, struct pt_gltf_options options,
                    struct pt_error *err);

/* The row of a writer's table, for its `bool double_sided`. */
#define PT_DOUBLE_SIDED(owner, by_default)            \
    PT_BOOL(owner, double_sided, .def = (by_default), \
            .help = "have every material drawn from behind too, as cloth has to be")

#endif
