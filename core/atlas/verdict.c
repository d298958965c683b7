/* Whether a mesh's own UVs can take a map. */
#include "atlas/survey.h"

#include <stdio.h>

/* Shares of the surface without texels of its own: worth a warning, and worth a new atlas. */
static const double noticeable_share = 0.001, heavy_share = 0.05;

/* Halves whose quads are cut along different diagonals differ on up to this share. */
static const double unlike_by_chance = 0.01;

static bool find_sharing(const struct pt_instanced_view *view, bool *shared, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const struct pt_piece **firsts =
        pt_alloc(&scratch, view->scene->mesh_count, sizeof(void *), err);
    if (!firsts)
        return false;
    *shared = false;
    PT_EACH_BAKED_PIECE (piece, view) {
        const struct pt_piece **first = &firsts[view->scene->instances[piece->instance].mesh];
        *shared |= *first && (*first)->primitive == piece->primitive &&
                   (*first)->place.atlas == piece->place.atlas &&
                   pt_uv_transform_equals(&(*first)->place.transform, &piece->place.transform);
        *first = *first ? *first : piece;
    }
    pt_arena_clear(&scratch);
    return true;
}

/* Returns whether any has UVs. */
static bool find_missing(const struct pt_instanced_view *view, struct pt_uv_verdict *verdict)
{
    const struct pt_scene *scene = view->scene;
    uint32_t missing = 0, count = 0;
    bool any = false;
    PT_EACH_BAKED_PIECE (piece, view) {
        const struct pt_mesh *own = &scene->meshes[scene->instances[piece->instance].mesh]
                                         .primitives[piece->primitive]
                                         .mesh;
        /* The view has counted anew, without the triangles that have no area. */
        if (view->mesh.triangles_without_uvs)
            missing += own->uvs ? PT_MIN(own->triangles_without_uvs, piece->triangle_count)
                                : piece->triangle_count;
        count += piece->triangle_count;
        any |= own->uvs != NULL;
    }
    if (!any)
        *verdict = (struct pt_uv_verdict){.unfit = true, .flaw = "has no UVs"};
    else if ((verdict->unfit = missing > 0))
        snprintf(verdict->flaw, sizeof verdict->flaw, "has no UVs on %u of its %u triangles",
                 missing, count);
    return any;
}

bool pt_atlas_judge(struct pt_arena *arena, struct pt_atlas *atlas,
                    const struct pt_atlas_options *options, struct pt_uv_verdict *verdict,
                    struct pt_error *err)
{
    const bool keep = options->unwrap == PT_UNWRAP_NEVER;
    bool tiling, shared;
    *verdict = (struct pt_uv_verdict){0};
    if (!find_missing(&atlas->view, verdict))
        return !keep || pt_refuse(err, options->place,
                                  "the mesh has no UVs, and \"unwrap\" is \"never\"; export it "
                                  "with UVs, or set \"unwrap\" to \"auto\"");
    if (verdict->unfit && !keep)
        return true;
    *verdict = (struct pt_uv_verdict){0};
    if (!pt_atlas_find_tiles(arena, atlas, options, &tiling, err) ||
        !find_sharing(&atlas->view, &shared, err))
        return false;
    if ((tiling || (shared && !options->overlaps)) && !keep) {
        verdict->unfit = true;
        snprintf(verdict->flaw, sizeof verdict->flaw, "%s",
                 tiling ? "has tiling UVs, which go well beyond 0..1"
                        : "has instances, which share their UVs");
        return true;
    }
    struct pt_uv_faults faults;
    if (!pt_atlas_find_faults(atlas, &faults, err))
        return false;
    const double overlap = faults.stacked + faults.mirrored;
    if (options->overlaps && overlap > noticeable_share && faults.unlike <= heavy_share) {
        verdict->shared_by_design = overlap;
        faults.stacked = faults.unlike > unlike_by_chance ? faults.unlike : 0;
        faults.mirrored = 0;
    }
    double share = faults.stacked + faults.mirrored + faults.collapsed;
    verdict->unfit = share > heavy_share;
    verdict->overlapping = faults.stacked + faults.mirrored > heavy_share;
    if (share > noticeable_share)
        snprintf(verdict->flaw, sizeof verdict->flaw,
                 "has UVs that overlap or have no area on %.1f%% of its surface (%.1f%% stacked, "
                 "%.1f%% mirrored, %.1f%% collapsed)",
                 100 * share, 100 * faults.stacked, 100 * faults.mirrored, 100 * faults.collapsed);
    return true;
}
