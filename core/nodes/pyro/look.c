/* From the gas to pictures, by ray marching. Light is worked out first, on a coarse grid of its
 * own. */
#include "nodes/pyro/pyro.h"

#include "graph/parts.h"

#include <stdio.h>

enum { LONGEST_LIGHT_SIDE = 96 };

static bool paint(struct pt_node *node, const struct pt_render_context *context,
                  struct pt_error *err);

double pt_pyro_look_prepare(struct pt_node *node)
{
    struct pt_pyro *pyro = node->state;
    const int *cells = pyro->resolution,
              factor =
                  pt_divide_up(PT_MAX(cells[0], PT_MAX(cells[1], cells[2])), LONGEST_LIGHT_SIDE);
    pyro->light.grid =
        pt_pyro_grid_of((int[]){pt_divide_up(cells[0], factor), pt_divide_up(cells[1], factor),
                                pt_divide_up(cells[2], factor)},
                        (float)factor);
    pyro->overlay.painter = (struct pt_painter){.node = node, .paint = paint};
    node->values[PT_PYRO_OVERLAY].overlay = &pyro->overlay;
    double bytes = 0;
    for (int port = 0; port <= PT_PYRO_MOTION; port++)
        bytes += (port == PT_PYRO_DEPTH ? 4 : 16) * node->wanted[port] * pt_node_texels(node);
    return bytes;
}

static const char *defines_for(const struct pt_node *node, const char *own, char text[64])
{
    snprintf(text, 64, "%s%s", own,
             pt_node_given(node, &((const struct pt_pyro *)node->state)->colors) ? " RAMP" : "");
    return text;
}

#define LOOK(pyro)                                                                          \
    PT_TEXTURE("gas", (pyro)->state.gas[(pyro)->gases - 1], PT_LINEAR),                     \
        PT_PYRO_GRID("gas_grid", (pyro)->grids[(pyro)->gases - 1]),                         \
        PT_TEXTURE("medium", (pyro)->light.medium, PT_LINEAR),                              \
        PT_TEXTURE("light", (pyro)->light.light, PT_LINEAR),                                \
        PT_TEXTURE("light_texels", (pyro)->light.light, PT_NEAREST),                        \
        PT_TEXTURE("ways_a", (pyro)->light.ways[0], PT_LINEAR),                             \
        PT_TEXTURE("ways_b", (pyro)->light.ways[1], PT_LINEAR),                             \
        PT_PYRO_GRID("light_grid", (pyro)->light.grid),                                     \
        PT_SET("scales", (pyro)->grids[(pyro)->gases - 1].scale, (pyro)->light.grid.scale), \
        PT_SET_VECTOR("toward", (pyro)->light.toward)

static bool need(struct pt_node *node, struct pt_texture **texture, struct pt_error *err)
{
    const struct pt_texture_desc desc =
        pt_pyro_grid_desc(&((const struct pt_pyro *)node->state)->light.grid);
    return *texture || (*texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err));
}

static bool shed_light(struct pt_node *node, struct pt_vec3 toward, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_pyro_light *light = &pyro->light;
    if (light->stamp == node->changed && pt_length(pt_sub(toward, light->toward)) == 0)
        return true;
    light->stamp = node->changed;
    light->toward = toward;
    return need(node, &light->medium, err) && need(node, &light->light, err) &&
           pt_pyro_run(node, &pyro->state, &light->grid,
                       (struct pt_pass){.shader = "pyro/medium.frag",
                                        .bindings = PT_BINDINGS(LOOK(pyro)),
                                        .targets = {light->medium}},
                       err) &&
           pt_pyro_run(node, &pyro->state, &light->grid,
                       (struct pt_pass){.shader = "pyro/light.frag",
                                        .bindings = PT_BINDINGS(LOOK(pyro)),
                                        .targets = {light->light}},
                       err);
}

static bool paint(struct pt_node *node, const struct pt_render_context *context,
                  struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_binding sun = {0}, bindings[PT_PYRO_BINDINGS];
    char defines[64];
    pt_binding_find(context->bindings[0], "light_direction", &sun);
    if (!shed_light(
            node,
            (struct pt_vec3){(float)sun.numbers[0], (float)sun.numbers[1], (float)sun.numbers[2]},
            err))
        return false;
    pt_pyro_bind(node, &pyro->state, PT_BINDINGS(LOOK(pyro)), bindings);
    return pt_render_pass(context, node,
                          &(struct pt_pass){.shader = "pyro/color.frag",
                                            .vertex = "pyro/nearest.vert",
                                            .count = 3,
                                            .defines = defines_for(node, "OVERLAY", defines),
                                            .bindings = bindings,
                                            .blend = PT_BLEND_OVER},
                          err);
}

static bool march(struct pt_node *node, const struct pt_view *view, struct pt_pass pass,
                  struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    struct pt_binding bindings[PT_PYRO_BINDINGS];
    char defines[64];
    const float reach = pt_length(pt_sub(pyro->subject.high, pyro->subject.low)) / 2,
                middle =
                    pt_dot(pt_sub(pt_box_centre(pyro->subject), view->shot.eye), view->forward);
    pt_pyro_bind(node, &pyro->state,
                 PT_BINDINGS(LOOK(pyro), PT_VIEW(*view, node->size),
                             PT_SET("depth_range", middle - reach, middle + reach),
                             PT_SET("step_seconds", node->graph->clock.dt)),
                 bindings);
    pass.bindings = bindings;
    pass.defines = defines_for(node, pass.defines ? pass.defines : "", defines);
    return pass.targets[0] &&
           pt_run_in_bands(node, &pass, 20.0 * pyro->grids[pyro->gases - 1].cells[1], err);
}

static bool draw_six_ways(struct pt_node *node, const struct pt_view *view, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_pyro_light *light = &pyro->light;
    struct pt_pass pass = {.shader = "pyro/six_way.frag"};
    if (pyro->six_way_stamp == node->changed)
        return true;
    pyro->six_way_stamp = node->changed;
    return need(node, &light->ways[0], err) && need(node, &light->ways[1], err) &&
           pt_pyro_run(
               node, &pyro->state, &light->grid,
               (struct pt_pass){.shader = "pyro/ways.frag",
                                .bindings = PT_BINDINGS(LOOK(pyro), PT_VIEW(*view, node->size)),
                                .targets = {light->ways[0], light->ways[1]}},
               err) &&
           (pass.targets[0] = pt_node_image(node, PT_PYRO_MAP_A, 4, PT_IMAGE_DATA, err)) &&
           (pass.targets[1] = pt_node_image(node, PT_PYRO_MAP_B, 4, PT_IMAGE_DATA, err)) &&
           march(node, view, pass, err);
}

bool pt_pyro_draw(struct pt_node *node, int port, struct pt_error *err)
{
    static const struct {
        const char *shader, *defines;
        int channels;
        enum pt_image_kind kind;
    } forms[] = {
        [PT_PYRO_COLOR] = {.shader = "pyro/color.frag", .channels = 4, .kind = PT_IMAGE_LIGHT},
        [PT_PYRO_EMISSION] = {.shader = "pyro/color.frag",
                              .defines = "EMISSION",
                              .channels = 3,
                              .kind = PT_IMAGE_LIGHT},
        [PT_PYRO_NORMAL] = {.shader = "pyro/surface.frag",
                            .defines = "NORMAL",
                            .channels = 3,
                            .kind = PT_IMAGE_NORMAL},
        [PT_PYRO_DEPTH] = {.shader = "pyro/surface.frag",
                           .defines = "DEPTH",
                           .channels = 1,
                           .kind = PT_IMAGE_DATA},
        [PT_PYRO_MOTION] = {.shader = "pyro/surface.frag",
                            .defines = "MOTION",
                            .channels = 3,
                            .kind = PT_IMAGE_MOTION},
    };
    struct pt_pyro *pyro = node->state;
    const struct pt_view view = pt_pyro_view(node);
    const float *light = pyro->light_direction;
    if (!shed_light(
            node,
            pt_normalize(pt_add(pt_add(pt_scale(view.right, light[0]), pt_scale(view.up, light[1])),
                                pt_scale(view.forward, -light[2]))),
            err))
        return false;
    if (port == PT_PYRO_MAP_A || port == PT_PYRO_MAP_B)
        return draw_six_ways(node, &view, err);
    struct pt_image *motion = &node->values[PT_PYRO_MOTION].image;
    /* Gas is seldom near its limit, so half of that leaves finer steps. */
    if (motion->reach == 0)
        motion->reach = (float)(0.5 * pyro->max_speed * pyro->height * node->graph->clock.dt /
                                (view.shot.span * view.shot.aspect));
    motion->measured = true;
    return march(node, &view,
                 (struct pt_pass){.shader = forms[port].shader,
                                  .defines = forms[port].defines,
                                  .targets = {pt_node_image(node, port, forms[port].channels,
                                                            forms[port].kind, err)}},
                 err);
}
