#include "nodes/list.h"

#define EACH(X)            \
    X(pt_ao)               \
    X(pt_bake_material)    \
    X(pt_blend)            \
    X(pt_blur)             \
    X(pt_caustics)         \
    X(pt_cavity)           \
    X(pt_cloth_node)       \
    X(pt_damage)           \
    X(pt_density)          \
    X(pt_mesh_maps)        \
    X(pt_detail_normals)   \
    X(pt_dragonfly)        \
    X(pt_edges)            \
    X(pt_fire)             \
    X(pt_fluid)            \
    X(pt_glow)             \
    X(pt_granular)         \
    X(pt_grass)            \
    X(pt_grayscale)        \
    X(pt_height_mesh)      \
    X(pt_high_pass)        \
    X(pt_image)            \
    X(pt_isosurface)       \
    X(pt_large_water)      \
    X(pt_levels)           \
    X(pt_life)             \
    X(pt_light_cube)       \
    X(pt_make_tileable)    \
    X(pt_mesh)             \
    X(pt_moss_texture)     \
    X(pt_night_vision)     \
    X(pt_noise)            \
    X(pt_normal_map)       \
    X(pt_pack_channels)    \
    X(pt_particles_node)   \
    X(pt_photo_height)     \
    X(pt_pyro)             \
    X(pt_ramp)             \
    X(pt_render)           \
    X(pt_resize)           \
    X(pt_rock)             \
    X(pt_rock_material)    \
    X(pt_rock_texture)     \
    X(pt_sepia)            \
    X(pt_sequence)         \
    X(pt_shader)           \
    X(pt_sharpen)          \
    X(pt_simplify)         \
    X(pt_slices)           \
    X(pt_smoke_lighting)   \
    X(pt_sprites)          \
    X(pt_terrain)          \
    X(pt_toksvig_table)    \
    X(pt_tv_noise)         \
    X(pt_vines)            \
    X(pt_volume_occlusion) \
    X(pt_warp)             \
    X(pt_water)            \
    X(pt_water_view)       \
    X(pt_waterfall_node)   \
    X(pt_wind)

#define DECLARE(name) extern const struct pt_node_type name;
#define ADDRESS(name) &(name),

EACH(DECLARE)

const struct pt_node_type *const pt_node_types[] = {EACH(ADDRESS) NULL};
