#include "scene/flatten.h"

#include "geometry/degenerate.h"
#include "geometry/normals.h"
#include "scene/pose.h"

#include <string.h>

/* What the primitives have between them. */
struct flat_census {
    size_t vertices, triangles, parts;
    bool normals, uvs, uv_sets[PT_MAX_UV_SETS], colors, added_colors;
    bool tangents; /* all of them have */
    int kept_set;  /* that all of them use, as it is, for their `uvs`; else -1 */
};

static void count_primitive(struct flat_census *census, const struct pt_atlas_place *place,
                            const struct pt_primitive *primitive)
{
    const struct pt_mesh *mesh = &primitive->mesh;
    int kept = place->transform.on ? -1 : pt_mesh_kept_uv_set(mesh);
    if (mesh->uvs)
        census->kept_set = !census->uvs || census->kept_set == kept ? kept : -1;
    census->tangents = mesh->tangents && (census->tangents || !census->parts);
    census->vertices += mesh->vertex_count;
    census->triangles += mesh->triangle_count;
    census->parts++;
    census->normals |= mesh->normals != NULL;
    census->uvs |= mesh->uvs != NULL;
    census->colors |= mesh->colors != NULL;
    census->added_colors |= mesh->added_colors != NULL;
    for (int set = 0; set < PT_MAX_UV_SETS; set++)
        census->uv_sets[set] |= mesh->uv_sets[set] != NULL;
}

static bool is_shown(const struct pt_instance *instance, unsigned how)
{
    return !instance->hidden || (how & PT_FLAT_HIDDEN);
}

static struct flat_census take_census(const struct pt_scene *scene, unsigned how)
{
    struct flat_census census = {.kept_set = -1};
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_scene_mesh *mesh = &scene->meshes[scene->instances[i].mesh];
        for (uint32_t p = 0; is_shown(&scene->instances[i], how) && p < mesh->primitive_count; p++)
            count_primitive(&census, pt_place_in_atlas(scene, &scene->instances[i], p),
                            &mesh->primitives[p]);
    }
    return census;
}

#define MAKE(array, wanted) \
    (!(wanted) || ((array) = pt_alloc(arena, census->vertices, sizeof *(array), err)) != NULL)

static bool make_arrays(struct pt_arena *arena, const struct flat_census *census, unsigned how,
                        struct pt_mesh *flat, struct pt_error *err)
{
    bool all_sets = how & PT_FLAT_ALL_SETS, kept = all_sets && census->kept_set >= 0;
    bool ok = (flat->indices = PT_NEW(arena, uint32_t, 3 * census->triangles, err)) &&
              MAKE(flat->positions, true) && MAKE(flat->normals, census->normals) &&
              MAKE(flat->tangents, census->tangents) && MAKE(flat->uvs, census->uvs && !kept) &&
              MAKE(flat->colors, census->colors) &&
              MAKE(flat->added_colors, census->added_colors && all_sets) &&
              MAKE(flat->source_vertices, how & PT_FLAT_TRACED);
    for (int set = 0; ok && all_sets && set < PT_MAX_UV_SETS; set++)
        ok = MAKE(flat->uv_sets[set], census->uv_sets[set]);
    if (kept)
        flat->uvs = flat->uv_sets[census->kept_set];
    return ok;
}

static bool only_moves(const struct pt_posing *pose)
{
    const double(*rows)[4] = pose->transform.rows;
    const struct pt_transform move =
        pt_transform_translation((const double[]){rows[0][3], rows[1][3], rows[2][3]});
    return !pose->primitive->deformation && pt_transform_equals(&pose->transform, &move);
}

static void append_frames(struct pt_posing *pose, struct pt_mesh *flat)
{
    const struct pt_mesh *mesh = &pose->primitive->mesh;
    const bool unturned = only_moves(pose);
    for (uint32_t v = 0, at = flat->vertex_count; v < mesh->vertex_count; v++, at++) {
        double p[3];
        pt_posing_vertex(pose, v, p);
        flat->positions[at] = (struct pt_vec3){(float)p[0], (float)p[1], (float)p[2]};
        if (flat->normals)
            flat->normals[at] =
                unturned ? pose->normal : pt_transform_direction(&pose->for_normals, pose->normal);
        if (!flat->tangents)
            continue;
        struct pt_vec4 own = mesh->tangents[v];
        struct pt_vec3 t =
            pt_transform_direction(&pose->transform, (struct pt_vec3){own.x, own.y, own.z});
        flat->tangents[at] = (struct pt_vec4){t.x, t.y, t.z, pose->mirrored ? -own.w : own.w};
    }
}

static void append_values(const struct pt_atlas_place *place, const struct pt_primitive *primitive,
                          struct pt_mesh *flat)
{
    static const struct pt_vec4 white = {1, 1, 1, 1};
    const struct pt_mesh *mesh = &primitive->mesh;
    for (int set = 0; set < PT_MAX_UV_SETS; set++)
        if (flat->uv_sets[set] && mesh->uv_sets[set])
            memcpy(flat->uv_sets[set] + flat->vertex_count, mesh->uv_sets[set],
                   mesh->vertex_count * sizeof(struct pt_vec2));
    for (uint32_t v = 0, at = flat->vertex_count; v < mesh->vertex_count; v++, at++) {
        if (flat->uvs && mesh->uvs)
            flat->uvs[at] = pt_uv_transform_apply(&place->transform, mesh->uvs[v]);
        if (flat->colors)
            flat->colors[at] = mesh->colors ? mesh->colors[v] : white;
        if (flat->added_colors)
            flat->added_colors[at] = mesh->added_colors ? mesh->added_colors[v] : white;
        if (flat->source_vertices)
            flat->source_vertices[at] = v;
    }
}

static void append(struct pt_posing *pose, const struct pt_atlas_place *place, struct pt_mesh *flat)
{
    const struct pt_mesh *mesh = &pose->primitive->mesh;
    uint32_t *out = flat->indices + 3 * (size_t)flat->triangle_count;
    const int second = pose->mirrored ? 2 : 1;
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i += 3) {
        out[i] = flat->vertex_count + mesh->indices[i];
        out[i + 1] = flat->vertex_count + mesh->indices[i + second];
        out[i + 2] = flat->vertex_count + mesh->indices[i + 3 - second];
    }
    append_frames(pose, flat);
    append_values(place, pose->primitive, flat);
    flat->vertex_count += mesh->vertex_count;
    flat->triangle_count += mesh->triangle_count;
    if (flat->uvs)
        flat->triangles_without_uvs +=
            mesh->uvs ? mesh->triangles_without_uvs : mesh->triangle_count;
}

/* Whether the scene is one primitive that is drawn just as it is stored. */
static bool is_flat(const struct pt_scene *scene)
{
    if (scene->instance_count != 1 || scene->mesh_count != 1 || scene->meshes->primitive_count != 1)
        return false;
    const struct pt_primitive *primitive = scene->meshes->primitives;
    const struct pt_transform at_origin = pt_transform_translation(scene->origin);
    return !primitive->deformation && !scene->instances->hidden &&
           !pt_place_in_atlas(scene, scene->instances, 0)->transform.on &&
           pt_transform_equals(&scene->instances->world, &at_origin);
}

static bool share_arrays(struct pt_arena *arena, const struct pt_scene *scene, unsigned how,
                         struct pt_mesh *flat, struct pt_error *err)
{
    *flat = scene->meshes->primitives->mesh;
    flat->source_vertices = NULL;
    if (!(how & PT_FLAT_ALL_SETS)) {
        memset(flat->uv_sets, 0, sizeof flat->uv_sets);
        flat->added_colors = NULL;
    }
    return !(how & PT_FLAT_TRACED) || pt_mesh_number_vertices(arena, flat, err);
}

bool pt_scene_flatten(struct pt_arena *arena, const struct pt_scene *scene, unsigned how,
                      struct pt_mesh *flat, struct pt_error *err)
{
    const struct flat_census census = take_census(scene, how);
    const bool bare = how & PT_FLAT_PARTS, shared = is_flat(scene);
    *flat = (struct pt_mesh){0};
    if (!(bare || (shared ? share_arrays(arena, scene, how, flat, err)
                          : make_arrays(arena, &census, how, flat, err))) ||
        !(flat->parts = PT_NEW(arena, struct pt_mesh_part, census.parts, err)))
        return false;
    memcpy(flat->origin, scene->origin, sizeof flat->origin);
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_instance *instance = &scene->instances[i];
        const struct pt_scene_mesh *mesh = &scene->meshes[instance->mesh];
        for (uint32_t p = 0; is_shown(instance, how) && p < mesh->primitive_count; p++) {
            const struct pt_atlas_place *place = pt_place_in_atlas(scene, instance, p);
            flat->parts[flat->part_count++] = (struct pt_mesh_part){
                .name = pt_instance_name(scene, instance),
                .first_triangle = shared ? 0 : flat->triangle_count,
                .triangle_count = mesh->primitives[p].mesh.triangle_count,
                .material = mesh->primitives[p].material,
                .instance = i,
                .primitive = p,
                .atlas = place->atlas,
            };
            struct pt_posing pose = pt_posing_begin(instance, &mesh->primitives[p], scene->origin);
            if (!shared && !bare)
                append(&pose, place, flat);
        }
    }
    if (bare)
        return true;
    return (!(how & PT_FLAT_WITH_AREA) || pt_mesh_drop_degenerate(arena, flat, flat, err)) &&
           ((how & PT_FLAT_UNSPLIT) ||
            pt_mesh_add_normals(arena, flat, (struct pt_smoothing){.crease_degrees = 0}, flat,
                                err));
}
