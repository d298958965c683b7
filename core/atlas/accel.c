#include "atlas/accel.h"

#include "atlas/atlas.h"
#include "atlas/forest.h"
#include "base/limits.h"

#include <stdlib.h>

/* A ray starts above its triangle by this share of the coordinates that it leaves along, which is
 * 128 of a float's steps; and by 4 steps of the others. */
static const float rounding_along = 0x1p-17F, rounding_across = 0x1p-22F;

/* Surfaces that were meant to coincide are as far apart as their file's digits leave them. That is
 * taken to be this share of the smaller triangles, and at most this share of the whole. */
static const float slack_of_triangles = 2e-3F, most_slack = 1.5e-5F;

struct casters {
    struct pt_caster *items; /* those of the first view come first */
    uint32_t count, own_count;
    uint32_t *of_instance; /* plus one; 0 if it draws nothing */
    struct pt_caster *chosen;
};

static bool list_casters(struct pt_arena *arena, const struct pt_accel_desc *desc,
                         struct casters *casters, struct pt_error *err)
{
    *casters = (struct casters){
        .of_instance = PT_NEW(arena, uint32_t, desc->views->scene->instance_count, err)};
    for (int v = 0; casters->of_instance && v < desc->view_count; v++) {
        const struct pt_instanced_view *view = &desc->views[v];
        for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
             piece++) {
            if (!PT_RESERVE(arena, casters->items, casters->count + 1, err))
                return false;
            if (piece == view->pieces || piece[-1].instance != piece->instance)
                casters->items[casters->count++] = (struct pt_caster){.view = v, .pieces = piece};
            casters->items[casters->count - 1].piece_count++;
            casters->items[casters->count - 1].triangle_count += piece->triangle_count;
            if (v == 0)
                casters->of_instance[piece->instance] = casters->own_count = casters->count;
        }
    }
    return casters->of_instance &&
           (casters->chosen = PT_NEW(arena, struct pt_caster, casters->count, err));
}

/* Puts those of a set in `chosen`, and counts them. `numbers`, unless NULL, gets theirs. */
static uint32_t choose(const struct casters *casters, const struct pt_caster_sets *sets,
                       uint32_t set, uint32_t *numbers)
{
    uint32_t count = 0;
    const uint32_t own = sets ? sets->starts[set + 1] - sets->starts[set] : casters->own_count;
    for (uint32_t i = 0; i < own + casters->count - casters->own_count; i++) {
        const uint32_t instance = sets && i < own ? sets->instances[sets->starts[set] + i] : 0;
        const uint32_t number = i >= own ? i - own + casters->own_count + 1
                                : sets   ? casters->of_instance[instance]
                                         : i + 1;
        if (!number || number > casters->count)
            continue;
        if (numbers)
            numbers[count] = number - 1;
        casters->chosen[count] = casters->items[number - 1];
        casters->chosen[count++].receives = i < own && (!sets || sets->set_of[instance] == set);
    }
    return count;
}

static void drawn_corners(const struct pt_accel *accel, const struct pt_caster *caster,
                          uint32_t number, struct pt_vec3 corners[3])
{
    const struct pt_vec3 shift = pt_caster_shift(accel, caster);
    pt_piece_corners(&accel->desc.views[caster->view], caster->pieces,
                     caster->pieces->first_triangle + number, corners);
    for (int k = 0; k < 3; k++)
        corners[k] = pt_accel_point(accel, pt_add(corners[k], shift));
}

struct pt_vec3 *pt_accel_corners(struct pt_arena *arena, const struct pt_accel *accel,
                                 size_t *count, struct pt_error *err)
{
    struct casters casters;
    if (!list_casters(arena, &accel->desc, &casters, err))
        return NULL;
    const struct pt_caster *end = casters.chosen + choose(&casters, accel->desc.sets, 0, NULL);
    *count = 0;
    for (const struct pt_caster *at = casters.chosen; at < end; at++)
        *count += at->triangle_count;
    struct pt_vec3 *corners = PT_NEW(arena, struct pt_vec3, 3 * *count, err), *next = corners;
    for (const struct pt_caster *at = casters.chosen; corners && at < end; at++)
        for (uint32_t t = 0; t < at->triangle_count; t++, next += 3)
            drawn_corners(accel, at, t, next);
    return corners;
}

/* Along each axis, the largest coordinate that a triangle has in the mesh or in ray space. */
static struct pt_vec3 magnitudes(const struct pt_accel *accel, const struct pt_vec3 corners[3])
{
    struct pt_box box = {0};
    for (int k = 0; k < 3; k++)
        box = pt_box_with(pt_box_with(box, pt_accel_point(accel, corners[k])),
                          pt_scale(corners[k], accel->scale));
    return pt_box_with(box, pt_scale(box.low, -1)).high;
}

float pt_accel_shared_offset(const struct pt_accel *accel, const struct pt_piece *piece,
                             uint32_t triangle)
{
    struct pt_vec3 corners[3];
    pt_piece_corners(accel->desc.views, piece, triangle, corners);
    const struct pt_vec3 most = magnitudes(accel, corners);
    const float offset = rounding_along * PT_MAX(PT_MAX(most.x, most.y), most.z);
    return PT_MAX(offset, accel->least_offset);
}

static int by_size(const void *first, const void *second)
{
    const float a = *(const float *)first, b = *(const float *)second;
    return (a > b) - (a < b);
}

static float find_slack(const struct pt_accel *accel)
{
    enum { SAMPLES = 256 };
    const struct pt_instanced_view *view = accel->desc.views;
    float sizes[SAMPLES];
    for (uint64_t i = 0; i < SAMPLES; i++) {
        const uint32_t drawn = (uint32_t)(i * view->drawn_count / SAMPLES);
        const struct pt_piece *piece = pt_view_piece(view, drawn);
        sizes[i] = (float)sqrt(pt_piece_area(view, piece, pt_piece_triangle(piece, drawn)));
    }
    qsort(sizes, SAMPLES, sizeof *sizes, by_size);
    return fminf(slack_of_triangles * sizes[SAMPLES / 4] * accel->scale, most_slack);
}

static bool find_offsets(struct pt_arena *arena, struct pt_accel *accel, struct pt_error *err)
{
    const struct pt_mesh *mesh = &accel->desc.views->mesh;
    accel->least_offset = find_slack(accel);
    if (!(accel->starts = PT_NEW(arena, struct pt_ray_start, mesh->triangle_count, err)))
        return false;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *index = mesh->indices + 3 * t;
        const struct pt_vec3 at[] = {mesh->positions[index[0]], mesh->positions[index[1]],
                                     mesh->positions[index[2]]};
        const struct pt_vec3 most = magnitudes(accel, at),
                             face = pt_mesh_face_normal(mesh, (uint32_t)t);
        const float offset = rounding_along * (fabsf(face.x) * most.x + fabsf(face.y) * most.y +
                                               fabsf(face.z) * most.z) +
                             rounding_across * (most.x + most.y + most.z);
        accel->starts[t] =
            (struct pt_ray_start){PT_LEAF_FOLDED, PT_MAX(offset, accel->least_offset)};
    }
    return true;
}

/* The caster's own tree, which it shares with the first that has its mesh. */
static bool plant_caster(struct pt_forest *forest, const struct pt_caster *caster,
                         struct pt_tree *shared, struct pt_tree *tree, struct pt_error *err)
{
    const struct pt_accel *accel = forest->accel;
    const struct pt_piece_frame *frame = caster->pieces->frame;
    if (!frame)
        return pt_forest_add_triangles(forest, caster, 1, tree, err);
    if (shared->from_ray_space.rows[0][0] == 0 &&
        !pt_forest_add_triangles(forest, caster, 1, shared, err))
        return false;
    struct pt_transform to_ray_space = pt_transform_scaling(accel->scale);
    const struct pt_vec3 shift = pt_caster_shift(accel, caster);
    for (int axis = 0; axis < 3; axis++)
        to_ray_space.rows[axis][3] =
            ((double)pt_component(shift, axis) - pt_component(accel->centre, axis)) * accel->scale;
    to_ray_space = pt_transform_compose(&to_ray_space, &frame->points);
    const struct pt_transform back = pt_transform_inverse(&to_ray_space);
    *tree = (struct pt_tree){shared->root, pt_box_empty(),
                             pt_transform_compose(&shared->from_ray_space, &back)};
    for (uint32_t t = 0; !pt_box_is_empty(shared->bounds) && t < caster->triangle_count; t++) {
        struct pt_vec3 corners[3];
        drawn_corners(accel, caster, t, corners);
        for (int k = 0; k < 3; k++)
            tree->bounds = pt_box_with(tree->bounds, corners[k]);
    }
    return true;
}

/* One to a caster. */
static struct pt_tree *plant_casters(struct pt_forest *forest, const struct casters *casters,
                                     struct pt_error *err)
{
    struct pt_tree *trees = PT_NEW(forest->scratch, struct pt_tree, casters->count, err),
                   *shared = NULL;
    for (uint32_t i = 0; trees && i < casters->count; i++) {
        const struct pt_caster *caster = &casters->items[i];
        const struct pt_scene *scene = forest->accel->desc.views[caster->view].scene;
        if (i == 0 || caster[-1].view != caster->view)
            shared = PT_NEW(forest->scratch, struct pt_tree, scene->mesh_count, err);
        if (!shared ||
            !plant_caster(forest, caster, &shared[scene->instances[caster->pieces->instance].mesh],
                          &trees[i], err))
            return NULL;
    }
    return trees;
}

static bool plant(struct pt_forest *forest, const struct casters *casters, bool two_levels,
                  struct pt_error *err)
{
    struct pt_accel *accel = forest->accel;
    const struct pt_caster_sets *sets = accel->desc.sets;
    const struct pt_tree *trees = NULL;
    struct pt_tree *members = NULL, tree;
    uint32_t *numbers = NULL;
    if (two_levels && !((trees = plant_casters(forest, casters, err)) &&
                        (members = PT_NEW(forest->scratch, struct pt_tree, casters->count, err)) &&
                        (numbers = PT_NEW(forest->scratch, uint32_t, casters->count, err))))
        return false;
    for (uint32_t set = 0; set < (sets ? sets->count : 1); set++) {
        uint32_t count = choose(casters, sets, set, numbers), kept = 0;
        for (uint32_t i = 0; two_levels && i < count; i++)
            if (!pt_box_is_empty(trees[numbers[i]].bounds))
                members[kept++] = trees[numbers[i]];
        if (!(two_levels ? pt_forest_add_trees(forest, members, kept, &tree, err)
                         : pt_forest_add_triangles(forest, casters->chosen, count, &tree, err)))
            return false;
        accel->roots[set] = tree.root;
        accel->bounds = pt_box_join(accel->bounds, tree.bounds);
    }
    return true;
}

static bool build(struct pt_forest *forest, struct pt_gpu *gpu, struct pt_error *err)
{
    struct pt_accel *accel = forest->accel;
    const struct pt_accel_desc *desc = &accel->desc;
    const uint32_t set_count = desc->sets ? desc->sets->count : 1;
    struct casters casters;
    if (!list_casters(forest->scratch, desc, &casters, err))
        return false;
    double stored = 0, in_sets = 0;
    bool shared = false;
    for (int v = 0; v < desc->view_count; v++) {
        stored += desc->views[v].mesh.triangle_count;
        shared |= desc->views[v].shared;
    }
    for (uint32_t set = 0; set < set_count; set++)
        for (uint32_t i = choose(&casters, desc->sets, set, NULL); i-- > 0;)
            in_sets += casters.chosen[i].triangle_count;
    const bool two_levels = shared || in_sets - stored >= PT_LEAST_SHARED_TRIANGLES;
    const size_t most = PT_MIN((size_t)PT_MAX_TRIANGLES, pt_gpu_limits(gpu)->buffer_texels / 5);
    forest->triangles = two_levels ? stored : in_sets;
    if (forest->triangles > (double)most)
        return pt_fail(
            err, PT_BAD_INPUT,
            "the scene has %.0f triangles, but the limit on this device is %zu; simplify "
            "its meshes",
            forest->triangles, most);
    return (accel->roots = PT_NEW(forest->arena, uint32_t, set_count, err)) &&
           find_offsets(forest->arena, accel, err) &&
           (!desc->see_through ||
            pt_opacity_begin(forest->scratch, desc, pt_gpu_limits(gpu)->buffer_texels,
                             &forest->opacity, err)) &&
           plant(forest, &casters, two_levels, err) && pt_forest_upload(forest, gpu, err);
}

bool pt_accel_build(const struct pt_graph *graph, struct pt_arena *arena,
                    const struct pt_accel_desc *desc, struct pt_accel *accel, struct pt_error *err)
{
    const struct pt_box box = pt_view_bounds(desc->views, NULL);
    *accel = (struct pt_accel){.desc = *desc,
                               .centre = pt_box_centre(box),
                               .scale = 1 / pt_length(pt_sub(box.high, box.low)),
                               .bounds = pt_box_empty()};
    struct pt_arena scratch = {0};
    bool ok = build(
        &(struct pt_forest){
            .scratch = &scratch, .arena = arena, .accel = accel, .pool = graph->pool},
        graph->gpu, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_accel_look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_accel *accel = context;
    return pt_binding_find(PT_BINDINGS(PT_TEXTURE("nodes", accel->nodes, PT_NEAREST),
                                       PT_TEXTURE("leaves", accel->leaves, PT_NEAREST),
                                       PT_TEXTURE("instances", accel->instances, PT_NEAREST),
                                       PT_TEXTURE("opacities", accel->opacities, PT_NEAREST),
                                       PT_TEXTURE("alphas", accel->alphas, PT_NEAREST)),
                           name, found);
}
