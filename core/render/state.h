/* The state of a `render` node. Materials and overlays need only context.h. */
#ifndef PT_RENDER_STATE_H
#define PT_RENDER_STATE_H

#include "graph/stopwatch.h"
#include "graph/volume.h"
#include "render/camera.h"
#include "render/draw_item.h"
#include "shadows/dome.h"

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

    struct pt_draw_item *levels;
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
struct pt_draw_list {
    struct pt_draw_item *items;
    int item_count;
    struct pt_painter materials[PT_MAX_MATERIALS]; /* that without a node is the plain one */
    int material_count;
    struct pt_decoded_images images;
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

struct pt_sun_shadow {
    struct pt_texture *map;
    struct pt_view view;
    uint64_t moves; /* of the draw list, when it was drawn */
};

enum { PT_SHADED_LIGHT, PT_SHADED_NORMAL, PT_SHADED_ALBEDO, PT_MATERIAL_OUTPUTS };

/* All are of one view's size. */
struct pt_render_targets {
    struct pt_texture *samples, *depth, *overlay; /* multisampled */
    struct pt_texture *surfaces[PT_RENDER_LAYERS], *occlusion[PT_RENDER_LAYERS];
    /* Depths: that of render/classify.frag; a copy, since no pass may read what it tests against;
     * and that of render/select.frag. */
    struct pt_texture *masks, *tested_masks, *stencil;
    /* Only texels of the layer are ever set. */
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
    struct pt_draw_list draw_list;
    struct pt_framing framing;
    struct pt_vec3 toward_sun;
    struct pt_sun_shadow sun_shadow;
    struct pt_dome dome;
    uint64_t dome_moves; /* of the draw list, when its maps were drawn */
    struct pt_render_targets targets;
    struct pt_stopwatch watch;
    uint64_t drawn; /* the node's `changed` at the last picture */
};

#endif
