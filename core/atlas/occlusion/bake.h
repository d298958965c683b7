/* Ambient occlusion as a baker: from a scene to its maps. */
#ifndef PT_ATLAS_OCCLUSION_BAKE_H
#define PT_ATLAS_OCCLUSION_BAKE_H

#include "atlas/driver.h"
#include "atlas/occlusion/method.h"
#include "atlas/occlusion/roles.h"
#include "atlas/projection/options.h"

/* The images of the job's result. Only disks make the last. */
enum pt_ao_map { PT_AO_MAP, PT_BENT_MAP, PT_LIGHT_MAP };

struct pt_ao_request {
    struct pt_atlas_job job; /* if its atlas has tangents, the bent normals are in tangent space */
    /* NULL without a detail. With one, the atlas is unshared, and the roles are the detail's. */
    const struct pt_projection_options *projection;
    const struct pt_scene *const *occluders;
    int occluder_count;
    const struct pt_ao_method *method; /* NULL to have one chosen */
    struct pt_ao_lighting lighting;    /* but for `reach` and `ground`, which come from these: */
    double max_distance;               /* in the mesh's units; 0 for no limit */
    bool relative;                     /* it is a share of the receivers' diagonal */
    bool ground;
    const float *ground_height; /* NULL for that of the mesh's lowest point */
    struct pt_roles roles;      /* the layout has its uses */
    bool name_conventions, double_sided;
    int supersample;
    bool bent, green_down;
    bool vertex_colors;
    enum pt_paint paint;
};

bool pt_ao_bake(const struct pt_ao_request *request, struct pt_error *err);

/* What every method's baker has alike; its functions are left to the method. */
struct pt_baker pt_ao_baker(const struct pt_ao_request *request);

/* The view that is baked, and then one of each of the request's occluders. */
struct pt_instanced_view *pt_ao_views(struct pt_arena *arena, const struct pt_ao_request *request,
                                      const struct pt_instanced_view *baked, struct pt_error *err);

/* The ground's height from the mesh's origin; -INFINITY if there is none. */
double pt_ao_ground(const struct pt_ao_request *request, const struct pt_instanced_view *baked);

/* In the mesh's units; 0 for no limit. */
double pt_ao_reach(const struct pt_ao_request *request, const struct pt_instanced_view *baked);

/* For the methods that treat all faces alike: warns of what they cannot honour in this scene. */
void pt_ao_warn_of_method(const struct pt_ao_request *request, const char *method,
                          bool see_through);

#endif
