#include "scene/instanced.h"

#include "scene/flatten.h"

#include <string.h>

/* A transform is undone for rays, so it may not flatten one axis this much more than the others. */
static const double least_volume = 1e-3;

struct view_maker {
    struct pt_arena *arena, *scratch;
    const struct pt_scene *scene;
    struct pt_scene_layout layout;
    struct pt_scene stock; /* draws each shared mesh once, as it is stored */
    uint32_t *stock_of;    /* for each instance, one of the stock's */
    uint32_t *sharers;     /* for each mesh, how many instances share it */
};

static bool may_share(const struct view_maker *maker, uint32_t instance)
{
    const struct pt_instance *own = &maker->scene->instances[instance];
    double square = 0;
    for (int k = 0; k < 9; k++)
        square += own->world.rows[k / 3][k % 3] * own->world.rows[k / 3][k % 3];
    return !pt_layout_use(&maker->layout, instance).absent && !own->joints && !own->weights &&
           fabs(pt_transform_determinant(&own->world)) > least_volume * pow(square / 3, 1.5);
}

static bool is_shared(const struct view_maker *maker, uint32_t instance)
{
    return maker->sharers[maker->scene->instances[instance].mesh] > 1 && may_share(maker, instance);
}

static void count_sharers(const struct view_maker *maker, size_t least_saving)
{
    const struct pt_scene *scene = maker->scene;
    size_t saving = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_scene_mesh *mesh = &scene->meshes[scene->instances[i].mesh];
        const bool repeated = may_share(maker, i) && maker->sharers[scene->instances[i].mesh]++;
        for (uint32_t p = 0; repeated && p < mesh->primitive_count; p++)
            saving += mesh->primitives[p].mesh.triangle_count;
    }
    if (saving < least_saving)
        memset(maker->sharers, 0, scene->mesh_count * sizeof *maker->sharers);
}

static bool make_stock(struct view_maker *maker, struct pt_error *err)
{
    const struct pt_scene *scene = maker->scene;
    struct pt_scene *stock = &maker->stock;
    uint32_t *stocked = PT_NEW(maker->scratch, uint32_t, scene->mesh_count, err); /* plus one */
    *stock = *scene;
    if (!stocked || !pt_scene_own_instances(maker->scratch, stock, err))
        return false;
    stock->instance_count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        struct pt_instance own = scene->instances[i];
        const bool shared = is_shared(maker, i);
        maker->stock_of[i] =
            shared && stocked[own.mesh] ? stocked[own.mesh] - 1 : stock->instance_count;
        if (pt_layout_use(&maker->layout, i).absent || (shared && stocked[own.mesh]))
            continue;
        if (shared) {
            stocked[own.mesh] = stock->instance_count + 1;
            own.world = pt_transform_translation(scene->origin);
            if (!(own.places = PT_NEW(maker->scratch, struct pt_atlas_place,
                                      scene->meshes[own.mesh].primitive_count, err)))
                return false;
        }
        stock->instances[stock->instance_count++] = own;
    }
    return true;
}

static const struct pt_piece_frame *make_frame(const struct view_maker *maker, uint32_t instance,
                                               struct pt_error *err)
{
    struct pt_piece_frame frame = {.points = maker->scene->instances[instance].world};
    for (int axis = 0; axis < 3; axis++)
        frame.points.rows[axis][3] -= maker->scene->origin[axis];
    frame.normals = pt_transform_for_normals(&frame.points);
    frame.mirrored = pt_transform_mirrors(&frame.points);
    return pt_copy(maker->arena, &frame, 1, sizeof frame, err);
}

/* `parts` are the mesh's, from the first of the instance's stock on. */
static bool add_pieces(const struct view_maker *maker, uint32_t instance, uint32_t part,
                       struct pt_instanced_view *view, struct pt_error *err)
{
    const struct pt_mesh *mesh = &view->mesh;
    const struct pt_piece_frame *frame = NULL;
    if (is_shared(maker, instance) && !(frame = make_frame(maker, instance, err)))
        return false;
    view->shared |= frame != NULL;
    for (; part < mesh->part_count && mesh->parts[part].instance == maker->stock_of[instance];
         part++) {
        const struct pt_mesh_part own = mesh->parts[part];
        struct pt_piece piece = {.first_triangle = own.first_triangle,
                                 .triangle_count = own.triangle_count,
                                 .first_drawn = view->drawn_count,
                                 .instance = instance,
                                 .primitive = own.primitive,
                                 .material = own.material,
                                 .frame = frame,
                                 .place = *pt_place_in_atlas(maker->scene,
                                                             &maker->scene->instances[instance],
                                                             own.primitive)};
        piece.place.atlas =
            pt_layout_bakes(&maker->layout, instance) ? piece.place.atlas : PT_NO_ATLAS;
        if (!PT_RESERVE(maker->arena, view->pieces, view->piece_count + 1, err))
            return false;
        view->pieces[view->piece_count] = piece;
        view->piece_count += piece.triangle_count > 0;
        view->drawn_count += piece.triangle_count;
    }
    return true;
}

static bool list_pieces(const struct view_maker *maker, struct pt_instanced_view *view,
                        struct pt_error *err)
{
    uint32_t *first_parts = PT_NEW(maker->scratch, uint32_t, maker->stock.instance_count, err);
    for (uint32_t i = view->mesh.part_count; first_parts && i-- > 0;)
        first_parts[view->mesh.parts[i].instance] = i;
    for (uint32_t i = 0; first_parts && i < maker->scene->instance_count; i++)
        if (!pt_layout_use(&maker->layout, i).absent &&
            !add_pieces(maker, i, first_parts[maker->stock_of[i]], view, err))
            return false;
    if (!first_parts || !(view->piece_near = PT_NEW(maker->arena, uint32_t,
                                                    view->drawn_count / PT_PIECE_STRIDE + 1, err)))
        return false;
    for (uint32_t drawn = 0, i = 0; drawn < view->drawn_count; drawn += PT_PIECE_STRIDE) {
        while (drawn - view->pieces[i].first_drawn >= view->pieces[i].triangle_count)
            i++;
        view->piece_near[drawn / PT_PIECE_STRIDE] = i;
    }
    return true;
}

bool pt_scene_view(struct pt_arena *arena, const struct pt_scene *scene,
                   const struct pt_scene_layout *layout, size_t least_saving,
                   struct pt_instanced_view *view, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct view_maker maker = {.arena = arena,
                               .scratch = &scratch,
                               .scene = scene,
                               .layout = layout ? *layout : (struct pt_scene_layout){0}};
    *view = (struct pt_instanced_view){.scene = scene};
    bool ok = (maker.stock_of = PT_NEW(&scratch, uint32_t, scene->instance_count, err)) &&
              (maker.sharers = PT_NEW(&scratch, uint32_t, scene->mesh_count, err));
    if (ok)
        count_sharers(&maker, least_saving);
    ok = ok && make_stock(&maker, err) &&
         pt_scene_flatten(arena, &maker.stock, PT_FLAT_WITH_AREA | PT_FLAT_TRACED | PT_FLAT_HIDDEN,
                          &view->mesh, err) &&
         list_pieces(&maker, view, err);
    pt_arena_clear(&scratch);
    return ok;
}

void pt_piece_corners(const struct pt_instanced_view *view, const struct pt_piece *piece,
                      uint32_t triangle, struct pt_vec3 corners[3])
{
    for (size_t k = 0; k < 3; k++)
        corners[k] = pt_piece_point(
            piece, view->mesh.positions[view->mesh.indices[3 * (size_t)triangle + k]]);
}

double pt_piece_area(const struct pt_instanced_view *view, const struct pt_piece *piece,
                     uint32_t triangle)
{
    struct pt_vec3 corners[3];
    pt_piece_corners(view, piece, triangle, corners);
    return pt_mesh_face_area(
        &(struct pt_mesh){.positions = corners, .indices = (uint32_t[]){0, 1, 2}}, 0);
}

const struct pt_piece **pt_view_first_baked(struct pt_arena *arena,
                                            const struct pt_instanced_view *view,
                                            struct pt_error *err)
{
    const struct pt_piece **pieces = pt_alloc(arena, view->mesh.part_count, sizeof(void *), err);
    for (uint32_t i = view->piece_count; pieces && i-- > 0;)
        if (view->pieces[i].place.atlas != PT_NO_ATLAS)
            pieces[pt_mesh_part_of(&view->mesh, view->pieces[i].first_triangle)] = &view->pieces[i];
    return pieces;
}

struct pt_box pt_view_bounds(const struct pt_instanced_view *view, const bool *marks)
{
    struct pt_box box = pt_box_empty();
    for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
         piece++) {
        const uint32_t *corners = view->mesh.indices + 3 * (size_t)piece->first_triangle;
        for (size_t i = 0;
             (!marks || marks[piece->instance]) && i < 3 * (size_t)piece->triangle_count; i++)
            box = pt_box_with(box, pt_piece_point(piece, view->mesh.positions[corners[i]]));
    }
    return box;
}
