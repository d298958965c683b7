#include "atlas/projection/projector.h"

#include "base/hash.h"
#include "scene/names.h"

#include <stdlib.h>

enum { NUMBER_BITS = 12 }; /* as in atlas/project.frag */
enum { PROBES = 1 << 14 };

#define NOTHING UINT32_MAX

/* Measuring the distance, in shares of the detail's diagonal: how far probes look, how high a
 * raised part may be whatever the gap elsewhere, and the least that is taken. */
static const float probe_reach = 0.25F, tallest_relief = 0.05F, least_distance = 0.002F;

/* Probes beyond twice this quantile have found some other part. The rest get this much to spare. */
static const float usual_share = 0.98F, margin = 1.25F;

/* Directions straighten within this many of the usual gaps from a hard edge. Any sooner, and rays
 * would cross before they end. */
static const float band_in_gaps = 2.5F;

/* The gap that still counts as attached, as a share of the front distance. */
static const float attached_gap = 0.05F;

struct casting {
    const struct pt_projector *projector;
    const struct pt_raster *raster;
    float front, rear;
    enum pt_layer layer;
    bool probing;
    struct pt_texel *hits;
};

static void place(void *context, uint32_t texel, struct pt_ray_origin *point)
{
    const struct casting *casting = context;
    const struct pt_projector *projector = casting->projector;
    const struct pt_accel *accel = projector->accel;
    const struct pt_sight sight = pt_aim_at(&projector->aim, casting->raster, texel);
    const uint32_t set =
        projector->partners.sets
            ? projector->partners.set_of[pt_view_piece(&casting->raster->atlas->view,
                                                       casting->raster->texels[texel].triangle)
                                             ->instance]
            : 0;
    const float front = projector->aim.to_cage ? sight.cage_height : casting->front;
    *point = (struct pt_ray_origin){
        .origin = pt_accel_point(accel, pt_add(sight.position, projector->shift)),
        .normal = sight.direction,
        .root = pt_accel_number(accel->roots[set]),
        .face =
            pt_scale((struct pt_vec3){front, casting->rear, attached_gap * front}, accel->scale),
    };
}

static bool draw(void *context, struct pt_ray_batch *batch, bool gently, struct pt_error *err)
{
    (void)gently;
    const struct casting *casting = context;
    return pt_ray_batch_draw(batch, "atlas/project.frag",
                             PT_BINDINGS(PT_SET("layer", casting->layer)), err) &&
           (casting->probing || pt_ray_batch_progress(batch, "finding the detail", 1, err));
}

/* The number is a leaf's times two, plus one for its second triangle, plus one. The weights are
 * those of B or D, and of C. */
static void take(void *context, uint32_t texel, const struct pt_vec4 answers[2])
{
    const struct casting *casting = context;
    const uint32_t number = ((uint32_t)answers->w << NUMBER_BITS | (uint32_t)answers->z) - 1;
    if (number == NOTHING) {
        casting->hits[texel].triangle = NOTHING;
        return;
    }
    const uint32_t corner = casting->projector->accel->pairs[number / 2].corners[number % 2];
    float weights[3];
    weights[corner % 3] = 1 - answers->x - answers->y;
    weights[(corner + 1 + number % 2) % 3] = answers->x;
    weights[(corner + 2 - number % 2) % 3] = answers->y;
    casting->hits[texel] = pt_texel_inside(corner / 3, weights[1], weights[2]);
}

static bool cast(struct casting *casting, struct pt_error *err)
{
    const struct pt_projector *projector = casting->projector;
    const struct pt_tracer tracer =
        pt_tracer_of(projector->node->graph, projector->accel, casting->raster);
    const struct pt_ray_query query = {.texels = casting->raster->covered,
                                       .count = casting->raster->covered_count,
                                       .context = casting,
                                       .own_points = true,
                                       .adjust = place,
                                       .draw = draw,
                                       .take = take};
    return pt_ray_query_run(&tracer, &query, err);
}

float pt_projected_height(const struct pt_projector *projector, const struct pt_raster *raster,
                          const struct pt_raster *found, uint32_t texel)
{
    const struct pt_surface_point from = pt_raster_point(raster, texel);
    const struct pt_vec3 way =
        pt_sub(pt_raster_position(found, texel), pt_add(from.position, projector->shift));
    return copysignf(pt_length(way), pt_dot(way, from.normal));
}

/* A raster of one row, whose points lie evenly over the surface. */
static bool scatter(struct pt_arena *arena, const struct pt_atlas *mesh, struct pt_raster *probes,
                    struct pt_error *err)
{
    *probes = (struct pt_raster){.atlas = mesh, .width = PROBES, .height = 1};
    if (!(probes->texels = PT_NEW(arena, struct pt_texel, PROBES, err)) ||
        !(probes->covered = PT_NEW(arena, uint32_t, PROBES, err)))
        return false;
    double area = 0, due = 0.5;
    for (uint32_t t = 0; t < mesh->view.mesh.triangle_count; t++)
        area += pt_mesh_face_area(&mesh->view.mesh, t);
    for (uint32_t t = 0, i = 0; t < mesh->view.mesh.triangle_count; t++) {
        due += PROBES * pt_mesh_face_area(&mesh->view.mesh, t) / area;
        for (; i + 1 <= due && i < PROBES; probes->covered_count = ++i) {
            const float root = sqrtf(pt_hash_unit(pt_hash(2 * i))),
                        along = pt_hash_unit(pt_hash(2 * i + 1));
            probes->texels[i] = pt_texel_inside(t, root * along, root * (1 - along));
            probes->covered[i] = i;
        }
    }
    return true;
}

static int by_size(const void *first, const void *second)
{
    const float a = *(const float *)first, b = *(const float *)second;
    return (a > b) - (a < b);
}

/* Leaves in `gaps`, in order, how far the probes that find something had to look. */
static bool probe(struct casting *casting, float *gaps, size_t *count, struct pt_error *err)
{
    const struct pt_raster found = {.atlas = &casting->projector->detail, .texels = casting->hits};
    if (!cast(casting, err))
        return false;
    *count = 0;
    for (uint32_t i = 0; i < casting->raster->covered_count; i++)
        if (casting->hits[i].triangle != NOTHING)
            gaps[(*count)++] =
                fabsf(pt_projected_height(casting->projector, casting->raster, &found, i));
    qsort(gaps, *count, sizeof *gaps, by_size);
    return true;
}

/* The gap that nearly all of the mesh is within. If the longest is wanted too, that tells how far
 * is too far; and within that, what stands on the nearest surface counts. */
static bool measure_gaps(struct pt_arena *scratch, const struct pt_projector *projector,
                         const struct pt_atlas *mesh, float *usual, float *longest,
                         struct pt_error *err)
{
    const float diagonal = 1 / projector->accel->scale;
    struct pt_raster probes;
    struct casting casting = {.projector = projector,
                              .raster = &probes,
                              .front = probe_reach * diagonal,
                              .rear = probe_reach * diagonal,
                              .layer = PT_LAYER_NEAREST,
                              .probing = true,
                              .hits = PT_NEW(scratch, struct pt_texel, PROBES, err)};
    float *gaps = casting.hits ? PT_NEW(scratch, float, PROBES, err) : NULL;
    size_t count;
    if (!gaps || !scatter(scratch, mesh, &probes, err) || !probe(&casting, gaps, &count, err))
        return false;
    *usual = fmaxf(count ? gaps[(size_t)(usual_share * (float)(count - 1))] : 0,
                   least_distance * diagonal);
    if (!longest)
        return true;
    casting.front = casting.rear = fmaxf(2 * *usual, tallest_relief * diagonal);
    casting.layer =
        projector->options->surface == PT_LAYER_NEAREST ? PT_LAYER_NEAREST : PT_LAYER_ATTACHED;
    if (!probe(&casting, gaps, &count, err))
        return false;
    const double exact = fmaxf(count ? margin * gaps[count - 1] : casting.front, *usual);
    /* In two digits, so that the message gives it whole. */
    const double unit = pow(10, floor(log10(exact)) - 1);
    *longest = (float)(unit * ceil(exact / unit));
    return true;
}

static bool settle_distances(struct pt_projector *projector, const struct pt_atlas *mesh,
                             struct pt_error *err)
{
    const struct pt_projection_options *options = projector->options;
    const float unit = options->relative ? 1 / projector->accel->scale : 1;
    const float front = options->cage.node ? projector->aim.highest_cage
                                           : options->front_distance * unit,
                rear = options->rear_distance * unit;
    float distance = options->distance * unit, usual = 0;
    struct pt_arena scratch = {0};
    const bool known = distance > 0 || (front > 0 && rear > 0),
               fades = projector->aim.bends && options->directions == PT_DIRECTIONS_BLENDED;
    const bool ok = (known && !fades) ||
                    measure_gaps(&scratch, projector, mesh, &usual, known ? NULL : &distance, err);
    pt_arena_clear(&scratch);
    projector->front = front > 0 ? front : distance;
    projector->rear = rear > 0 ? rear : distance;
    if (fades)
        projector->aim.band = band_in_gaps * fminf(usual, fmaxf(projector->front, projector->rear));
    return ok;
}

bool pt_projector_begin(struct pt_arena *arena, struct pt_projector *projector,
                        const struct pt_atlas *mesh, const struct pt_monitor *monitor,
                        struct pt_error *err)
{
    const struct pt_projection_options *options = projector->options;
    const struct pt_graph *graph = projector->node->graph;
    const struct pt_instanced_view *detail = &projector->detail.view;
    const double *from = mesh->view.mesh.origin, *to = detail->mesh.origin;
    projector->shift = (struct pt_vec3){(float)(from[0] - to[0]), (float)(from[1] - to[1]),
                                        (float)(from[2] - to[2])};
    if (!pt_partners_find(arena, &mesh->view, detail, options->match, monitor,
                          pt_node_place(projector->node, &options->match), &projector->partners,
                          err) ||
        !pt_aim_make(arena, &mesh->view, options, graph->pool, &projector->aim, err))
        return false;
    const struct pt_accel_desc desc = {
        .views = detail, .view_count = 1, .sets = projector->partners.sets};
    if (!projector->accel || desc.sets) {
        projector->accel = &projector->own_accel;
        if (!pt_accel_build(graph, arena, &desc, &projector->own_accel, err))
            return false;
    }
    if (!settle_distances(projector, mesh, err))
        return false;
    pt_say(monitor, PT_DETAIL, projector->node->place,
           "looking for detail up to %.3g in front and %.3g behind", projector->front,
           projector->rear);
    return true;
}

/* Takes the texels that found nothing out of `found`. */
static bool set_misses_apart(struct pt_arena *arena, struct pt_projector *projector,
                             const struct pt_raster *raster, struct pt_projection *projection,
                             struct pt_error *err)
{
    const size_t count = (size_t)raster->width * raster->height;
    struct pt_raster *found = &projection->found;
    if (!(projection->missed = PT_NEW(arena, bool, count, err)) ||
        !(found->coverage = pt_copy(arena, raster->coverage, count, 1, err)) ||
        !(found->covered = PT_NEW(arena, uint32_t, raster->covered_count, err)))
        return false;
    found->covered_count = 0;
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        const uint32_t texel = raster->covered[i];
        if (found->texels[texel].triangle != NOTHING) {
            found->covered[found->covered_count++] = texel;
            continue;
        }
        found->coverage[texel] = PT_UNCOVERED;
        projection->missed[texel] = true;
        projector->missing[pt_view_piece(&raster->atlas->view, raster->texels[texel].triangle)
                               ->instance] = true;
        projector->misses++;
    }
    return true;
}

bool pt_project(struct pt_arena *arena, struct pt_projector *projector,
                const struct pt_raster *raster, struct pt_projection *projection,
                struct pt_error *err)
{
    struct casting casting = {
        .projector = projector,
        .raster = raster,
        .front = projector->front,
        .rear = projector->rear,
        .layer = projector->options->surface,
        .hits = PT_NEW(arena, struct pt_texel, (size_t)raster->width * raster->height, err)};
    *projection = (struct pt_projection){.found = *raster};
    projection->found.atlas = &projector->detail;
    projection->found.texels = casting.hits;
    projector->texels += raster->covered_count;
    if (!casting.hits || !cast(&casting, err))
        return false;
    for (uint32_t i = 0; i < raster->covered_count; i++)
        if (casting.hits[raster->covered[i]].triangle == NOTHING)
            return set_misses_apart(arena, projector, raster, projection, err);
    return true;
}

bool pt_projector_end(const struct pt_projector *projector, const struct pt_scene *mesh,
                      const struct pt_monitor *monitor, struct pt_error *err)
{
    const struct pt_projection_options *options = projector->options;
    if (!projector->misses)
        return true;
    struct pt_arena scratch = {0};
    const double share = (double)projector->misses / (double)projector->texels;
    const char *names = pt_scene_list_names(&scratch, mesh, projector->missing, err);
    const char *reach = !names ? NULL
                        : options->cage.node
                            ? pt_format(&scratch, err, "the cage and %.3g behind", projector->rear)
                        : projector->front == projector->rear
                            ? pt_format(&scratch, err, "%.3g", projector->front)
                            : pt_format(&scratch, err, "%.3g in front and %.3g behind",
                                        projector->front, projector->rear);
    const char *text =
        reach
            ? pt_format(&scratch, err,
                        "%.*f%% of the texels find no detail within %s; they are on %s. See that "
                        "the meshes lie together and face the same way, or give a longer distance",
                        share < 0.001 ? 3 : 1, 100 * share, reach, names)
            : NULL;
    const bool ok = text && (share < 1 || options->may_miss_all ||
                             pt_refuse(err, options->detail.place, "%s", text));
    if (ok)
        pt_say(monitor, share > options->most_missed ? PT_WARNING : PT_DETAIL,
               projector->node->place, "%s", text);
    pt_arena_clear(&scratch);
    return ok;
}
