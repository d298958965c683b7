/* A face is reversed if it is wound against the rest of its shell, unless that shell is reversed
 * itself. There are two kinds of those, which both have their backs to the sky. A patch in a
 * solid's wall looks at the backs of other faces. A hollow looks into a space of its own, which is
 * empty; one that holds things is a room. */
#include "atlas/occlusion/facing.h"

#include "atlas/occlusion/trace.h"
#include "base/hash.h"
#include "geometry/shells.h"
#include "scene/names.h"

/* Shares of a shell's rays: that may find the sky from a hidden front; that must from a back which
 * is in view; and that must meet backs. */
static const float most_hidden = 0.02F, least_in_view = 0.1F, least_backs = 0.5F;

/* Of a hollow: its least volume, for an area of 1. If it is open, its largest size in ray space,
 * and the most backs that it may see from behind; a niche in a room's wall sees those of the wall.
 */
static const double least_volume = 0.005, largest_open = 0.3, most_backs_behind = 0.15;

/* A normal disagrees with its face beyond about 80 degrees, and an object is named if this share of
 * its area does. */
static const float least_agreement = 0.17F;
static const double notable_share = 0.02;

enum { RAYS = 8, FEW_POINTS = 4, SOME_POINTS = 16, MANY_POINTS = 256, MOST_POINTS = 1 << 15 };
enum verdict { SOUND, SUSPECT, REVERSED, HOLLOW };

struct inquiry {
    struct pt_arena *scratch;
    struct pt_tracer tracer;
    const struct pt_instanced_view *view;
    struct pt_facing *facing;
    struct pt_shells shells;
    const struct pt_piece *
        *piece_of; /* for each part of the mesh, the first baked one that draws it */
    uint8_t *verdicts, *sides;
    bool only_against; /* just those faces of the suspects are looked at */
    float *means;      /* of each suspect's latest probes */
};

/* Spreads `each` points evenly over each suspect. `owners` gets their shells. */
static bool scatter(const struct inquiry *inquiry, uint32_t each, struct pt_ao_probes *probes,
                    uint32_t **owners, struct pt_error *err)
{
    const struct pt_mesh *mesh = &inquiry->view->mesh;
    double *due = PT_NEW(inquiry->scratch, double, inquiry->shells.count, err);
    for (uint32_t part = 0; due && part < mesh->part_count; part++) {
        const struct pt_piece *piece = inquiry->piece_of[part];
        for (uint32_t i = 0; piece && i < piece->triangle_count; i++) {
            const uint32_t t = piece->first_triangle + i, shell = inquiry->shells.shell_of[t];
            const struct pt_shell *own = &inquiry->shells.items[shell];
            if (inquiry->verdicts[shell] != SUSPECT ||
                (inquiry->only_against && !inquiry->shells.against[t]))
                continue;
            due[shell] += each * pt_mesh_face_area(mesh, t) /
                          (inquiry->only_against ? own->area_against : own->area);
            for (; due[shell] > 0.5; due[shell]--, probes->count++) {
                if (!PT_RESERVE(inquiry->scratch, probes->points, probes->count + 1, err) ||
                    !PT_RESERVE(inquiry->scratch, *owners, probes->count + 1, err))
                    return false;
                const float root = 0.9F * sqrtf(pt_hash_unit(pt_hash(2 * probes->count)));
                const float along = pt_hash_unit(pt_hash(2 * probes->count + 1));
                probes->points[probes->count] = (struct pt_texel){
                    piece->first_drawn + i, 0.033F + root * along, 0.033F + root * (1 - along)};
                (*owners)[probes->count] = shell;
            }
        }
    }
    return due != NULL;
}

/* Fills in `means`, from the suspects' fronts or backs. */
static bool look(struct inquiry *inquiry, enum pt_side side, uint32_t each,
                 struct pt_ao_probes probes, struct pt_error *err)
{
    uint32_t suspects = 0, *owners = NULL;
    for (uint32_t i = 0; i < inquiry->shells.count; i++) {
        suspects += inquiry->verdicts[i] == SUSPECT;
        inquiry->means[i] = 0;
    }
    if (!suspects)
        return true;
    each = PT_CLAMP(MOST_POINTS / suspects, 1, each);
    for (uint32_t t = 0; t < inquiry->view->mesh.triangle_count; t++)
        inquiry->sides[t] =
            (side == PT_SIDE_BACK) != inquiry->shells.against[t] ? PT_SIDE_BACK : PT_SIDE_FRONT;
    probes.rays = RAYS;
    if (!scatter(inquiry, each, &probes, &owners, err) ||
        !pt_ao_probe(inquiry->scratch, &inquiry->tracer, &probes, err))
        return false;
    for (uint32_t i = 0; owners && i < probes.count; i++)
        inquiry->means[owners[i]] += probes.means[i].w / (float)each;
    return true;
}

static void acquit_unless(const struct inquiry *inquiry, float least, float most)
{
    for (uint32_t i = 0; i < inquiry->shells.count; i++)
        if (inquiry->verdicts[i] == SUSPECT &&
            !(inquiry->means[i] >= least && inquiry->means[i] <= most))
            inquiry->verdicts[i] = SOUND;
}

static float size_of(struct pt_box box)
{
    return pt_length(pt_sub(box.high, box.low));
}

/* Whether the middle half of the thing is in the box. */
static bool holds(struct pt_box box, struct pt_box thing)
{
    const struct pt_vec3 quarter = pt_scale(pt_sub(thing.high, thing.low), 0.25F);
    const struct pt_vec3 below = pt_sub(pt_add(thing.low, quarter), box.low),
                         above = pt_sub(box.high, pt_sub(thing.high, quarter));
    return fminf(fminf(below.x, above.x), fminf(fminf(below.y, above.y), fminf(below.z, above.z))) >
               0 &&
           size_of(thing) < size_of(box);
}

/* `effort` bounds the time in a scene of very many shells. Shared meshes are in spaces of their
 * own, so there nothing is known to be empty. */
static bool is_empty(const struct inquiry *inquiry, const struct pt_shell *shell, int64_t *effort)
{
    if (inquiry->view->shared || inquiry->tracer.accel->desc.view_count > 1 ||
        (*effort -= inquiry->shells.count) < 0)
        return false;
    for (uint32_t i = 0; i < inquiry->shells.count; i++)
        if (holds(shell->box, inquiry->shells.items[i].box))
            return false;
    return true;
}

/* With a limited reach, one that is larger than that may well be meant as an empty room. */
static void suspect_hollows(const struct inquiry *inquiry)
{
    for (uint32_t i = 0; i < inquiry->shells.count; i++) {
        const struct pt_shell *shell = &inquiry->shells.items[i];
        const struct pt_vec3 size =
            pt_scale(pt_sub(shell->box.high, shell->box.low), inquiry->tracer.accel->scale);
        const bool suspect = shell->volume < -least_volume * shell->area * sqrt(shell->area) &&
                             (shell->closed || pt_length(size) < largest_open) &&
                             fminf(size.x, fminf(size.y, size.z)) < inquiry->facing->reach;
        inquiry->verdicts[i] = suspect ? SUSPECT : SOUND;
    }
}

static bool find_hollows(struct inquiry *inquiry, struct pt_error *err)
{
    suspect_hollows(inquiry);
    if (!look(inquiry, PT_SIDE_BACK, FEW_POINTS, (struct pt_ao_probes){0}, err))
        return false;
    acquit_unless(inquiry, least_in_view, 2);
    if (!look(inquiry, PT_SIDE_FRONT, SOME_POINTS, (struct pt_ao_probes){0}, err))
        return false;
    acquit_unless(inquiry, 0, most_hidden);
    int64_t effort = 20000000;
    for (uint32_t i = 0; i < inquiry->shells.count; i++) {
        const struct pt_shell *shell = &inquiry->shells.items[i];
        if (inquiry->verdicts[i] == SUSPECT)
            inquiry->verdicts[i] = !is_empty(inquiry, shell, &effort) ? SOUND
                                   : shell->closed                    ? HOLLOW
                                                                      : SUSPECT;
    }
    if (!look(inquiry, PT_SIDE_BACK, SOME_POINTS, (struct pt_ao_probes){.backs = true}, err))
        return false;
    acquit_unless(inquiry, 0, (float)most_backs_behind);
    for (uint32_t i = 0; i < inquiry->shells.count; i++)
        inquiry->verdicts[i] = inquiry->verdicts[i] == SUSPECT ? REVERSED : inquiry->verdicts[i];
    return true;
}

static bool find_patches(struct inquiry *inquiry, struct pt_error *err)
{
    for (uint32_t i = 0; i < inquiry->shells.count; i++)
        if (inquiry->verdicts[i] == SOUND && !inquiry->shells.items[i].closed)
            inquiry->verdicts[i] = SUSPECT;
    if (!look(inquiry, PT_SIDE_FRONT, 1, (struct pt_ao_probes){0}, err))
        return false;
    acquit_unless(inquiry, 0, most_hidden);
    /* What faces up under a solid has only the void behind it, so that is no view. */
    if (!look(inquiry, PT_SIDE_BACK, 2, (struct pt_ao_probes){.sky = true}, err))
        return false;
    acquit_unless(inquiry, least_in_view, 2);
    if (!look(inquiry, PT_SIDE_FRONT, FEW_POINTS, (struct pt_ao_probes){.backs = true}, err))
        return false;
    acquit_unless(inquiry, least_backs, 2);
    if (!look(inquiry, PT_SIDE_FRONT, MANY_POINTS, (struct pt_ao_probes){0}, err))
        return false;
    acquit_unless(inquiry, 0, most_hidden / 4);
    for (uint32_t i = 0; i < inquiry->shells.count; i++)
        inquiry->verdicts[i] = inquiry->verdicts[i] == SUSPECT ? REVERSED : inquiry->verdicts[i];
    return true;
}

/* Faces that turning would bury are right as they are, and their shell is only tangled. */
static bool clear_tangles(struct inquiry *inquiry, struct pt_error *err)
{
    struct pt_shells *shells = &inquiry->shells;
    for (uint32_t i = 0; i < shells->count; i++)
        if (inquiry->verdicts[i] == SOUND && shells->items[i].area_against > 0)
            inquiry->verdicts[i] = SUSPECT;
    inquiry->only_against = true;
    if (!look(inquiry, PT_SIDE_FRONT, SOME_POINTS, (struct pt_ao_probes){.backs = true}, err))
        return false;
    for (uint32_t t = 0; t < inquiry->view->mesh.triangle_count; t++)
        shells->against[t] &= inquiry->means[shells->shell_of[t]] < least_backs;
    acquit_unless(inquiry, 2, 2);
    return true;
}

enum finding { TURNED, WRONG, INWARD, ASKEW, FINDINGS };

struct findings {
    bool *marks[FINDINGS]; /* for each instance */
    uint32_t faces[FINDINGS];
};

static void add_finding(struct findings *findings, enum finding kind, const struct pt_piece *piece,
                        uint32_t faces)
{
    findings->marks[kind][piece->instance] |= faces > 0;
    findings->faces[kind] += faces;
}

static void judge_piece(const struct inquiry *inquiry, const struct pt_piece *piece,
                        struct findings *findings)
{
    const struct pt_mesh *mesh = &inquiry->view->mesh;
    const bool double_sided = inquiry->facing->double_sided ||
                              inquiry->view->scene->materials[piece->material].double_sided;
    double askew_area = 0;
    uint32_t askew = 0;
    PT_EACH_TRIANGLE (t, piece) {
        const enum verdict verdict = inquiry->verdicts[inquiry->shells.shell_of[t]];
        const bool reversed = inquiry->shells.against[t] != (verdict != SOUND);
        const uint32_t *corners = mesh->indices + 3 * (size_t)t;
        const struct pt_vec3 normal =
            pt_add(mesh->normals[corners[0]],
                   pt_add(mesh->normals[corners[1]], mesh->normals[corners[2]]));
        const float agreement = pt_dot(normal, inquiry->tracer.raster.atlas->faces[t]);
        inquiry->sides[t] = reversed && double_sided ? PT_SIDE_BACK : PT_SIDE_OF_NORMALS;
        if (reversed)
            add_finding(findings,
                        double_sided        ? TURNED
                        : verdict == HOLLOW ? INWARD
                                            : WRONG,
                        piece, 1);
        if (!reversed && agreement < least_agreement * pt_length(normal)) {
            askew++;
            askew_area += pt_mesh_face_area(mesh, t);
        }
    }
    if (askew && askew_area > notable_share * pt_weighted_area(mesh, NULL, piece->first_triangle,
                                                               piece->triangle_count))
        add_finding(findings, ASKEW, piece, askew);
}

static bool tell(const struct inquiry *inquiry, const struct findings *findings,
                 struct pt_error *err)
{
    const struct pt_facing *facing = inquiry->facing;
    const char *names[FINDINGS];
    for (int kind = 0; kind < FINDINGS; kind++)
        if (!(names[kind] = pt_scene_list_names(inquiry->scratch, inquiry->view->scene,
                                                findings->marks[kind], err)))
            return false;
    const uint32_t *faces = findings->faces;
    if (faces[TURNED])
        pt_say(facing->monitor, PT_NOTE, facing->place,
               "reversed faces under double-sided materials are baked from the side that can be "
               "seen: %u in %s",
               faces[TURNED], names[TURNED]);
    if (faces[WRONG])
        pt_say(facing->monitor, PT_WARNING, facing->place,
               "reversed faces are baked from a side that cannot be seen: %u in %s; flip them, or "
               "set \"double_sided\"",
               faces[WRONG], names[WRONG]);
    if (faces[INWARD])
        pt_say(facing->monitor, PT_WARNING, facing->place,
               "reversed faces close in an empty space, and are black: %u in %s; flip them, or set "
               "\"double_sided\"; "
               "or for an interior, set \"max_distance\" to about %g",
               faces[INWARD], names[INWARD], facing->room_reach);
    if (faces[ASKEW])
        pt_say(facing->monitor, PT_WARNING, facing->place,
               "normals disagree with their faces, which may then be baked from behind: %u in %s; "
               "set the mesh node's \"normals\" to \"recompute\"",
               faces[ASKEW], names[ASKEW]);
    return true;
}

static bool inquire(struct inquiry *inquiry, struct pt_error *err)
{
    const struct pt_instanced_view *view = inquiry->view;
    struct pt_arena *scratch = inquiry->scratch;
    struct findings findings = {0};
    if (!pt_mesh_find_shells(scratch, &view->mesh, &inquiry->shells, err) ||
        !(inquiry->piece_of = pt_view_first_baked(scratch, view, err)) ||
        !(inquiry->verdicts = PT_NEW(scratch, uint8_t, inquiry->shells.count, err)) ||
        !(inquiry->means = PT_NEW(scratch, float, inquiry->shells.count, err)) ||
        !find_hollows(inquiry, err) || !find_patches(inquiry, err) || !clear_tangles(inquiry, err))
        return false;
    for (int kind = 0; kind < FINDINGS; kind++)
        if (!(findings.marks[kind] = PT_NEW(scratch, bool, view->scene->instance_count, err)))
            return false;
    for (uint32_t part = 0; part < view->mesh.part_count; part++)
        if (inquiry->piece_of[part])
            judge_piece(inquiry, inquiry->piece_of[part], &findings);
    inquiry->facing->sides = findings.faces[TURNED] ? inquiry->sides : NULL;
    inquiry->facing->warned_of_inside = findings.faces[INWARD] > 0;
    return tell(inquiry, &findings, err);
}

bool pt_facing_find(struct pt_arena *arena, const struct pt_tracer *tracer,
                    struct pt_facing *facing, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct inquiry inquiry = {.scratch = &scratch,
                              .tracer = *tracer,
                              .view = &tracer->raster.atlas->view,
                              .facing = facing};
    inquiry.tracer.sides = inquiry.sides =
        PT_NEW(arena, uint8_t, inquiry.view->mesh.triangle_count, err);
    bool ok = inquiry.sides && inquire(&inquiry, err);
    pt_arena_clear(&scratch);
    return ok;
}
