#include "render/shadows.h"

#include "render/targets.h"

enum { MAPS_PER_PASS = 32 }; /* as in render/occlusion.frag */

static const double MAX_OCCLUSION_TEXELS = 1 << 29; /* a gibibyte */

static bool sun_casts(const struct pt_node *node)
{
    const struct pt_render *render = node->state;
    return render->sun.on && render->sun.shadows && node->wanted[PT_RENDER_COLOR];
}

bool pt_shadows_prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const struct pt_occlusion_lights *lights = &render->occlusion;
    const float *toward = render->sun.direction;
    if (!pt_node_given(node, &render->sun))
        render->sun.on = !render->diffuse.node;
    if (pt_node_given(node, toward) && toward[0] == 0 && toward[1] == 0 && toward[2] == 0)
        return pt_refuse(err, pt_node_place(node, toward),
                         "the sun's direction is zero; point it toward the sun, such as [0, 1, 0] "
                         "for overhead");
    if (render->specular.node && !render->diffuse.node)
        return pt_refuse(err, render->specular.place,
                         "a \"specular\" cube needs a \"diffuse\" one; give that too");
    double texels = (double)lights->samples * lights->resolution * lights->resolution;
    if (lights->on)
        node->memory.kept += sizeof(uint16_t) * texels;
    if (sun_casts(node))
        node->memory.kept += sizeof(uint16_t) * pow(render->sun.resolution, 2);
    return !lights->on || texels <= MAX_OCCLUSION_TEXELS ||
           pt_refuse(err, pt_node_place(node, lights),
                     "the occlusion's shadow maps would hold %.0f texels, but the limit is %.0f; "
                     "lower \"samples\" or \"resolution\"",
                     texels, MAX_OCCLUSION_TEXELS);
}

/* The tightest view of the box from a light. */
static struct pt_view view_from(struct pt_vec3 toward, struct pt_box box)
{
    struct pt_vec3 centre = pt_box_centre(box);
    float reach = fmaxf(pt_length(pt_sub(box.high, box.low)), 1e-20F);
    struct pt_shot shot = {pt_add(centre, pt_scale(toward, reach)),
                           centre,
                           .up = {0, 1, 0},
                           .span = reach,
                           .aspect = 1,
                           .orthographic = true,
                           .near = 0.45F * reach,
                           .far = 1.55F * reach};
    struct pt_view loose = pt_view_of(shot);
    shot.span = 2 * pt_box_along(box, centre, loose.up).y + reach / 50;
    shot.aspect = (2 * pt_box_along(box, centre, loose.right).y + reach / 50) / shot.span;
    return pt_view_of(shot);
}

static bool make_maps(struct pt_node *node, struct pt_shadows *shadows, int count, int side,
                      struct pt_error *err)
{
    struct pt_texture_desc desc = {side, side, count, .format = PT_DEPTH16,
                                   .shape = PT_TEXTURE_ARRAY};
    return shadows->maps ||
           ((shadows->to_clip = pt_alloc(node->arena, count, sizeof *shadows->to_clip, err)) &&
            (shadows->maps = pt_texture_create(node->graph->gpu, node->arena, &desc, err)));
}

static bool draw_map(struct pt_node *node, struct pt_shadows *shadows, int index,
                     struct pt_vec3 toward, struct pt_error *err)
{
    const struct pt_render *render = node->state;
    const struct pt_draw_list *draw_list = &render->draw_list;
    const struct pt_view view = view_from(
        toward, pt_box_is_empty(draw_list->shading) ? render->framing.subject : draw_list->shading);
    for (int i = 0; i < 16; i++)
        shadows->to_clip[index][i] = view.world_to_clip[i];
    struct pt_pass pass = {
        .bindings = PT_BINDINGS(PT_ARRAY("to_clip", view.world_to_clip, 16)),
        .depth = shadows->maps,
        .layer = index,
    };
    bool ok = pt_targets_clear(node->graph->gpu, NULL, shadows->maps, index, err);
    for (int i = 0; ok && i < draw_list->item_count; i++) {
        const struct pt_draw_item *item = &draw_list->items[i];
        pass.cull = render->double_sided && !item->sealed ? PT_CULL_NONE : PT_CULL_COUNTERCLOCKWISE;
        ok = !item->casts_shadows || pt_draw_item_draw(item, node->graph->gpu, &pass, err);
    }
    return ok;
}

static struct pt_vec3 aim_sun(const struct pt_node *node)
{
    const struct pt_render *render = node->state;
    const float *given = render->sun.direction;
    if (pt_node_given(node, given))
        return pt_normalize(pt_vector(given));
    struct pt_view view =
        pt_view_of(pt_camera_shot(node, &render->camera, render->framing.subject, 0));
    struct pt_vec3 level_back = pt_cross(view.right, (struct pt_vec3){0, 1, 0});
    struct pt_vec3 toward = pt_add(pt_scale(view.right, -0.62F), pt_scale(level_back, 0.5F));
    toward.y = 0.65F;
    return pt_normalize(toward);
}

static bool update_sun(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_shadows *shadows = &render->sun_shadows;
    struct pt_vec3 before = render->toward_sun;
    render->toward_sun = aim_sun(node);
    if (!sun_casts(node) || (shadows->maps && shadows->moves == render->draw_list.moves &&
                             pt_length(pt_sub(before, render->toward_sun)) == 0))
        return true;
    shadows->moves = render->draw_list.moves;
    return make_maps(node, shadows, 1, render->sun.resolution, err) &&
           draw_map(node, shadows, 0, render->toward_sun, err);
}

/* Points of a Fibonacci spiral, which covers the sphere evenly. */
static struct pt_vec3 spiral_direction(int index, int count)
{
    double y = 1 - (2.0 * index + 1) / count, turn = index * PT_PI * (3 - sqrt(5));
    double across = sqrt(1 - y * y);
    return (struct pt_vec3){(float)(across * cos(turn)), (float)y, (float)(across * sin(turn))};
}

bool pt_shadows_update(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_shadows *shadows = &render->occlusion_shadows;
    const int count = render->occlusion.samples;
    if (!update_sun(node, err))
        return false;
    if (!render->occlusion.on || (shadows->maps && shadows->moves == render->draw_list.moves))
        return true;
    shadows->moves = render->draw_list.moves;
    bool ok = make_maps(node, shadows, count, render->occlusion.resolution, err);
    for (int i = 0; ok && i < count; i++)
        ok = pt_progress(node->graph->monitor, "drawing shadow maps", (double)i / count, err) &&
             draw_map(node, shadows, i, spiral_direction(i, count), err);
    return ok;
}

bool pt_shadows_accumulate(struct pt_node *node, const struct pt_render_context *context,
                           struct pt_error *err)
{
    const struct pt_render *render = node->state;
    const struct pt_shadows *shadows = &render->occlusion_shadows;
    bool ok = true;
    for (int first = 0; ok && first < render->occlusion.samples; first += MAPS_PER_PASS) {
        int count = PT_MIN(MAPS_PER_PASS, render->occlusion.samples - first);
        const struct pt_pass pass = {
            .shader = "render/occlusion.frag",
            .bindings =
                PT_BINDINGS(PT_TEXTURE("maps", shadows->maps, PT_NEAREST),
                            PT_ARRAY("to_maps", shadows->to_clip[first], 16 * (size_t)count),
                            PT_SET("first", first), PT_SET("count", count)),
            .clear = first == 0,
            .blend = PT_BLEND_ADD,
        };
        ok = pt_render_pass(context, node, &pass, err);
    }
    return ok;
}
