#include "render/shadows.h"

#include "render/targets.h"

/* In texels of a map. It is over half a diagonal, since a texel's normal is not its face's. */
static const float OCCLUSION_BIAS = 1.1F;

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

static struct pt_texture *make_maps(struct pt_node *node, int count, int side, struct pt_error *err)
{
    struct pt_texture_desc desc = {side, side, count, .format = PT_DEPTH16,
                                   .shape = PT_TEXTURE_ARRAY};
    return pt_texture_create(node->graph->gpu, node->arena, &desc, err);
}

static struct pt_box casters_of(const struct pt_render *render)
{
    struct pt_box box = render->draw_list.shading;
    return pt_box_is_empty(box) ? render->framing.subject : box;
}

/* `backs` is the winding of the faces that are turned from the light. */
static bool draw_map(struct pt_node *node, struct pt_texture *maps, int layer,
                     const float to_clip[16], enum pt_cull backs, struct pt_error *err)
{
    const struct pt_render *render = node->state;
    struct pt_pass pass = {
        .bindings = PT_BINDINGS(PT_ARRAY("to_clip", to_clip, 16)),
        .depth = maps,
        .layer = layer,
    };
    bool ok = pt_targets_clear(node->graph->gpu, NULL, maps, layer, err);
    for (int i = 0; ok && i < render->draw_list.item_count; i++) {
        const struct pt_draw_item *item = &render->draw_list.items[i];
        pass.cull = render->double_sided && !item->sealed ? PT_CULL_NONE : backs;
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
    struct pt_sun_shadow *shadow = &render->sun_shadow;
    struct pt_vec3 before = render->toward_sun;
    render->toward_sun = aim_sun(node);
    if (!sun_casts(node) || (shadow->map && shadow->moves == render->draw_list.moves &&
                             pt_length(pt_sub(before, render->toward_sun)) == 0))
        return true;
    shadow->moves = render->draw_list.moves;
    shadow->view = view_from(render->toward_sun, casters_of(render));
    return (shadow->map || (shadow->map = make_maps(node, 1, render->sun.resolution, err))) &&
           draw_map(node, shadow->map, 0, shadow->view.world_to_clip, PT_CULL_COUNTERCLOCKWISE,
                    err);
}

static bool draw_dome_map(void *context, const float to_clip[16], int layer, struct pt_error *err)
{
    struct pt_node *node = context;
    const struct pt_render *render = node->state;
    return draw_map(node, render->dome.maps, layer, to_clip, PT_CULL_CLOCKWISE, err);
}

static bool update_dome(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const int count = render->occlusion.samples;
    struct pt_texture *maps = render->dome.maps;
    if (!render->occlusion.on || (maps && render->dome_moves == render->draw_list.moves))
        return true;
    if (!maps && !(maps = make_maps(node, count, render->occlusion.resolution, err)))
        return false;
    render->dome_moves = render->draw_list.moves;
    render->dome = (struct pt_dome){.count = count,
                                    .receivers = casters_of(render),
                                    .casters = casters_of(render),
                                    .bias = OCCLUSION_BIAS,
                                    .maps = maps,
                                    .draw = draw_dome_map,
                                    .context = node};
    bool ok = true;
    for (int first = 0; ok && first < count; first += PT_DOME_GROUP)
        ok = pt_progress(node->graph->monitor, "drawing shadow maps", (double)first / count, err) &&
             pt_dome_draw(&render->dome, first, err);
    return ok;
}

bool pt_shadows_update(struct pt_node *node, struct pt_error *err)
{
    return update_sun(node, err) && update_dome(node, err);
}

bool pt_shadows_accumulate(struct pt_node *node, const struct pt_render_context *context,
                           struct pt_error *err)
{
    const struct pt_dome *dome = &((const struct pt_render *)node->state)->dome;
    bool ok = true;
    for (int first = 0; ok && first < dome->count; first += PT_DOME_GROUP) {
        const struct pt_dome_group group = pt_dome_group(dome, first);
        const struct pt_pass pass = {
            .shader = "render/occlusion.frag",
            .bindings = PT_BINDINGS(PT_DOME(dome, &group)),
            .clear = first == 0,
            .blend = PT_BLEND_ADD,
        };
        ok = pt_render_pass(context, node, &pass, err);
    }
    return ok;
}
