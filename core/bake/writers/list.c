#include "bake/writers/list.h"

#define EACH(X)            \
    X(pt_animation_writer) \
    X(pt_apng_writer)      \
    X(pt_cube_writer)      \
    X(pt_texture_writer)   \
    X(pt_flipbook_writer)  \
    X(pt_glb_writer)       \
    X(pt_gltf_writer)      \
    X(pt_image_writer)     \
    X(pt_mips_writer)      \
    X(pt_obj_writer)       \
    X(pt_ply_writer)       \
    X(pt_points_writer)    \
    X(pt_vat_writer)       \
    X(pt_vdb_writer)       \
    X(pt_webp_writer)

#define DECLARE(name) extern const struct pt_writer name;
#define ADDRESS(name) &(name),

EACH(DECLARE)

const struct pt_writer *const pt_writers[] = {EACH(ADDRESS) NULL};
