/* A cage has the mesh's faces in the mesh's order, but its file may number the vertices otherwise,
 * and cut a few quads along the other diagonal. So each vertex takes the place that most of its
 * corners have in the cage. */
#include "atlas/projection/aim.h"
#include "geometry/weld.h"
#include "scene/flatten.h"

/* Shares of the corners: that may be outvoted, and that may have the cage behind them. */
static const double most_outvoted = 0.2, most_behind = 0.5;

static const char advice[] = "make it from a copy of the mesh, by moving vertices only";

/* Boyer and Moore's majority vote. */
struct ballot {
    struct pt_vec3 place;
    uint32_t lead;
};

struct caging {
    struct pt_arena scratch;
    const struct pt_input *input;
    struct pt_mesh mesh, cage;
    uint32_t *welded, *first_vertices; /* of the mesh; and the lowest of each of its parts */
    struct ballot *ballots;
};

static bool same_place(struct pt_vec3 a, struct pt_vec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* Objects that touch part company in a cage. */
static bool weld(struct caging *caging, struct pt_error *err)
{
    const struct pt_mesh *mesh = &caging->mesh;
    if (!(caging->welded = pt_weld_positions_apart(&caging->scratch, mesh, err)) ||
        !(caging->first_vertices = PT_NEW(&caging->scratch, uint32_t, mesh->part_count, err)))
        return false;
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        const uint32_t vertex = mesh->indices[3 * (size_t)mesh->parts[i].first_triangle];
        if (mesh->parts[i].triangle_count)
            caging->first_vertices[i] = vertex - mesh->source_vertices[vertex];
    }
    return true;
}

static bool vote(struct caging *caging, struct pt_error *err)
{
    const struct pt_mesh *mesh = &caging->mesh, *cage = &caging->cage;
    const size_t count = 3 * (size_t)mesh->triangle_count;
    if (!(caging->ballots = PT_NEW(&caging->scratch, struct ballot, mesh->vertex_count, err)))
        return false;
    for (size_t corner = 0; corner < count; corner++) {
        struct ballot *ballot = &caging->ballots[caging->welded[mesh->indices[corner]]];
        const struct pt_vec3 place = cage->positions[cage->indices[corner]];
        ballot->place = ballot->lead ? ballot->place : place;
        ballot->lead += same_place(ballot->place, place) ? 1 : -1;
    }
    size_t outvoted = 0;
    for (size_t corner = 0; corner < count; corner++)
        outvoted += !same_place(caging->ballots[caging->welded[mesh->indices[corner]]].place,
                                cage->positions[cage->indices[corner]]);
    return (double)outvoted <= most_outvoted * (double)count ||
           pt_refuse(err, caging->input->place,
                     "the cage \"%s\" has as many triangles as the mesh, but they are not joined "
                     "and ordered as the mesh's are; %s",
                     caging->input->reference, advice);
}

static bool measure(const struct caging *caging, const struct pt_instanced_view *view,
                    struct pt_aim *aim, struct pt_error *err)
{
    const struct pt_mesh *mesh = &view->mesh;
    const double *from = mesh->origin, *to = caging->cage.origin;
    const struct pt_vec3 shift = {(float)(to[0] - from[0]), (float)(to[1] - from[1]),
                                  (float)(to[2] - from[2])};
    size_t behind = 0, part = 0;
    for (const struct pt_piece *piece = view->pieces; piece < view->pieces + view->piece_count;
         piece++) {
        while (caging->mesh.parts[part].instance != piece->instance ||
               caging->mesh.parts[part].primitive != piece->primitive)
            part++;
        for (size_t i = 0; i < 3 * (size_t)piece->triangle_count; i++) {
            const size_t corner = 3 * (size_t)piece->first_triangle + i;
            const uint32_t vertex = mesh->indices[corner],
                           own = caging->first_vertices[part] + mesh->source_vertices[vertex];
            aim->to_cage[corner] = pt_sub(pt_add(caging->ballots[caging->welded[own]].place, shift),
                                          mesh->positions[vertex]);
            aim->highest_cage = fmaxf(aim->highest_cage, pt_length(aim->to_cage[corner]));
            behind += pt_dot(aim->to_cage[corner], mesh->normals[vertex]) <= 0;
        }
    }
    const double share = (double)behind / (3.0 * mesh->triangle_count);
    return share < most_behind ||
           pt_refuse(err, caging->input->place,
                     "%.0f%% of the cage \"%s\" is not outside the mesh; push it outward, and see "
                     "that both have the same place and scale",
                     100 * share, caging->input->reference);
}

bool pt_aim_at_cage(struct pt_arena *arena, const struct pt_instanced_view *view,
                    const struct pt_input *cage, struct pt_aim *aim, struct pt_error *err)
{
    const unsigned how = PT_FLAT_HIDDEN | PT_FLAT_UNSPLIT | PT_FLAT_TRACED;
    struct caging caging = {.input = cage};
    bool ok =
        pt_scene_flatten(&caging.scratch, view->scene, how, &caging.mesh, err) &&
        pt_scene_flatten(&caging.scratch, cage->value.scene, how, &caging.cage, err) &&
        (caging.cage.triangle_count == caging.mesh.triangle_count ||
         pt_refuse(err, cage->place, "the cage \"%s\" has %u triangles, but the mesh has %u; %s",
                   cage->reference, caging.cage.triangle_count, caging.mesh.triangle_count,
                   advice)) &&
        weld(&caging, err) && vote(&caging, err) &&
        (aim->to_cage =
             PT_NEW(arena, struct pt_vec3, 3 * (size_t)view->mesh.triangle_count, err)) &&
        measure(&caging, view, aim, err);
    pt_arena_clear(&caging.scratch);
    return ok;
}
