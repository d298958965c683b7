/* Impostor sheets are laid out after Brucks, "Octahedral Impostors" (2018). */
#include "render/views.h"

#include "base/limits.h"

enum { CUBE_FACES = 6, MAX_VIEW_SIDE = 4096 }; /* a square view of that side takes 2 GiB */

/* So that a texel of margin is left around an impostor's bounding sphere. */
static const float MARGIN_TEXELS = 2;

bool pt_views_prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const struct pt_impostor *impostor = &render->impostor;
    if (render->cube && impostor->on)
        return pt_refuse(err, pt_node_place(node, &render->cube),
                         "a render is a \"cube\" or an \"impostor\" sheet; leave out one of them");
    if (render->cube && node->size[1] > PT_MAX_IMAGE_SIDE / CUBE_FACES)
        return pt_refuse(err, pt_node_place(node, &render->cube),
                         "a cube's faces are at most %d texels high; lower the size",
                         PT_MAX_IMAGE_SIDE / CUBE_FACES);
    if (impostor->on && pt_node_given(node, render->camera.position))
        return pt_refuse(err, pt_node_place(node, render->camera.position),
                         "an impostor is seen from all around; leave out \"position\"");
    if (render->cube)
        node->size[0] = CUBE_FACES * node->size[1];
    for (int i = 0; i < 2; i++) {
        int cells = impostor->on ? impostor->grid[i] : render->cube && i == 0 ? CUBE_FACES : 1;
        if (node->size[i] % cells)
            return pt_refuse(err, pt_node_place(node, impostor->grid),
                             "%d texels cannot be shared evenly among %d views; make the size a "
                             "multiple of the \"grid\", such as %d",
                             node->size[i], cells, pt_divide_up(node->size[i], cells) * cells);
        render->tile[i] = node->size[i] / cells;
    }
    if (render->tile[0] * render->tile[1] > MAX_VIEW_SIDE * MAX_VIEW_SIDE)
        return pt_refuse(
            err, node->place,
            "a view of %d by %d is too large; lower the size to at most as many texels as %d by %d",
            render->tile[0], render->tile[1], MAX_VIEW_SIDE, MAX_VIEW_SIDE);
    if (pt_node_given(node, render->depth_range) &&
        render->depth_range[0] == render->depth_range[1])
        return pt_refuse(err, pt_node_place(node, render->depth_range),
                         "\"depth_range\" needs two different distances, such as [1, 10]");
    return pt_camera_prepare(node, &render->camera, err);
}

int pt_view_count(const struct pt_node *node)
{
    const struct pt_render *render = node->state;
    return node->size[0] / render->tile[0] * (node->size[1] / render->tile[1]);
}

/* A cube's faces are mirror images of what a camera would see. */
static struct pt_shot cube_face(struct pt_vec3 eye, float distance, int face)
{
    static const struct pt_vec3 ways[] = {{1, 0, 0},  {-1, 0, 0}, {0, 1, 0},
                                          {0, -1, 0}, {0, 0, 1},  {0, 0, -1}};
    struct pt_vec3 way = ways[face];
    return (struct pt_shot){eye, pt_add(eye, pt_scale(way, distance)),
                            .up = {0, 1 - fabsf(way.y), -way.y}, .span = 2 * distance,
                            .aspect = -1};
}

/* The unit vector from the subject to the camera. */
static struct pt_vec3 cell_direction(const struct pt_render *render, int index)
{
    const int *grid = render->impostor.grid, column = index % grid[0], row = index / grid[0];
    if (render->impostor.layout == PT_RING) {
        double turn =
            2 * PT_PI * (render->camera.azimuth / 360.0 + index / (double)(grid[0] * grid[1]));
        double rise = render->camera.elevation * PT_PI / 180;
        return (struct pt_vec3){(float)(cos(rise) * sin(turn)), (float)sin(rise),
                                (float)(cos(rise) * cos(turn))};
    }
    float u = grid[0] > 1 ? (float)(2 * column) / (float)(grid[0] - 1) - 1 : 0;
    float v = grid[1] > 1 ? (float)(2 * row) / (float)(grid[1] - 1) - 1 : 0;
    bool half = render->impostor.layout == PT_HEMISPHERE;
    float x = half ? (u - v) / 2 : u, z = half ? (u + v) / 2 : v, y = 1 - fabsf(x) - fabsf(z);
    float fold = fmaxf(-y, 0);
    return pt_normalize((struct pt_vec3){x - copysignf(fold, x), y, z - copysignf(fold, z)});
}

static struct pt_shot impostor_cell(const struct pt_render *render, struct pt_vec3 target,
                                    int index)
{
    const struct pt_framing *framing = &render->framing;
    float radius = framing->radius + pt_length(pt_sub(target, pt_box_centre(framing->subject)));
    float side = (float)PT_MIN(render->tile[0], render->tile[1]), rows = (float)render->tile[1];
    float fitted = 2 * radius * rows / fmaxf(side - MARGIN_TEXELS, 1);
    return (struct pt_shot){
        .eye = pt_add(target, pt_scale(cell_direction(render, index), 2 * radius)),
        .target = target,
        .up = {0, 1, 0},
        .span = (render->camera.span > 0 ? render->camera.span : fitted) / render->camera.zoom,
        .aspect = (float)render->tile[0] / rows,
        .orthographic = true,
    };
}

struct pt_shot pt_render_shot(const struct pt_node *node, int index)
{
    const struct pt_render *render = node->state;
    const struct pt_box subject = render->framing.subject,
                        all = pt_box_join(subject, render->draw_list.box);
    struct pt_shot shot = pt_camera_shot(node, &render->camera, subject, 0);
    float reach = fmaxf(pt_length(pt_sub(all.high, all.low)), render->framing.radius);
    bool placed = pt_node_given(node, render->camera.position);
    if (render->cube)
        shot = cube_face(placed ? shot.eye : shot.target, reach, index);
    else if (render->impostor.on)
        shot = impostor_cell(render, shot.target, index);

    /* The framing holds still, but nothing that has moved since may be clipped. */
    struct pt_vec2 along = pt_box_along(all, shot.eye, pt_normalize(pt_sub(shot.target, shot.eye)));
    shot.far = fmaxf(along.y, 0) + reach / 4;
    shot.near = along.x - reach / 4;
    if (!shot.orthographic || placed)
        shot.near = fmaxf(shot.near, shot.orthographic ? 0 : 1e-3F * shot.far);
    return shot;
}

struct pt_vec2 pt_depth_range(const struct pt_node *node, const struct pt_view *view)
{
    const struct pt_render *render = node->state;
    if (pt_node_given(node, render->depth_range))
        return (struct pt_vec2){render->depth_range[0], render->depth_range[1]};
    struct pt_vec3 to_centre = pt_sub(pt_box_centre(render->framing.subject), view->shot.eye);
    float middle = render->cube ? pt_length(to_centre) : fmaxf(pt_dot(to_centre, view->forward), 0);
    return (struct pt_vec2){fmaxf(middle - render->framing.radius, 0),
                            middle + render->framing.radius};
}
