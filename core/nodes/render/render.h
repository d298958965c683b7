/* What the files of the render node share. Materials and overlays need only easel.h.
 *
 * Shading is deferred, so that a costly material runs once for a texel however small the triangles
 * are. Meshes leave their surfaces in a multisampled target; each texel's samples are gathered into
 * two layers, of which the second is empty except along edges; and each material shades its own. */
#ifndef PT_NODES_RENDER_RENDER_H
#define PT_NODES_RENDER_RENDER_H

#include "graph/volume.h"
#include "nodes/render/actor.h"
#include "nodes/render/easel.h"
#include "nodes/render/stopwatch.h"

enum {
    PT_RENDER_COLOR,
    PT_RENDER_NORMAL,
    PT_RENDER_DEPTH,
    PT_RENDER_ALBEDO,
    PT_RENDER_OCCLUSION,
    PT_RENDER_PORTS,
};

enum {
    PT_RENDER_LAYERS = 2,
    PT_MATERIAL_OUTPUTS = 3,
    PT_MAX_MATERIALS = 31, /* the plain one included; render/surface.glsl has five bits for them */
    PT_MAX_DETAIL_LEVELS = 8,
};

enum pt_impostor_layout { PT_HEMISPHERE, PT_SPHERE, PT_RING };

struct pt_instances {
    bool on;
    struct pt_input particles;
    struct pt_list meshes;
    float scale, detail_size;
    bool shadows;

    struct pt_actor *levels;
    int level_count;
};

struct pt_sun {
    bool on;
    float direction[3], color[4], intensity;
    bool shadows;
    int resolution;
};

struct pt_occlusion_lights {
    bool on;
    int samples, resolution;
};

struct pt_fog {
    bool on;
    struct pt_input input;
    float density, softness, color[4];
    int steps;
};

struct pt_impostor {
    bool on;
    int grid[2], layout;
};

/* Everything solid, as it stands in this frame. */
struct pt_cast {
    struct pt_actor *actors;
    int actor_count;
    struct pt_painter materials[PT_MAX_MATERIALS]; /* that without a node is the plain one */
    int material_count;
    struct pt_arena *extracted; /* holds the surface of the "volume" */
    double origin[3];           /* of the scene's coordinates, in the world */
    struct pt_box box;          /* around all that is drawn, solid or not */
    struct pt_box shading;      /* around what casts shadows */
    uint64_t moves;             /* grows whenever that changes */
};

/* Where the camera looks. It is settled once, so that it holds still. */
struct pt_framing {
    bool settled;
    struct pt_box subject;
    float radius; /* around the subject's centre */
};

/* Depth maps seen from distant lights. */
struct pt_shadows {
    struct pt_texture *maps;
    float (*to_clip)[16]; /* one to a map */
    uint64_t moves;       /* of the cast, when they were drawn */
};

/* All are of one view's size. */
struct pt_render_targets {
    struct pt_texture *samples, *depth, *overlay; /* multisampled */
    struct pt_texture *surfaces[PT_RENDER_LAYERS], *occlusion[PT_RENDER_LAYERS];
    /* Depths: that of render/classify.frag; a copy, since no pass may read what it tests against;
     * and that of render/select.frag. */
    struct pt_texture *masks, *tested_masks, *stencil;
    /* The light, then the normal, then the albedo. Only texels of the layer are ever set. */
    struct pt_texture *shaded[PT_RENDER_LAYERS][PT_MATERIAL_OUTPUTS];
    /* Samples are marked with this count of the views, so that they need seldom be cleared. */
    int round;
};

struct pt_render {
    struct pt_list mesh, instances, overlays;
    struct pt_input volume, particles, diffuse, specular, backdrop;
    struct pt_camera camera;
    struct pt_sun sun;
    struct pt_occlusion_lights occlusion;
    struct pt_fog fog;
    struct pt_impostor impostor;
    float color[4], roughness, sky_color[4], ground_color[4], background[4], exposure,
        depth_range[2];
    bool cube, double_sided, profile;
    int space;

    int tile[2];               /* the size of a view */
    struct pt_instances balls; /* stands for "particles" */
    struct pt_cast cast;
    struct pt_framing framing;
    struct pt_vec3 toward_sun;
    struct pt_shadows sun_shadows, occlusion_shadows;
    struct pt_render_targets targets;
    struct pt_stopwatch watch;
    uint64_t drawn; /* the node's `changed` at the last picture */
};

/* cast.c: loads what has changed, settles the framing, and places the instances. */
bool pt_cast_prepare(struct pt_node *node, struct pt_error *err);
bool pt_cast_update(struct pt_node *node, struct pt_error *err);
/* What render/mesh.frag calls the actor's material: one more than its index. */
int pt_cast_material_number(const struct pt_cast *cast, const struct pt_actor *actor);

/* views.c: one view, or the faces of a cube, or the cells of an impostor sheet, along rows. */
bool pt_views_prepare(struct pt_node *node, struct pt_error *err);
int pt_view_count(const struct pt_node *node);
struct pt_shot pt_render_shot(const struct pt_node *node, int index);
/* The distances that 0 and 1 of the depth port stand for. */
struct pt_vec2 pt_depth_range(const struct pt_node *node, const struct pt_view *view);

/* shadows.c: aims the sun, and redraws the maps that are out of date. */
bool pt_shadows_prepare(struct pt_node *node, struct pt_error *err);
bool pt_shadows_update(struct pt_node *node, struct pt_error *err);
/* Sums the lights that the easel's layer sees, and those that it faces, into the easel's target. */
bool pt_shadows_accumulate(struct pt_node *node, const struct pt_easel *easel,
                           struct pt_error *err);

/* picture.c: draws every view into the ports that are wanted. */
bool pt_render_picture(struct pt_node *node, struct pt_error *err);

#endif
