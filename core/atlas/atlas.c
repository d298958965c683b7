#include "atlas/atlas.h"

#include "atlas/survey.h"
#include "geometry/normals.h"
#include "geometry/tangents.h"
#include "geometry/unwrap.h"

#include <stdio.h>

/* Shares of the surface without texels of its own: worth a warning, and worth a new atlas. */
static const double noticeable_share = 0.001, heavy_share = 0.05;

struct verdict {
    bool unfit;
    char flaw[200]; /* goes on from "the mesh"; empty if there is none */
};

static bool survey(struct pt_arena *arena, struct pt_atlas *atlas, bool udim, bool *tiling,
                   struct pt_error *err)
{
    return pt_atlas_find_charts(arena, atlas, err) &&
           pt_atlas_find_tiles(arena, atlas, udim, tiling, err);
}

static bool judge(struct pt_arena *arena, struct pt_atlas *atlas,
                  const struct pt_atlas_options *options, struct verdict *verdict,
                  struct pt_error *err)
{
    const struct pt_mesh *mesh = &atlas->mesh;
    bool tiling, keep = options->unwrap == PT_UNWRAP_NEVER;
    if (!mesh->uvs) {
        *verdict = (struct verdict){true, "has no UVs"};
        return !keep || pt_refuse(err, options->place,
                                  "the mesh has no UVs, and \"unwrap\" is \"never\"; export it "
                                  "with UVs, or set \"unwrap\" to \"auto\"");
    }
    if (mesh->triangles_without_uvs && !keep) {
        verdict->unfit = true;
        snprintf(verdict->flaw, sizeof verdict->flaw, "has no UVs on %u of its %u triangles",
                 mesh->triangles_without_uvs, mesh->triangle_count);
        return true;
    }
    if (!survey(arena, atlas, options->udim, &tiling, err))
        return false;
    if (tiling && !keep) {
        *verdict = (struct verdict){true, "has tiling UVs, which go well beyond 0..1"};
        return true;
    }
    struct pt_uv_faults faults;
    if (!pt_atlas_find_faults(atlas, &faults, err))
        return false;
    double share = faults.stacked + faults.mirrored + faults.collapsed;
    verdict->unfit = share > heavy_share;
    if (share > noticeable_share)
        snprintf(verdict->flaw, sizeof verdict->flaw,
                 "has UVs that overlap or have no area on %.1f%% of its surface (%.1f%% stacked, "
                 "%.1f%% mirrored, %.1f%% collapsed)",
                 100 * share, 100 * faults.stacked, 100 * faults.mirrored, 100 * faults.collapsed);
    return true;
}

static bool unwrap(struct pt_arena *arena, struct pt_atlas *atlas,
                   const struct pt_atlas_options *options, const char *flaw, struct pt_error *err)
{
    struct pt_unwrap_options wanted = {options->width, options->height, options->padding,
                                       options->pool, options->monitor};
    struct pt_unwrap_result result;
    if (!pt_unwrap(arena, &atlas->mesh, &wanted, &atlas->mesh, &result, err))
        return pt_locate(err, options->place);
    pt_say(options->monitor, *flaw ? PT_NOTE : PT_DETAIL, options->place,
           "the mesh %s%swas unwrapped into a new atlas of %u chart%s that covers %.0f%%", flaw,
           *flaw ? ", so it " : "", result.charts, result.charts == 1 ? "" : "s",
           100 * result.coverage);
    atlas->unwrapped = true;
    bool tiling;
    return survey(arena, atlas, false, &tiling, err);
}

static bool has_area(const struct pt_mesh *mesh)
{
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        if (pt_length(pt_mesh_face_normal(mesh, t)) > 0)
            return true;
    return false;
}

bool pt_atlas_make(struct pt_arena *arena, const struct pt_mesh *mesh,
                   const struct pt_atlas_options *options, struct pt_atlas *atlas,
                   struct pt_error *err)
{
    if (!has_area(mesh))
        return pt_refuse(err, options->place, "the mesh is empty, so there is nothing to bake");
    *atlas = (struct pt_atlas){*mesh, .width = options->width, .height = options->height};
    struct pt_smoothing smoothing = {PT_CREASE_DEGREES, NULL};
    if (!mesh->normals && !pt_mesh_add_normals(arena, mesh, smoothing, &atlas->mesh, err))
        return false;
    struct verdict verdict = {.unfit = true};
    if (options->unwrap != PT_UNWRAP_ALWAYS && !judge(arena, atlas, options, &verdict, err))
        return false;
    if (verdict.unfit && options->unwrap != PT_UNWRAP_NEVER)
        return unwrap(arena, atlas, options, verdict.flaw, err);
    if (verdict.flaw[0])
        pt_say(options->monitor, PT_WARNING, options->place,
               "the mesh %s, and the map is wrong there; set \"unwrap\" to \"always\" for a new "
               "atlas",
               verdict.flaw);
    return true;
}

bool pt_atlas_add_tangents(struct pt_arena *arena, struct pt_atlas *atlas, struct pt_error *err)
{
    /* Vertices may be split, and the seams name them. */
    return pt_mesh_add_tangents(arena, &atlas->mesh, &atlas->mesh, err) &&
           pt_atlas_find_charts(arena, atlas, err);
}

void pt_atlas_warn_unwritten(const struct pt_monitor *monitor, struct pt_place place,
                             const char *node)
{
    pt_say(monitor, PT_WARNING, place,
           "the map fits only the new atlas, but no output writes the mesh that has it; add one "
           "from \"%s.mesh\"",
           node);
}
