#include "scene/density.h"

#include "geometry/shells.h"
#include "scene/names.h"

#include <stdlib.h>

/* A backdrop is the largest shells, each with this many times the area of any other. Each faces
 * mostly up, or has triangles this many times as large as those of the smaller ones, and thrice as
 * many times as it has triangles: a level's walls are coarse too, but many. */
static const double least_gap = 4, least_upward = 0.7, least_coarseness = 30;

/* The others get more texels if they have less than the first of these shares of the area, and all
 * that they are due at the second. */
static const double starving = 0.2, starved = 0.05;

/* Shares of the texels: for the backdrop's faces that are far from everything; and for those near
 * something, if that resolves the shade there and if it does not. */
static const double far_share = 0.05, near_share = 0.3, futile_share = 0.1;

/* The backdrop has at least this much of its share of the triangles; and no more than this goes to
 * each of the others' triangles, which may be mere litter. */
static const double share_by_triangles = 0.45, most_for_a_triangle = 0.06;

/* Shade is resolved if this many texels span the root of an object's area; and how much of an
 * atlas charts cover. */
static const double texels_across = 8, coverage = 0.6;

enum { GRID = 96 };
enum kind { OBJECT, NEAR, FAR, KINDS };

struct ranked_shell {
    const struct pt_shell *shell;
    uint32_t mesh;
    double area, total, triangles; /* of a mean copy; and of all its copies */
};

struct density {
    const struct pt_density_survey *survey;
    struct pt_arena *scratch;
    struct pt_shells shells;
    struct ranked_shell *ranked; /* the largest first */
    uint32_t count, backdrops;
    uint8_t *kinds; /* of each triangle */
    double areas[KINDS];
    struct pt_box box; /* of the backdrop */
    float cell;
    int sides[3];
    uint32_t *marks; /* for each corner of the grid, the cells below it that are near an object */
};

static int by_area(const void *first, const void *second)
{
    const struct ranked_shell *a = first, *b = second;
    if (a->area != b->area)
        return a->area > b->area ? -1 : 1;
    return (a->shell > b->shell) - (a->shell < b->shell);
}

static uint32_t mesh_of(const struct pt_density_survey *survey, uint32_t triangle)
{
    const struct pt_mesh *flat = survey->flat;
    return survey->prototypes->instances[flat->parts[pt_mesh_part_of(flat, triangle)].instance]
        .mesh;
}

static bool rank_shells(struct density *density, struct pt_error *err)
{
    const struct pt_density_survey *survey = density->survey;
    if (!pt_mesh_find_shells(density->scratch, survey->flat, &density->shells, err) ||
        !(density->ranked =
              PT_NEW(density->scratch, struct ranked_shell, density->shells.count, err)))
        return false;
    for (uint32_t i = 0; i < density->shells.count; i++) {
        const struct pt_shell *shell = &density->shells.items[i];
        const uint32_t mesh = mesh_of(survey, shell->first_triangle), copies = survey->copies[mesh];
        const double total = shell->area * survey->ratios[mesh];
        if (total > 0)
            density->ranked[density->count++] = (struct ranked_shell){
                shell, mesh, total / copies, total, (double)shell->triangle_count * copies};
    }
    qsort(density->ranked, density->count, sizeof *density->ranked, by_area);
    return true;
}

/* Returns the backdrop's share of the triangles, and in `*rest` how many the others have. */
static double find_backdrop(struct density *density, double *rest)
{
    double all = 0, all_triangles = 0, widest = least_gap;
    for (uint32_t i = 0; i < density->count; i++) {
        all += density->ranked[i].total;
        all_triangles += density->ranked[i].triangles;
    }
    double area = all, triangles = all_triangles;
    for (uint32_t i = 0; i + 1 < density->count; i++) {
        const struct ranked_shell *own = &density->ranked[i];
        area -= own->total;
        triangles -= own->triangles;
        if (own->shell->upward < least_upward * own->shell->area &&
            own->total / own->triangles <
                fmax(least_coarseness, 3 * own->shell->triangle_count) * area / triangles)
            break;
        if (area < starving * all && own->area >= widest * own[1].area) {
            widest = own->area / own[1].area;
            density->backdrops = i + 1;
            *rest = triangles;
        }
    }
    return 1 - *rest / all_triangles;
}

/* The cells that a box meets are from `low` up to, but not including, `high`. */
static void cells_of(const struct density *density, struct pt_box box, float margin, int low[3],
                     int high[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const float start = pt_component(density->box.low, axis),
                    last = (float)density->sides[axis] - 1;
        const float from = (pt_component(box.low, axis) - margin - start) / density->cell;
        const float to = (pt_component(box.high, axis) + margin - start) / density->cell + 1;
        low[axis] = (int)PT_CLAMP(from, 0, last);
        high[axis] = (int)PT_CLAMP(to, 0, last);
    }
}

/* Adds `step` to the eight corners of the cells with alternating signs, and returns their sum so.
 */
static uint32_t at_corners(const struct density *density, struct pt_box box, float margin,
                           uint32_t step)
{
    int ends[2][3];
    cells_of(density, box, margin, ends[0], ends[1]);
    uint32_t sum = 0;
    for (int i = 0; i < 8; i++) {
        const int x = ends[i & 1][0], y = ends[i >> 1 & 1][1], z = ends[i >> 2][2];
        uint32_t *mark = &density->marks[(z * density->sides[1] + y) * density->sides[0] + x];
        const uint32_t sign = __builtin_parity(i) ? UINT32_MAX : 1;
        *mark += sign * step;
        sum += sign * *mark;
    }
    return sum;
}

/* A summed-area table. With `flags`, each entry counts as 1 or 0, and only for those after it. */
static void accumulate(const struct density *density, bool flags)
{
    const int *sides = density->sides, count = sides[0] * sides[1] * sides[2];
    for (int i = 0; flags && i < count; i++)
        density->marks[i] = density->marks[i] != 0;
    for (int axis = 0, stride = 1; axis < 3; stride *= sides[axis++]) {
        for (int line = 0; line < count / sides[axis]; line++) {
            uint32_t sum = 0,
                     *mark = density->marks + line / stride * stride * sides[axis] + line % stride;
            for (int i = 0; i < sides[axis]; i++, mark += stride) {
                const uint32_t own = *mark;
                *mark = sum + (flags ? 0 : own);
                sum += own;
            }
        }
    }
}

/* An object's shade fades within a few times its height. */
static void mark_around(const struct density *density, struct pt_box box, double area)
{
    at_corners(density, box, fminf((float)sqrt(area), 3 * (box.high.y - box.low.y)), 1);
}

static bool mark_surroundings(struct density *density, struct pt_error *err)
{
    const struct pt_density_survey *survey = density->survey;
    density->box = pt_box_empty();
    for (uint32_t i = 0; i < density->backdrops; i++)
        density->box = pt_box_join(density->box, density->ranked[i].shell->box);
    const struct pt_vec3 size = pt_sub(density->box.high, density->box.low);
    density->cell = pt_component(size, pt_longest_axis(density->box)) / GRID;
    for (int axis = 0; axis < 3; axis++)
        density->sides[axis] = (int)(pt_component(size, axis) / density->cell) + 2;
    bool *copied = PT_NEW(density->scratch, bool, survey->scene->mesh_count, err);
    if (!copied || !(density->marks = PT_NEW(
                         density->scratch, uint32_t,
                         (size_t)density->sides[0] * density->sides[1] * density->sides[2], err)))
        return false;
    for (const struct ranked_shell *at = density->ranked + density->backdrops;
         at < density->ranked + density->count; at++) {
        mark_around(density, at->shell->box, at->area);
        copied[at->mesh] = true;
    }
    for (uint32_t i = 0; i < density->backdrops; i++)
        copied[density->ranked[i].mesh] = false;
    for (uint32_t i = 0; i < survey->scene->instance_count; i++)
        if (copied[survey->scene->instances[i].mesh] && survey->sizes[i].area > 0)
            mark_around(density, survey->sizes[i].box, survey->sizes[i].area);
    accumulate(density, false);
    accumulate(density, true);
    return true;
}

static bool sort_triangles(struct density *density, struct pt_error *err)
{
    const struct pt_density_survey *survey = density->survey;
    const struct pt_mesh *flat = survey->flat;
    bool *backdrop = PT_NEW(density->scratch, bool, density->shells.count, err);
    if (!backdrop ||
        !(density->kinds = PT_NEW(density->scratch, uint8_t, flat->triangle_count, err)))
        return false;
    for (uint32_t i = 0; i < density->backdrops; i++)
        backdrop[density->ranked[i].shell - density->shells.items] = true;
    for (uint32_t t = 0; t < flat->triangle_count; t++) {
        const uint32_t mesh = mesh_of(survey, t);
        struct pt_box box = pt_box_empty();
        for (uint32_t k = 0; k < 3; k++)
            box = pt_box_with(box, flat->positions[flat->indices[3 * t + k]]);
        density->kinds[t] = !backdrop[density->shells.shell_of[t]]                       ? OBJECT
                            : survey->copies[mesh] > 1 || at_corners(density, box, 0, 0) ? NEAR
                                                                                         : FAR;
        density->areas[density->kinds[t]] += pt_mesh_face_area(flat, t) * survey->ratios[mesh];
    }
    return true;
}

/* The root of the area of an object, in a mean that the many tiny ones do not decide. */
static double typical_size(const struct density *density)
{
    double sizes = 0;
    for (uint32_t i = density->backdrops; i < density->count; i++)
        sizes += density->ranked[i].total / sqrt(density->ranked[i].area);
    return density->areas[OBJECT] / sizes;
}

static bool tell(const struct density *density, double texel, bool resolved, struct pt_error *err)
{
    const struct pt_density_survey *survey = density->survey;
    const struct pt_scene *scene = survey->scene;
    bool *meshes = PT_NEW(density->scratch, bool, scene->mesh_count, err);
    bool *marked = meshes ? PT_NEW(density->scratch, bool, scene->instance_count, err) : NULL;
    for (uint32_t i = 0; marked && i < density->backdrops; i++)
        meshes[density->ranked[i].mesh] = true;
    for (uint32_t i = 0; marked && i < scene->instance_count; i++)
        marked[i] = meshes[scene->instances[i].mesh];
    const char *names = marked ? pt_scene_list_names(density->scratch, scene, marked, err) : NULL;
    if (!names)
        return false;
    pt_say(survey->monitor, PT_NOTE, survey->place,
           "the vast ground or backdrop in %s would starve the rest of texels, so it gets fewer; "
           "\"density\": \"even\" treats all alike",
           names);
    if (!resolved)
        pt_say(survey->monitor, PT_WARNING, survey->place,
               "the ground or backdrop in %s has texels about %.2g units wide, too coarse for the "
               "shade of what stands on it; cut it into smaller faces there, use a larger size, or "
               "list it in \"cast_only\"",
               names, texel);
    return true;
}

static bool weigh(const struct density *density, double triangle_share, double other_triangles,
                  float *weights, struct pt_error *err)
{
    const double *areas = density->areas, texels = coverage * density->survey->texels;
    const double all = areas[OBJECT] + areas[NEAR] + areas[FAR],
                 finest = typical_size(density) / texels_across;
    const bool resolvable = areas[NEAR] < finest * finest * near_share * texels;
    const double least =
        fmax(share_by_triangles * triangle_share, 1 - most_for_a_triangle * other_triangles);
    const double backdrop = fmax(far_share + (resolvable ? near_share : futile_share), least);
    /* Texels to a unit of area. Near faces are set apart only if that gains them a good deal. */
    const bool apart = areas[NEAR] > 0 && areas[FAR] > 2 * areas[NEAR];
    double rates[KINDS] = {(1 - backdrop) / areas[OBJECT]};
    rates[NEAR] =
        apart ? (backdrop - far_share) / areas[NEAR] : backdrop / (areas[NEAR] + areas[FAR]);
    rates[FAR] = apart ? far_share / areas[FAR] : rates[NEAR];
    const double due = fmin(log(starving * all / areas[OBJECT]) / log(starving / starved), 1);
    double factors[KINDS], total = 0;
    for (int kind = 0; kind < KINDS; kind++) {
        factors[kind] = pow(PT_CLAMP(rates[kind] / rates[OBJECT], 1e-8, 1), due / 2);
        total += areas[kind] * factors[kind] * factors[kind];
    }
    if (factors[FAR] > 0.8)
        return true;
    for (uint32_t t = 0; t < density->survey->flat->triangle_count; t++)
        weights[t] *= (float)factors[density->kinds[t]];
    const double texel = sqrt(total / texels) / factors[NEAR];
    return tell(density, texel, areas[NEAR] == 0 || texel < 2 * finest, err);
}

/* A quick test that most meshes fail: much of the area faces up, or lies in large triangles. */
static bool may_have_backdrop(const struct pt_density_survey *survey)
{
    enum { MOST_COARSE = 4096 };
    const struct pt_mesh *flat = survey->flat;
    double area = 0, upward = 0, largest = 0;
    for (uint32_t t = 0; t < flat->triangle_count; t++) {
        const struct pt_vec3 *at = flat->positions;
        const uint32_t *corners = flat->indices + 3 * (size_t)t;
        const struct pt_vec3 normal = pt_cross(pt_sub(at[corners[1]], at[corners[0]]),
                                               pt_sub(at[corners[2]], at[corners[0]]));
        area += pt_length(normal);
        upward += normal.y;
        largest = fmax(largest, pt_length(normal));
    }
    return pt_scene_has_copies(survey->scene) || !(largest * MOST_COARSE < (1 - starving) * area) ||
           upward > (least_upward * (1 - starving) - starving) * area;
}

bool pt_density_adapt(const struct pt_density_survey *survey, float *weights, struct pt_error *err)
{
    if (!may_have_backdrop(survey))
        return true;
    struct pt_arena scratch = {0};
    struct density density = {.survey = survey, .scratch = &scratch};
    bool ok = rank_shells(&density, err);
    double others = 0, share = ok ? find_backdrop(&density, &others) : 0;
    ok = ok && (!density.backdrops ||
                (mark_surroundings(&density, err) && sort_triangles(&density, err) &&
                 weigh(&density, share, others, weights, err)));
    pt_arena_clear(&scratch);
    return ok;
}
