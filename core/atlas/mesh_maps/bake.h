/* Mesh maps as a baker: what a mesh's detail, or the mesh itself, is like under each texel. */
#ifndef PT_ATLAS_MESH_MAPS_BAKE_H
#define PT_ATLAS_MESH_MAPS_BAKE_H

#include "atlas/driver.h"
#include "atlas/projection/options.h"

/* The images of the job's result, in the order of baking: those that take most memory come early.
 * Those from colour to texture come from the detail's materials. */
enum pt_mesh_map {
    PT_MESH_NORMAL,
    PT_MESH_THICKNESS,
    PT_MESH_CURVATURE,
    PT_MESH_OBJECT_NORMAL,
    PT_MESH_HEIGHT,
    PT_MESH_POSITION,
    PT_MESH_ID,
    PT_MESH_MISSED,
    PT_MESH_COLOR,
    PT_MESH_OPACITY,
    PT_MESH_ROUGHNESS,
    PT_MESH_EMISSION,
    PT_MESH_TEXTURE,
    PT_MESH_OCCLUSION,
    PT_MESH_MAPS,
};

/* Each is in the order of its parameter's choices. */
enum pt_id_source { PT_ID_MATERIAL, PT_ID_OBJECT, PT_ID_VERTEX_COLOR };
enum pt_position_range { PT_POSITION_BOX, PT_POSITION_CUBE, PT_POSITION_WORLD };

struct pt_mesh_maps_request {
    struct pt_atlas_job job; /* but for its atlas's layout of uses, tangents and sharing */
    const struct pt_projection_options *projection;
    bool wanted[PT_MESH_MAPS];
    bool given[PT_MESH_MAPS]; /* the scene's materials get it too */
    int supersample, samples;
    bool green_down, dithered;
    bool folds_normal_map, name_conventions;
    float max_thickness, curvature_radius; /* as the projection's distances; 0 for the usual */
    enum pt_id_source id;
    enum pt_position_range position;
    const char *texture;
};

bool pt_mesh_maps_bake(struct pt_mesh_maps_request *request, struct pt_error *err);

/* Among a material's maps; NULL for one that has no place there. */
const char *pt_mesh_map_name(enum pt_mesh_map map);

#endif
