/* Levels of detail of a whole scene. */
#include "geometry/normals.h"
#include "scene/edit.h"
#include "scene/flatten.h"
#include "scene/lift.h"

/* A triangle that is kept counts once for each instance, so the target is found by trying. */
enum { MOST_TRIES = 6 };

/* A normal map holds only in the frames that it was made for. */
static bool has_normal_map(const struct pt_scene *scene)
{
    for (uint32_t i = 0; i < scene->material_count; i++)
        if (pt_material_map(&scene->materials[i], PT_MAP_NORMAL))
            return true;
    return false;
}

struct reduction {
    struct pt_scene prototypes;
    struct pt_mesh full;
    uint32_t *copies; /* of each mesh */
};

static double drawn_of(const struct reduction *reduction, const struct pt_mesh *mesh)
{
    double drawn = 0;
    for (const struct pt_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count;
         part++)
        drawn += (double)part->triangle_count *
                 reduction->copies[reduction->prototypes.instances[part->instance].mesh];
    return drawn;
}

static bool reduce(struct pt_arena *scratch, const struct reduction *reduction,
                   struct pt_simplify_options options, struct pt_mesh *result, float *error,
                   struct pt_error *err)
{
    const double wanted = options.triangles;
    *result = reduction->full;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double drawn = drawn_of(reduction, result);
        bool stuck = tries && result->triangle_count > options.triangles;
        if (tries && (drawn <= wanted || stuck))
            break;
        options.triangles = (uint32_t)(wanted * result->triangle_count / fmax(drawn, 1));
        if (!pt_mesh_simplify(scratch, &reduction->full, &options, result, error, err))
            return false;
    }
    return true;
}

bool pt_scene_simplify(struct pt_arena *arena, struct pt_scene *scene,
                       const struct pt_simplify_options *options, float crease_degrees,
                       float *error, struct pt_error *err)
{
    const unsigned how = PT_FLAT_TRACED | PT_FLAT_ALL_SETS | PT_FLAT_UNSPLIT;
    const bool new_normals = !has_normal_map(scene);
    struct pt_arena scratch = {0};
    struct reduction reduction = {.copies = PT_NEW(&scratch, uint32_t, scene->mesh_count, err)};
    struct pt_mesh result;
    bool ok = reduction.copies &&
              pt_scene_prototypes(&scratch, scene, &reduction.prototypes, NULL, err) &&
              pt_scene_flatten(&scratch, &reduction.prototypes, how, &reduction.full, err);
    for (uint32_t i = 0; ok && i < scene->instance_count; i++)
        reduction.copies[scene->instances[i].mesh]++;
    if (new_normals) {
        reduction.full.normals = NULL;
        reduction.full.tangents = NULL;
    }
    const struct pt_smoothing smoothing = {.crease_degrees = crease_degrees};
    ok = ok && reduce(&scratch, &reduction, *options, &result, error, err) &&
         (!new_normals || pt_mesh_add_normals(&scratch, &result, smoothing, &result, err)) &&
         pt_scene_lift(arena, scene, &reduction.prototypes, &result,
                       PT_LIFT_SHAPE | (new_normals ? PT_LIFT_NORMALS : 0), err);
    pt_arena_clear(&scratch);
    return ok;
}
