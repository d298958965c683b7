#include "render/draw_list.h"

#include "geometry/ball.h"
#include "graph/particles.h"
#include "isosurface/marching_cubes.h"
#include "render/views.h"

#include <string.h>

enum { BALL_LEVELS = 3, FINEST_BALL_RINGS = 16 };
static const float DETAIL_RATIO = 3; /* between the sizes at which levels take over */

/* The entries of "instances", and then the plain "particles". NULL if that one is off. */
static struct pt_instances *set_at(struct pt_render *render, int index)
{
    struct pt_instances *sets = render->instances.items;
    struct pt_instances *set = index < render->instances.count ? &sets[index] : &render->balls;
    return set->on ? set : NULL;
}

static const struct pt_input *particles_of(const struct pt_render *render,
                                           const struct pt_instances *set)
{
    return set == &render->balls ? &render->particles : &set->particles;
}

bool pt_draw_list_prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_draw_list *draw_list = &render->draw_list;
    render->balls = (struct pt_instances){
        .on = render->particles.node != NULL, .scale = 1, .detail_size = 24, .shadows = true};
    int solids = render->mesh.count + (render->volume.node != NULL);
    size_t most = solids + ((size_t)render->instances.count + 1) * PT_MAX_DETAIL_LEVELS;
    if (!(draw_list->items = PT_NEW(node->arena, struct pt_draw_item, most, err)))
        return false;
    for (; draw_list->item_count < solids; draw_list->item_count++)
        draw_list->items[draw_list->item_count].casts_shadows = true;
    for (int i = 0; i <= render->instances.count; i++) {
        struct pt_instances *set = set_at(render, i);
        if (!set)
            continue;
        node->memory.scratch =
            fmax(node->memory.scratch, pt_particles_read_bytes(particles_of(render, set)));
        set->levels = draw_list->items + draw_list->item_count;
        set->level_count = set->meshes.count ? set->meshes.count : BALL_LEVELS;
        for (int level = 0; level < set->level_count; level++)
            draw_list->items[draw_list->item_count++] =
                (struct pt_draw_item){.instanced = true, .casts_shadows = set->shadows};
    }
    return draw_list->item_count || render->fog.on || render->overlays.count ||
           render->backdrop.node ||
           pt_refuse(err, node->place,
                     "there is nothing to draw; give a \"mesh\", a \"volume\" or \"particles\"");
}

/* Meshes far from the world's origin keep their precision, if nothing else is tied to it. */
static void choose_origin(struct pt_node *node)
{
    struct pt_render *render = node->state;
    const struct pt_input *meshes = render->mesh.items;
    bool movable = render->mesh.count && render->mesh.count == render->draw_list.item_count &&
                   !render->fog.on && !render->overlays.count &&
                   !pt_node_given(node, render->camera.position) &&
                   !pt_node_given(node, render->camera.target);
    for (int i = 0; i < render->mesh.count; i++)
        movable = movable && !meshes[i].value.scene->procedural;
    if (movable)
        memcpy(render->draw_list.origin, meshes->value.scene->origin,
               sizeof render->draw_list.origin);
}

static bool load(struct pt_node *node, struct pt_draw_item *item, const struct pt_scene *scene,
                 uint64_t stamp, struct pt_error *err)
{
    struct pt_draw_list *draw_list = &((struct pt_render *)node->state)->draw_list;
    item->painter = scene->procedural ? scene->procedural->painter : (struct pt_painter){0};
    if (item->stamp == stamp)
        return true;
    draw_list->moves += item->casts_shadows;
    bool ok = pt_draw_item_load(item, node, scene, draw_list->origin, &draw_list->images, err);
    item->stamp = stamp;
    return ok;
}

static bool load_input(struct pt_node *node, struct pt_draw_item *item,
                       const struct pt_input *input, struct pt_error *err)
{
    const struct pt_scene *scene = input->value.scene;
    bool direct = scene->procedural && scene->procedural->painter.node == input->node;
    return load(node, item, scene, direct ? scene->procedural->scene_stamp : input->stamp, err);
}

static bool load_volume(struct pt_node *node, struct pt_draw_item *item, struct pt_error *err)
{
    struct pt_render *render = node->state;
    if (item->stamp == render->volume.stamp)
        return true;
    pt_free(render->draw_list.extracted);
    struct pt_arena *memory = render->draw_list.extracted = pt_arena_child(node->arena, err);
    struct pt_marching_options options = {true, PT_USUAL_SLAB_BYTES, node->graph->monitor};
    struct pt_mesh mesh;
    return memory &&
           (pt_marching_cubes(memory, render->volume.value.volume, &options, &mesh, err) ||
            pt_locate(err, render->volume.place)) &&
           load(node, item, pt_scene_of_mesh(&(struct pt_lone_scene){0}, &mesh),
                render->volume.stamp, err);
}

static bool load_levels(struct pt_node *node, struct pt_instances *set, struct pt_error *err)
{
    const struct pt_input *meshes = set->meshes.items;
    bool ok = true;
    for (int i = 0; ok && i < set->level_count; i++) {
        struct pt_mesh ball;
        if (set->meshes.count)
            ok = load_input(node, &set->levels[i], &meshes[i], err);
        else if (!set->levels[i].stamp)
            ok = pt_ball_mesh(node->arena, FINEST_BALL_RINGS >> i, &ball, err) &&
                 load(node, &set->levels[i], pt_scene_of_mesh(&(struct pt_lone_scene){0}, &ball), 1,
                      err);
    }
    return ok;
}

static struct pt_box grown(struct pt_box box, float by)
{
    const struct pt_vec3 margin = {by, by, by};
    return (struct pt_box){pt_sub(box.low, margin), pt_add(box.high, margin)};
}

/* One frame's living particles of a set. */
struct population {
    struct pt_particle *living;
    size_t count;
    float reach; /* of an instance, beside its particle's radius */
    struct pt_box subject;
};

static bool read_population(struct pt_node *node, struct pt_arena *scratch,
                            struct pt_instances *set, struct population *population,
                            struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_draw_list *draw_list = &render->draw_list;
    const struct pt_input *input = particles_of(render, set);
    const struct pt_particles *particles = input->value.particles;
    if (!load_levels(node, set, err) ||
        !pt_particles_read(scratch, particles, &population->living, &population->count, err))
        return false;
    population->reach = set->scale * pt_draw_item_reach(set->levels, (struct pt_vec3){0});
    struct pt_box box = pt_box_empty();
    float largest = 0;
    for (size_t i = 0; i < population->count; i++) {
        box = pt_box_with(box, population->living[i].position);
        largest = fmaxf(largest, population->living[i].radius * population->reach);
    }
    draw_list->box = pt_box_join(draw_list->box, grown(box, largest));
    if (set->shadows) {
        draw_list->shading = pt_box_join(draw_list->shading, grown(box, largest));
        draw_list->moves++;
    }
    if (render->framing.settled)
        return true;
    if (!pt_particles_subject(particles, &box, err))
        return false;
    population->subject = grown(box, largest);
    return true;
}

/* The same for all the views of a picture, so that a cube has no seams. */
static int level_for(const struct pt_instances *set, const struct pt_shot *shot, int rows,
                     struct pt_vec3 position, float diameter)
{
    float span = shot->span;
    if (!shot->orthographic)
        span *= pt_length(pt_sub(position, shot->eye)) / pt_length(pt_sub(shot->target, shot->eye));
    float least = set->detail_size * span / (float)rows;
    int level = 0;
    for (; level + 1 < set->level_count && diameter < least; level++)
        least /= DETAIL_RATIO;
    return level;
}

static bool place_population(struct pt_node *node, struct pt_arena *scratch,
                             struct pt_instances *set, const struct population *population,
                             struct pt_error *err)
{
    const struct pt_render *render = node->state;
    const struct pt_shot shot = pt_render_shot(node, 0);
    struct pt_placement *placements = PT_NEW(scratch, struct pt_placement, population->count, err);
    bool ok = placements;
    for (int level = 0; ok && level < set->level_count; level++) {
        int count = 0;
        for (const struct pt_particle *p = population->living;
             p < population->living + population->count; p++) {
            if (level_for(set, &shot, render->tile[1], p->position,
                          2 * p->radius * population->reach) != level)
                continue;
            struct pt_vec3 heading = pt_normalize(p->velocity);
            placements[count++] = (struct pt_placement){
                p->position, p->radius * set->scale,
                pt_dot(heading, heading) > 0 ? heading : (struct pt_vec3){0, 0, 1}};
        }
        ok = pt_draw_item_place(&set->levels[level], node, placements, count, err);
    }
    return ok;
}

int pt_draw_list_material_number(const struct pt_draw_list *draw_list,
                                 const struct pt_draw_item *item)
{
    for (int i = 0; i < draw_list->material_count; i++)
        if (draw_list->materials[i].node == item->painter.node)
            return i + 1;
    return 0;
}

static bool list_materials(struct pt_node *node, struct pt_error *err)
{
    struct pt_draw_list *draw_list = &((struct pt_render *)node->state)->draw_list;
    draw_list->material_count = 0;
    for (int i = 0; i < draw_list->item_count; i++) {
        if (pt_draw_list_material_number(draw_list, &draw_list->items[i]))
            continue;
        if (draw_list->material_count == PT_MAX_MATERIALS)
            return pt_refuse(err, node->place,
                             "a render takes at most %d materials; merge some of the meshes",
                             PT_MAX_MATERIALS);
        draw_list->materials[draw_list->material_count++] = draw_list->items[i].painter;
    }
    return true;
}

static bool load_solids(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_draw_list *draw_list = &render->draw_list;
    const struct pt_input *meshes = render->mesh.items, *overlays = render->overlays.items;
    draw_list->shading = pt_box_empty();
    for (int i = 0; i < draw_list->item_count && !draw_list->items[i].instanced; i++) {
        if (!(i < render->mesh.count ? load_input(node, &draw_list->items[i], &meshes[i], err)
                                     : load_volume(node, &draw_list->items[i], err)))
            return false;
        draw_list->shading = pt_box_join(draw_list->shading, draw_list->items[i].box);
    }
    draw_list->box = draw_list->shading;
    if (render->fog.on)
        draw_list->box = pt_box_join(draw_list->box, render->fog.input.value.volume->box);
    for (int i = 0; i < render->overlays.count; i++)
        draw_list->box = pt_box_join(draw_list->box, overlays[i].value.overlay->bounds);
    return true;
}

static void settle_framing(struct pt_render *render, struct pt_box subject)
{
    bool only_meshes = !render->fog.on && !render->overlays.count;
    if (pt_box_is_empty(subject))
        subject = (struct pt_box){{-1, -1, -1}, {1, 1, 1}};
    float radius = 0;
    for (int i = 0; i < render->draw_list.item_count; i++) {
        only_meshes = only_meshes && !render->draw_list.items[i].instanced;
        radius =
            fmaxf(radius, pt_draw_item_reach(&render->draw_list.items[i], pt_box_centre(subject)));
    }
    if (!only_meshes || radius == 0)
        radius = pt_length(pt_sub(subject.high, subject.low)) / 2;
    render->framing = (struct pt_framing){true, subject, radius > 0 ? radius : 1};
}

static bool update(struct pt_node *node, struct pt_arena *scratch, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const int set_count = render->instances.count + 1;
    if (!render->framing.settled)
        choose_origin(node);
    struct population *populations = PT_NEW(scratch, struct population, set_count, err);
    if (!populations || !load_solids(node, err))
        return false;
    struct pt_box subject = render->draw_list.box;
    for (int i = 0; i < set_count; i++) {
        populations[i].subject = pt_box_empty();
        if (set_at(render, i) &&
            !read_population(node, scratch, set_at(render, i), &populations[i], err))
            return false;
        subject = pt_box_join(subject, populations[i].subject);
    }
    if (!render->framing.settled)
        settle_framing(render, subject);
    for (int i = 0; i < set_count; i++)
        if (set_at(render, i) &&
            !place_population(node, scratch, set_at(render, i), &populations[i], err))
            return false;
    return list_materials(node, err);
}

bool pt_draw_list_update(struct pt_node *node, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = update(node, &scratch, err);
    pt_arena_clear(&scratch);
    return ok;
}
