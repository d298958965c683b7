#include "render/camera.h"

enum { ORBIT_SAMPLES = 72 };

static const double RADIANS = PT_PI / 180;
static const float MARGIN = 1.05F;
/* A narrower one stands so far off that floats lose the subject's depth. */
static const float LEAST_FIELD_OF_VIEW = 0.01F;

const struct pt_param pt_camera_params[] = {
    PT_FLOATS(struct pt_camera, position, .keyed = true, .absent = "far enough to see the subject",
              .min = -1e9, .max = 1e9,
              .help = "where it stands, in place of azimuth, elevation and span"),
    PT_FLOATS(struct pt_camera, target, .keyed = true, .absent = "the subject's centre",
              .min = -1e9, .max = 1e9, .help = "the point that it looks at"),
    PT_FLOAT(struct pt_camera, azimuth, .keyed = true, .def = "0", .min = -360, .max = 360,
             .unit = "degrees", .help = "its bearing from the target: 0 is +Z, and 90 is +X"),
    PT_FLOAT(struct pt_camera, elevation, .keyed = true, .def = "15", .min = -90, .max = 90,
             .unit = "degrees", .help = "how far it looks down"),
    PT_FLOAT(struct pt_camera, orbit, .fixed = PT_IS_RATE, .def = "0", .min = -100, .max = 100,
             .unit = "turns a second",
             .help = "about the vertical through the target; a loop has whole turns"),
    PT_FLOAT(struct pt_camera, field_of_view, .keyed = true, .def = "35", .min = 0, .max = 170,
             .unit = "degrees", .help = "from top to bottom; 0 is orthographic"),
    PT_FLOAT(struct pt_camera, span, .keyed = true, .absent = "enough for the subject", .min = 1e-9,
             .max = 1e9, .help = "the height that the image covers at the target"),
    PT_FLOAT(struct pt_camera, zoom, .keyed = true, .def = "1", .min = 0.001, .max = 1000,
             .help = "magnifies the picture"),
    {0},
};

static void multiply(const float a[16], const float b[16], float product[16])
{
    for (int i = 0; i < 16; i++) {
        double sum = 0;
        for (int k = 0; k < 4; k++)
            sum += (double)a[4 * k + i % 4] * b[i / 4 * 4 + k];
        product[i] = (float)sum;
    }
}

static void project(const struct pt_shot *shot, float matrix[16])
{
    float distance = pt_length(pt_sub(shot->target, shot->eye)), depth = shot->far - shot->near;
    float scale = (shot->orthographic ? 2 : 2 * distance) / shot->span;
    matrix[0] = scale / shot->aspect;
    matrix[5] = -scale;
    if (shot->orthographic) {
        matrix[10] = -2 / depth;
        matrix[14] = -(shot->far + shot->near) / depth;
        matrix[15] = 1;
    } else {
        matrix[10] = -(shot->far + shot->near) / depth;
        matrix[14] = -2 * shot->far * (shot->near / depth);
        matrix[11] = -1;
    }
}

struct pt_view pt_view_of(struct pt_shot shot)
{
    struct pt_view view = {shot, .forward = pt_normalize(pt_sub(shot.target, shot.eye))};
    struct pt_vec3 forward = view.forward, right = pt_cross(forward, pt_normalize(shot.up));
    if (pt_length(right) < 1e-6F)
        right = pt_cross(forward, fabsf(forward.y) > 0.5F ? (struct pt_vec3){0, 0, forward.y}
                                                          : (struct pt_vec3){0, 1, 0});
    view.right = pt_normalize(right);
    view.up = pt_cross(view.right, forward);
    const struct pt_vec3 rows[] = {view.right, view.up, pt_scale(forward, -1)};
    for (int i = 0; i < 3; i++) {
        view.world_to_view[i] = rows[i].x;
        view.world_to_view[4 + i] = rows[i].y;
        view.world_to_view[8 + i] = rows[i].z;
        view.world_to_view[12 + i] = -pt_dot(rows[i], shot.eye);
    }
    view.world_to_view[15] = 1;
    project(&shot, view.view_to_clip);
    multiply(view.view_to_clip, view.world_to_view, view.world_to_clip);
    return view;
}

bool pt_camera_prepare(struct pt_node *node, const struct pt_camera *camera, struct pt_error *err)
{
    if (camera->orbit != 0) {
        node->animated = true;
        node->settle = 0;
    }
    if (camera->field_of_view > 0 && camera->field_of_view < LEAST_FIELD_OF_VIEW)
        return pt_refuse(err, pt_node_place(node, &camera->field_of_view),
                         "a \"field_of_view\" under %g degrees is too narrow to draw; 0 gives an "
                         "orthographic view",
                         LEAST_FIELD_OF_VIEW);
    if (!pt_node_given(node, camera->position))
        return true;
    struct pt_place place = pt_node_place(node, camera->position);
    if (pt_node_given(node, &camera->azimuth) || pt_node_given(node, &camera->elevation) ||
        (camera->span > 0 && camera->field_of_view > 0))
        return pt_refuse(err, place,
                         "a camera with a \"position\" takes no \"azimuth\" or \"elevation\", and "
                         "a \"span\" only if it is orthographic; leave out one or the other");
    return !pt_node_given(node, camera->target) ||
           pt_length(pt_sub(pt_vector(camera->position), pt_vector(camera->target))) > 0 ||
           pt_refuse(err, place, "the camera stands on its \"target\"; move one of them");
}

bool pt_camera_needs_subject(const struct pt_node *node, const struct pt_camera *camera)
{
    return !pt_node_given(node, camera->target) ||
           !(camera->span > 0 ||
             (pt_node_given(node, camera->position) && camera->field_of_view > 0));
}

static struct pt_vec3 turned(struct pt_vec3 v, double turns)
{
    float c = (float)cos(2 * PT_PI * turns), s = (float)sin(2 * PT_PI * turns);
    return (struct pt_vec3){c * v.x + s * v.z, v.y, c * v.z - s * v.x};
}

/* The least span that shows each corner of the box from the direction `back`. `slope` is half the
 * height that is seen at a distance of 1. */
static float span_to_fit(const struct pt_shot *shot, struct pt_vec3 back, struct pt_vec3 up,
                         struct pt_box box, float slope)
{
    struct pt_vec3 right = pt_cross(up, back);
    float half = 0;
    for (int i = 0; i < 8; i++) {
        struct pt_vec3 corner = {i & 1 ? box.high.x : box.low.x, i & 2 ? box.high.y : box.low.y,
                                 i & 4 ? box.high.z : box.low.z};
        corner = pt_sub(corner, shot->target);
        float aside = fmaxf(fabsf(pt_dot(corner, up)), fabsf(pt_dot(corner, right)) / shot->aspect);
        half = fmaxf(half, MARGIN * aside + slope * pt_dot(corner, back));
    }
    return half > 0 ? 2 * half : 2;
}

/* The unit vector from the target to the camera, and the one that is up in the picture. */
static void orient(const struct pt_camera *camera, struct pt_vec3 to_eye, struct pt_vec3 *back,
                   struct pt_vec3 *up)
{
    bool placed = pt_length(to_eye) > 0;
    double azimuth = placed ? atan2f(to_eye.x, to_eye.z) : camera->azimuth * RADIANS;
    double elevation =
        placed ? atan2f(to_eye.y, hypotf(to_eye.x, to_eye.z)) : camera->elevation * RADIANS;
    float c = (float)cos(elevation), s = (float)sin(elevation);
    *back = turned((struct pt_vec3){0, s, c}, azimuth / (2 * PT_PI));
    *up = turned((struct pt_vec3){0, c, -s}, azimuth / (2 * PT_PI));
}

static double turns_made(const struct pt_node *node, const struct pt_camera *camera, int ahead)
{
    const struct pt_clock *clock = &node->graph->clock;
    int64_t steps = clock->step + ahead - clock->first_frame;
    if (clock->period)
        steps = (steps % clock->period + clock->period) % clock->period;
    return pt_node_loop_rate(node, camera->orbit) * (double)steps * clock->dt;
}

struct pt_shot pt_camera_shot(const struct pt_node *node, const struct pt_camera *camera,
                              struct pt_box subject, int steps_ahead)
{
    if (pt_box_is_empty(subject))
        subject = (struct pt_box){{-1, -1, -1}, {1, 1, 1}};
    struct pt_vec3 centre = pt_box_centre(subject), to_eye = {0};
    struct pt_shot shot = {
        .target = pt_node_given(node, camera->target) ? pt_vector(camera->target) : centre,
        .span = camera->span,
        .aspect = (float)node->size[0] / (float)node->size[1],
        .orthographic = camera->field_of_view == 0,
    };
    if (pt_node_given(node, camera->position))
        to_eye = pt_sub(pt_vector(camera->position), shot.target);
    struct pt_vec3 back, up;
    orient(camera, to_eye, &back, &up);
    float slope = (float)tan(camera->field_of_view * RADIANS / 2), distance = pt_length(to_eye);
    if (distance > 0 && !shot.orthographic)
        shot.span = 2 * slope * distance;
    const int fits = shot.span > 0 ? 0 : camera->orbit != 0 ? ORBIT_SAMPLES : 1;
    for (int i = 0; i < fits; i++)
        shot.span = fmaxf(shot.span, span_to_fit(&shot, turned(back, (double)i / fits),
                                                 turned(up, (double)i / fits), subject, slope));

    float reach = fmaxf(pt_length(pt_sub(subject.high, subject.low)), 1e-3F * shot.span);
    if (distance == 0)
        distance = shot.orthographic ? reach + pt_length(pt_sub(centre, shot.target))
                                     : shot.span / (2 * slope);
    double turns = turns_made(node, camera, steps_ahead);
    back = turned(back, turns);
    shot.up = turned(up, turns);
    shot.eye = pt_add(shot.target, pt_scale(back, distance));
    shot.span /= camera->zoom;
    float depth = pt_dot(pt_sub(shot.eye, centre), back);
    shot.far = fmaxf(depth, 0) + reach;
    shot.near = fmaxf(depth - reach, shot.orthographic ? 0 : 1e-3F * shot.far);
    return shot;
}
