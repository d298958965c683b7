#include "atlas/accel.h"

#include "base/limits.h"

#include <stdio.h>

/* Stacks come in few sizes, since each is a shader to compile. */
enum { LEAST_STACK = 8, STACK_STEP = 2 };

/* In ray space. */
static const float farthest = 1e6F;

/* Of a box's distance from the centre: covers the rounding in the shader's test of it. */
static const float box_margin = 5e-7F;

/* As trace.glsl reads it. */
struct packed_node {
    struct pt_vec3 middle;
    float step;
    uint32_t lows[3], nodes, highs[3], leaves;
};

struct pt_vec3 *pt_accel_corners(struct pt_arena *arena, const struct pt_accel *accel,
                                 struct pt_error *err)
{
    struct pt_vec3 *corners = PT_NEW(arena, struct pt_vec3, 3 * (size_t)accel->triangle_count, err);
    struct pt_vec3 *next = corners;
    const double *origin = accel->meshes[0].origin;
    for (int m = 0; corners && m < accel->mesh_count; m++) {
        const struct pt_mesh *mesh = &accel->meshes[m];
        struct pt_vec3 shift = {(float)(mesh->origin[0] - origin[0]),
                                (float)(mesh->origin[1] - origin[1]),
                                (float)(mesh->origin[2] - origin[2])};
        for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
            *next++ = pt_accel_point(accel, pt_add(mesh->positions[mesh->indices[i]], shift));
    }
    return corners;
}

static bool check_extent(const struct pt_accel *accel, const struct pt_vec3 *corners,
                         struct pt_error *err)
{
    for (size_t i = 0; i < 3 * (size_t)accel->triangle_count; i++)
        if (!(pt_dot(corners[i], corners[i]) < farthest * farthest))
            return pt_fail(err, PT_BAD_INPUT,
                           "the scene is over a million times the size of the mesh; see that all "
                           "its meshes have the same units and origin");
    return true;
}

/* Adds a child's byte to a word, which is filled from its low end. The shader does not mask off
 * the lower bytes, so they count as a fraction. `side` is -1 to round down, and 1 to round up. */
static uint32_t add_byte(uint32_t word, int child, float steps, int side)
{
    float fraction = (float)word / (float)(1U << 8 * child), wanted = steps - fraction;
    int byte = side < 0 ? (int)(wanted + 255.99F) - 256 : 256 - (int)(255.99F - wanted);
    return word | ((uint32_t)byte & 0xffU) << 8 * child;
}

static struct packed_node pack_node(const struct pt_bvh_node *node)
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
    struct packed_node packed = {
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

static struct pt_texture *upload(struct pt_gpu *gpu, struct pt_arena *arena, enum pt_format format,
                                 void *texels, size_t count, struct pt_error *err)
{
    struct pt_texture_desc desc = {(int)count, .format = format, .shape = PT_TEXTURE_LIST,
                                   .data = texels};
    struct pt_texture *texture = pt_texture_create(gpu, arena, &desc, err);
    pt_free(texels);
    return texture;
}

static bool upload_nodes(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_bvh *bvh,
                         struct pt_accel *accel, struct pt_error *err)
{
    accel->bounds = bvh->bounds;
    snprintf(accel->defines, sizeof accel->defines, "STACK=%d",
             PT_MAX(pt_divide_up(bvh->depth, STACK_STEP) * STACK_STEP, LEAST_STACK));
    struct packed_node *packed = PT_NEW(arena, struct packed_node, bvh->node_count, err);
    if (!packed)
        return false;
    for (size_t i = 0; i < bvh->node_count; i++)
        packed[i] = pack_node(&bvh->nodes[i]);
    accel->nodes = upload(gpu, arena, PT_RGBA32UI, packed, 3 * (size_t)bvh->node_count, err);
    return accel->nodes != NULL;
}

/* Whether D is in front of ABC, and so B in front of ACD, by enough for a ray to meet it. */
static bool is_folded(const struct pt_vec3 at[4])
{
    struct pt_vec3 b = pt_sub(at[1], at[0]), c = pt_sub(at[2], at[0]), d = pt_sub(at[3], at[0]);
    struct pt_vec3 first = pt_cross(b, c), second = pt_cross(c, d);
    float lesser = PT_MIN(pt_length(first), pt_length(second));
    return pt_dot(first, d) > PT_RAY_OFFSET / 2 * lesser;
}

static bool upload_leaves(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_bvh *bvh,
                          const struct pt_vec3 *corners, struct pt_accel *accel,
                          struct pt_error *err)
{
    uint32_t count = accel->leaf_count = bvh->leaf_count;
    struct pt_vec3 *points = PT_NEW(arena, struct pt_vec3, 4 * (size_t)count, err);
    if (!points || !(accel->leaf_of = PT_NEW(arena, uint32_t, accel->triangle_count, err)) ||
        !(accel->pairs = pt_copy(arena, bvh->leaves, count, sizeof *bvh->leaves, err)))
        return false;
    for (uint32_t leaf = 0; leaf < count; leaf++) {
        struct pt_bvh_leaf pair = bvh->leaves[leaf];
        struct pt_vec3 *at = points + 4 * (size_t)leaf;
        pt_bvh_leaf_points(corners, pair, at);
        uint32_t entry = leaf | (is_folded(at) ? PT_LEAF_FOLDED : 0);
        for (int half = 0; half < 2 && pair.corners[half] != PT_BVH_NONE; half++)
            accel->leaf_of[pair.corners[half] / 3] = entry;
        for (int k = 1; k < 4; k++)
            at[k] = pt_sub(at[k], at[0]);
    }
    return (accel->leaves = upload(gpu, arena, PT_RGBA32F, points, 3 * (size_t)count, err)) != NULL;
}

bool pt_accel_build(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_mesh *meshes,
                    int mesh_count, struct pt_pool *pool, struct pt_accel *accel,
                    struct pt_error *err)
{
    size_t count = 0,
           most = PT_MIN((size_t)PT_MAX_TRIANGLES, pt_gpu_limits(gpu)->buffer_texels / 5);
    for (int m = 0; m < mesh_count; m++)
        count += meshes[m].triangle_count;
    if (count > most)
        return pt_fail(err, PT_BAD_INPUT,
                       "the scene has %zu triangles, but the limit on this device is %zu; simplify "
                       "its meshes",
                       count, most);
    struct pt_box box = pt_mesh_bounds(meshes);
    *accel = (struct pt_accel){meshes, mesh_count, .centre = pt_box_centre(box),
                               .scale = 1 / pt_length(pt_sub(box.high, box.low)),
                               .triangle_count = (uint32_t)count};
    struct pt_arena scratch = {0};
    struct pt_vec3 *corners = pt_accel_corners(&scratch, accel, err);
    struct pt_bvh bvh;
    bool ok = corners && check_extent(accel, corners, err) &&
              pt_bvh_build(&scratch, corners, accel->triangle_count, pool, &bvh, err) &&
              upload_nodes(gpu, arena, &bvh, accel, err) &&
              upload_leaves(gpu, arena, &bvh, corners, accel, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_accel_look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_accel *accel = context;
    return pt_binding_find(PT_BINDINGS(PT_TEXTURE("nodes", accel->nodes, PT_NEAREST),
                                       PT_TEXTURE("leaves", accel->leaves, PT_NEAREST)),
                           name, found);
}
