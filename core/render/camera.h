/* The "camera" group of the nodes that draw a scene, and the matrices that it stands for. */
#ifndef PT_RENDER_CAMERA_H
#define PT_RENDER_CAMERA_H

#include "base/vector.h"
#include "graph/node.h"

/* For a PT_GROUP with `.fields = pt_camera_params`. It works whether it is on or off. */
struct pt_camera {
    bool on;
    float position[3], target[3];
    float azimuth, elevation, orbit; /* degrees, degrees, and turns a second */
    float field_of_view, span, zoom;
};

extern const struct pt_param pt_camera_params[];

/* Where a camera stands and what it takes in. */
struct pt_shot {
    struct pt_vec3 eye, target;
    struct pt_vec3 up; /* roughly; if it is along the line of sight, another is chosen */
    float span;        /* the height that the image covers at the target */
    float aspect;      /* width over height */
    bool orthographic;
    float near, far; /* distances along the line of sight; `near` is positive in perspective */
};

/* Matrices are column by column, as PT_ARRAY("name", matrix, 16) takes them. View space has +X to
 * the right, +Y up, and looks down -Z. In clip space the top of the picture is y = -1, which is
 * row 0, so a front face is clockwise there; z runs from -1 at `near` to 1 at `far`. */
struct pt_view {
    struct pt_shot shot;
    struct pt_vec3 right, up, forward; /* unit vectors in the world */
    float world_to_view[16], view_to_clip[16], world_to_clip[16];
};

struct pt_view pt_view_of(struct pt_shot shot);

/* Of what is seen at a depth of 1. */
static inline float pt_shot_half_height(const struct pt_shot *shot)
{
    return shot->span / 2 / (shot->orthographic ? 1 : pt_length(pt_sub(shot->target, shot->eye)));
}

/* Among a pass's bindings, fills the uniforms of render/view.glsl. */
// clang-format off
#define PT_VIEW(view, size)                                                                    \
    PT_ARRAY("view_to_clip", (view).world_to_clip, 16), PT_SET("view_size", (size)[0], (size)[1]), \
    PT_SET_VECTOR("view_eye", (view).shot.eye), PT_SET_VECTOR("view_right", (view).right),     \
    PT_SET_VECTOR("view_up", (view).up), PT_SET_VECTOR("view_forward", (view).forward),        \
    PT_SET("view_extent", pt_shot_half_height(&(view).shot) * (view).shot.aspect,              \
           pt_shot_half_height(&(view).shot)),                                                 \
    PT_SET("view_orthographic", (view).shot.orthographic), PT_SET("view_near", (view).shot.near)
// clang-format on

/* For `prepare`: refuses settings that contradict each other. An orbit makes the node animated,
 * and periodic in a loop; a node with state of its own sets `settle` afterwards. */
bool pt_camera_prepare(struct pt_node *node, const struct pt_camera *camera, struct pt_error *err);

/* False if the settings fix the shot, but for `near` and `far`, whatever the subject is. */
bool pt_camera_needs_subject(const struct pt_node *node, const struct pt_camera *camera);

/* The shot `steps_ahead` steps from now, for the node's size. What the settings leave open is
 * chosen so that `subject` is in the picture, all round an orbit; an empty box counts as the cube
 * from -1 to 1. `near` and `far` enclose it with room to spare. An orbit starts at frame 0. */
struct pt_shot pt_camera_shot(const struct pt_node *node, const struct pt_camera *camera,
                              struct pt_box subject, int steps_ahead);

#endif
