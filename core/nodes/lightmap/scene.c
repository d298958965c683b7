#include "nodes/lightmap/scene.h"

#include "base/limits.h"
#include "geometry/bvh.h"

enum { GRID_STEPS = 65535 };

/* In scene units. */
static const float farthest = 1e6F;

/* In steps of the grid: covers the rounding in the shader's box test. */
static const float box_margin = 0.05F;

static bool place_corners(const struct pt_mesh *const *meshes, int mesh_count,
                          const struct pt_scene *scene, struct pt_vec3 *corners,
                          struct pt_error *err)
{
    const double *origin = meshes[0]->origin;
    for (int m = 0; m < mesh_count; m++) {
        const struct pt_mesh *mesh = meshes[m];
        struct pt_vec3 shift = {(float)(mesh->origin[0] - origin[0]),
                                (float)(mesh->origin[1] - origin[1]),
                                (float)(mesh->origin[2] - origin[2])};
        for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++, corners++) {
            *corners = pt_scene_point(scene, pt_add(mesh->positions[mesh->indices[i]], shift));
            if (!(pt_dot(*corners, *corners) < farthest * farthest))
                return pt_fail(err, PT_BAD_INPUT,
                               "the scene is over a million times the size of the mesh; see that "
                               "all its meshes have the same units and origin");
        }
    }
    return true;
}

static uint32_t pack_interval(const struct pt_scene *scene, struct pt_box box, int axis)
{
    float origin = pt_component(scene->grid_origin, axis);
    float low = (pt_component(box.low, axis) - origin) * scene->grid_scale - box_margin;
    float high = (pt_component(box.high, axis) - origin) * scene->grid_scale + box_margin;
    return (uint32_t)PT_MAX(low, 0) | PT_MIN((uint32_t)high + 1, GRID_STEPS) << 16;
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

/* A node is one texel, since fetches are what a ray costs. */
static bool upload_nodes(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_bvh *bvh,
                         struct pt_scene *scene, struct pt_error *err)
{
    float side =
        pt_component(pt_sub(bvh->bounds.high, bvh->bounds.low), pt_longest_axis(bvh->bounds));
    scene->bounds = bvh->bounds;
    scene->node_count = bvh->node_count;
    scene->grid_scale = (GRID_STEPS - 2) / side;
    scene->grid_origin =
        pt_sub(bvh->bounds.low, pt_scale((struct pt_vec3){1, 1, 1}, 1 / scene->grid_scale));
    /* One more, for the rays that have finished to fetch. */
    size_t count = (size_t)bvh->node_count + 1;
    uint32_t *packed = PT_NEW(arena, uint32_t, 4 * count, err);
    if (!packed)
        return false;
    for (size_t i = 0; i < bvh->node_count; i++) {
        for (int axis = 0; axis < 3; axis++)
            packed[4 * i + axis] = pack_interval(scene, bvh->nodes[i].box, axis);
        packed[4 * i + 3] = (uint32_t)bvh->nodes[i].link;
    }
    return (scene->nodes = upload(gpu, arena, PT_RGBA32UI, packed, count, err)) != NULL;
}

static bool upload_triangles(struct pt_gpu *gpu, struct pt_arena *arena,
                             const struct pt_vec3 *corners, struct pt_scene *scene,
                             struct pt_error *err)
{
    size_t count = 3 * (size_t)scene->triangle_count;
    struct pt_vec4 *packed = PT_NEW(arena, struct pt_vec4, count, err);
    if (!packed)
        return false;
    for (size_t i = 0; i < count; i++)
        packed[i] = (struct pt_vec4){corners[i].x, corners[i].y, corners[i].z, 1};
    return (scene->triangles = upload(gpu, arena, PT_RGBA32F, packed, count, err)) != NULL;
}

bool pt_scene_make(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_mesh *const *meshes,
                   int mesh_count, struct pt_pool *pool, struct pt_scene *scene,
                   struct pt_error *err)
{
    size_t count = 0,
           most = PT_MIN((size_t)PT_MAX_TRIANGLES, pt_gpu_limits(gpu)->buffer_texels / 4);
    for (int m = 0; m < mesh_count; m++)
        count += meshes[m]->triangle_count;
    if (count > most)
        return pt_fail(err, PT_BAD_INPUT,
                       "the scene has %zu triangles, but the limit on this device is %zu; simplify "
                       "its meshes",
                       count, most);
    struct pt_box box = pt_mesh_bounds(meshes[0]);
    *scene = (struct pt_scene){.centre = pt_scale(pt_add(box.low, box.high), 0.5F),
                               .scale = 1 / pt_length(pt_sub(box.high, box.low)),
                               .triangle_count = (uint32_t)count};
    struct pt_arena scratch = {0};
    struct pt_vec3 *corners = PT_NEW(&scratch, struct pt_vec3, 3 * count, err);
    struct pt_bvh bvh;
    bool ok = corners && place_corners(meshes, mesh_count, scene, corners, err) &&
              pt_bvh_build(&scratch, corners, scene->triangle_count, pool, &bvh, err) &&
              upload_nodes(gpu, arena, &bvh, scene, err) &&
              upload_triangles(gpu, arena, corners, scene, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_scene_look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_scene *scene = context;
    struct pt_vec3 origin = scene->grid_origin;
    return pt_binding_find(
        PT_BINDINGS(PT_TEXTURE("nodes", scene->nodes, PT_NEAREST),
                    PT_TEXTURE("triangles", scene->triangles, PT_NEAREST),
                    PT_SET("node_count", scene->node_count),
                    PT_SET("grid", origin.x, origin.y, origin.z, scene->grid_scale)),
        name, found);
}
