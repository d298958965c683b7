#include "atlas/forest.h"

#include <stdio.h>

/* Stacks come in few sizes, since each is a shader to compile. */
enum { LEAST_STACK = 8, STACK_STEP = 2 };

/* In ray space. */
static const float farthest = 1e6F;

/* Of a box's distance from the centre: covers the rounding in the shader's test of it. */
static const float box_margin = 5e-7F;

/* In the last number of a leaf, it says that the one before is the number of an opacity. */
static const float see_through = 1e30F;

struct pt_packed_node {
    struct pt_vec3 middle;
    float step;
    uint32_t lows[3], nodes, highs[3], leaves;
};

/* Adds a child's byte to a word, which is filled from its low end. The shader does not mask off
 * the lower bytes, so they count as a fraction. `side` is -1 to round down, and 1 to round up. */
static uint32_t add_byte(uint32_t word, int child, float steps, int side)
{
    float fraction = (float)word / (float)(1U << 8 * child), wanted = steps - fraction;
    int byte = side < 0 ? (int)(wanted + 255.99F) - 256 : 256 - (int)(255.99F - wanted);
    return word | ((uint32_t)byte & 0xffU) << 8 * child;
}

static struct pt_packed_node pack_node(const struct pt_bvh_node *node)
{
    int count = node->node_count + node->leaf_count;
    struct pt_box all = node->boxes[0];
    for (int i = 1; i < count; i++)
        all = pt_box_join(all, node->boxes[i]);
    struct pt_vec3 middle = pt_box_centre(all);
    float margin = box_margin * (0.5F + fabsf(middle.x) + fabsf(middle.y) + fabsf(middle.z));
    float side = pt_component(pt_sub(all.high, all.low), pt_longest_axis(all));
    float step = (side + 3 * margin) / 250;
    uint32_t nodes = (1U << node->node_count) - 1;
    struct pt_packed_node packed = {
        middle,
        step * 0x1p-24F,
        .nodes = node->first_node << 4 | nodes,
        .leaves = (node->first_leaf - node->node_count) << 4 | (((1U << count) - 1) ^ nodes),
    };
    for (int i = 0; i < count; i++) {
        struct pt_vec3 low = pt_sub(node->boxes[i].low, middle);
        struct pt_vec3 high = pt_sub(node->boxes[i].high, middle);
        for (int axis = 0; axis < 3; axis++) {
            packed.lows[axis] =
                add_byte(packed.lows[axis], i, (pt_component(low, axis) - margin) / step, -1);
            packed.highs[axis] =
                add_byte(packed.highs[axis], i, (pt_component(high, axis) + margin) / step, 1);
        }
    }
    return packed;
}

/* `first_leaf` is where the tree's leaves will go. A tree without nodes gets an empty root. */
static bool add_nodes(struct pt_forest *forest, const struct pt_bvh *bvh, uint32_t first_leaf,
                      struct pt_tree *tree, struct pt_error *err)
{
    *tree = (struct pt_tree){.root = forest->node_count,
                             .bounds = bvh->node_count ? bvh->bounds : pt_box_empty()};
    forest->node_count += PT_MAX(bvh->node_count, 1);
    forest->depth = PT_MAX(forest->depth, bvh->depth);
    if (!PT_RESERVE(forest->scratch, forest->nodes, forest->node_count, err))
        return false;
    forest->nodes[tree->root] = (struct pt_packed_node){0};
    for (uint32_t i = 0; i < bvh->node_count; i++) {
        struct pt_bvh_node node = bvh->nodes[i];
        node.first_node += tree->root;
        node.first_leaf += first_leaf;
        forest->nodes[tree->root + i] = pack_node(&node);
    }
    return true;
}

struct pt_vec3 pt_caster_shift(const struct pt_accel *accel, const struct pt_caster *caster)
{
    const double *own = accel->desc.views[caster->view].mesh.origin,
                 *first = accel->desc.views->mesh.origin;
    return (struct pt_vec3){(float)(own[0] - first[0]), (float)(own[1] - first[1]),
                            (float)(own[2] - first[2])};
}

/* The triangles of one tree. */
struct gathering {
    struct pt_bvh_input input;
    struct pt_vec3 *corners;
    uint32_t *sources;   /* their numbers in their views' meshes, with OWN if rays start there */
    uint32_t *opacities; /* if any material lets light through: their numbers */
    bool *alone;
};

#define OWN 0x80000000U

static bool gather_piece(struct pt_forest *forest, const struct pt_caster *caster,
                         const struct pt_piece *piece, struct gathering *all, struct pt_error *err)
{
    const struct pt_accel *accel = forest->accel;
    const struct pt_mesh *mesh = &accel->desc.views[caster->view].mesh;
    const struct pt_vec3 shift = pt_caster_shift(accel, caster);
    for (uint32_t t = piece->first_triangle; t < piece->first_triangle + piece->triangle_count;
         t++) {
        const uint32_t at = all->input.triangle_count;
        int32_t opacity = PT_OPAQUE;
        if (all->alone && !pt_opacity_of(&forest->opacity, caster->view, piece, t, &opacity, err))
            return false;
        if (opacity == PT_CLEAR)
            continue;
        if (all->alone) {
            all->alone[at] = opacity != PT_OPAQUE;
            all->opacities[at] = (uint32_t)opacity;
        }
        for (size_t k = 0; k < 3; k++) {
            const struct pt_vec3 point = mesh->positions[mesh->indices[3 * (size_t)t + k]];
            all->corners[3 * (size_t)at + k] =
                piece->frame ? point : pt_accel_point(accel, pt_add(point, shift));
        }
        all->sources[all->input.triangle_count++] = t | (caster->receives ? OWN : 0);
    }
    return true;
}

/* Centres a shared mesh, and gives it a diagonal of 1. Returns what does that. */
static struct pt_transform normalize(struct gathering *all)
{
    const size_t count = 3 * (size_t)all->input.triangle_count;
    struct pt_box box = pt_box_empty();
    for (size_t i = 0; i < count; i++)
        box = pt_box_with(box, all->corners[i]);
    const struct pt_vec3 centre = pt_box_centre(box);
    const float scale = 1 / pt_length(pt_sub(box.high, box.low));
    for (size_t i = 0; i < count; i++)
        all->corners[i] = pt_scale(pt_sub(all->corners[i], centre), scale);
    struct pt_transform transform = pt_transform_scaling(scale);
    for (int axis = 0; axis < 3; axis++)
        transform.rows[axis][3] = -(double)scale * pt_component(centre, axis);
    return transform;
}

static bool check_extent(struct pt_box box, struct pt_error *err)
{
    return pt_box_is_empty(box) ||
           (pt_length(box.low) < farthest && pt_length(box.high) < farthest) ||
           pt_fail(err, PT_BAD_INPUT,
                   "the scene is over a million times the size of the mesh; see that all "
                   "its meshes have the same units and origin");
}

/* Whether D is in front of ABC, and so B in front of ACD, by enough for a ray to meet it. */
static bool is_folded(const struct pt_vec3 at[4], float offset)
{
    struct pt_vec3 b = pt_sub(at[1], at[0]), c = pt_sub(at[2], at[0]), d = pt_sub(at[3], at[0]);
    struct pt_vec3 first = pt_cross(b, c), second = pt_cross(c, d);
    float lesser = PT_MIN(pt_length(first), pt_length(second));
    return pt_dot(first, d) > offset / 2 * lesser;
}

static bool add_leaves(struct pt_forest *forest, const struct pt_bvh *bvh,
                       const struct gathering *all, struct pt_error *err)
{
    struct pt_accel *accel = forest->accel;
    if (!PT_RESERVE(forest->scratch, forest->leaves, accel->leaf_count + bvh->leaf_count + 1,
                    err) ||
        !PT_RESERVE(forest->arena, accel->pairs, accel->leaf_count + bvh->leaf_count + 1, err))
        return false;
    for (uint32_t i = 0; i < bvh->leaf_count; i++) {
        const uint32_t leaf = accel->leaf_count++;
        struct pt_bvh_leaf pair = bvh->leaves[i];
        struct pt_vec3 *at = forest->leaves[leaf];
        pt_bvh_leaf_points(all->corners, pair, at);
        const uint32_t entry = leaf | (is_folded(at, accel->least_offset) ? PT_LEAF_FOLDED : 0);
        for (int k = 1; k < 4; k++)
            at[k] = pt_sub(at[k], at[0]);
        if (all->alone && all->alone[pair.corners[0] / 3])
            at[3] = (struct pt_vec3){0, pt_accel_number(all->opacities[pair.corners[0] / 3]),
                                     see_through};
        for (int half = 0; half < 2 && pair.corners[half] != PT_BVH_NONE; half++) {
            const uint32_t source = all->sources[pair.corners[half] / 3];
            if (source & OWN)
                accel->starts[source & ~OWN].leaf = entry;
            pair.corners[half] = 3 * (source & ~OWN) + pair.corners[half] % 3;
        }
        accel->pairs[leaf] = pair;
    }
    return true;
}

static bool gather(struct pt_arena *scratch, struct pt_forest *forest,
                   const struct pt_caster *casters, uint32_t count, struct gathering *all,
                   struct pt_error *err)
{
    size_t triangles = 0;
    for (uint32_t i = 0; i < count; i++)
        triangles += casters[i].triangle_count;
    if (!(all->corners = PT_NEW(scratch, struct pt_vec3, 3 * triangles, err)) ||
        !(all->sources = PT_NEW(scratch, uint32_t, triangles, err)) ||
        (forest->opacity.any && !((all->alone = PT_NEW(scratch, bool, triangles, err)) &&
                                  (all->opacities = PT_NEW(scratch, uint32_t, triangles, err)))))
        return false;
    all->input =
        (struct pt_bvh_input){.corners = all->corners,
                              .alone = all->alone,
                              .pool = forest->pool,
                              .spare_leaves = (uint32_t)(PT_BVH_SPARE_LEAVES * (double)triangles /
                                                         fmax(forest->triangles, 1))};
    for (const struct pt_caster *caster = casters; caster < casters + count; caster++)
        for (uint32_t i = 0; i < caster->piece_count; i++)
            if (!gather_piece(forest, caster, &caster->pieces[i], all, err))
                return false;
    return true;
}

bool pt_forest_add_triangles(struct pt_forest *forest, const struct pt_caster *casters,
                             uint32_t count, struct pt_tree *tree, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct gathering all = {0};
    struct pt_bvh bvh = {0};
    struct pt_box box = pt_box_empty();
    bool ok = gather(&scratch, forest, casters, count, &all, err);
    const bool any = ok && all.input.triangle_count;
    const struct pt_transform space =
        any && casters->pieces->frame ? normalize(&all) : pt_transform_scaling(1);
    for (size_t i = 0; any && i < 3 * (size_t)all.input.triangle_count; i++)
        box = pt_box_with(box, all.corners[i]);
    ok = ok && check_extent(box, err) && (!any || pt_bvh_build(&scratch, &all.input, &bvh, err)) &&
         add_nodes(forest, &bvh, forest->accel->leaf_count, tree, err) &&
         add_leaves(forest, &bvh, &all, err);
    tree->from_ray_space = space;
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_forest_add_trees(struct pt_forest *forest, const struct pt_tree *trees, uint32_t count,
                         struct pt_tree *tree, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_bvh bvh = {0};
    struct pt_box *boxes = PT_NEW(&scratch, struct pt_box, count, err);
    bool ok = boxes != NULL;
    for (uint32_t i = 0; ok && i < count; i++)
        ok = check_extent(boxes[i] = trees[i].bounds, err);
    ok = ok && (!count || pt_bvh_of_boxes(&scratch, boxes, count, forest->pool, &bvh, err)) &&
         add_nodes(forest, &bvh, forest->instance_count, tree, err) &&
         PT_RESERVE(forest->scratch, forest->instances, forest->instance_count + count + 1, err);
    for (uint32_t i = 0; ok && i < bvh.leaf_count; i++) {
        const struct pt_tree *own = &trees[bvh.leaves[i].corners[0]];
        struct pt_vec4 *record = forest->instances[forest->instance_count++];
        for (int axis = 0; axis < 3; axis++) {
            const double *row = own->from_ray_space.rows[axis];
            record[axis] =
                (struct pt_vec4){(float)row[0], (float)row[1], (float)row[2], (float)row[3]};
        }
        record[3] = (struct pt_vec4){.x = pt_accel_number(own->root)};
    }
    pt_arena_clear(&scratch);
    return ok;
}

/* A shader may read the first item of a list that has none. */
static bool upload(struct pt_forest *forest, struct pt_gpu *gpu, enum pt_format format, void *items,
                   size_t count, struct pt_texture **texture, struct pt_error *err)
{
    enum { LEAST = 4 };
    if (count > pt_gpu_limits(gpu)->buffer_texels)
        return pt_fail(err, PT_BAD_INPUT,
                       "the scene has too many triangles for this device; simplify its meshes");
    const struct pt_texture_desc desc = {.width = count ? (int)count : LEAST,
                                         .format = format,
                                         .shape = PT_TEXTURE_LIST,
                                         .data = count ? items : NULL};
    *texture = pt_texture_create(gpu, forest->arena, &desc, err);
    pt_free(items);
    return *texture != NULL;
}

bool pt_forest_upload(struct pt_forest *forest, struct pt_gpu *gpu, struct pt_error *err)
{
    struct pt_accel *accel = forest->accel;
    const struct pt_opacity *opacity = &forest->opacity;
    accel->see_through = opacity->any;
    snprintf(accel->defines, sizeof accel->defines, "STACK=%d%s%s",
             PT_MAX(pt_divide_up(forest->depth, STACK_STEP) * STACK_STEP, LEAST_STACK),
             forest->instances ? " INSTANCES" : "", opacity->count ? " SEE_THROUGH" : "");
    return upload(forest, gpu, PT_RGBA32UI, forest->nodes, 3 * (size_t)forest->node_count,
                  &accel->nodes, err) &&
           upload(forest, gpu, PT_RGBA32F, forest->leaves, 3 * (size_t)accel->leaf_count,
                  &accel->leaves, err) &&
           (!forest->instances ||
            upload(forest, gpu, PT_RGBA32F, forest->instances, 4 * (size_t)forest->instance_count,
                   &accel->instances, err)) &&
           (!opacity->count || (upload(forest, gpu, PT_RGBA32F, opacity->records,
                                       4 * (size_t)opacity->count, &accel->opacities, err) &&
                                upload(forest, gpu, PT_R8UI, opacity->alphas, opacity->alpha_count,
                                       &accel->alphas, err)));
}
