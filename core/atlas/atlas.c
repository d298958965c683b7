#include "atlas/atlas.h"

#include "atlas/survey.h"
#include "scene/edit.h"
#include "scene/flatten.h"

#include <stdio.h>

/* Shares of the surface without texels of its own: worth a warning, and worth a new atlas. */
static const double noticeable_share = 0.001, heavy_share = 0.05;

struct verdict {
    bool unfit;
    char flaw[200]; /* goes on from "the mesh"; empty if there is none */
};

struct atlas_maker {
    struct pt_arena *arena;
    struct pt_arena *view; /* holds the atlas, until the scene changes */
    struct pt_scene *scene;
    const struct pt_atlas_options *options;
    struct pt_atlas *atlas;
};

bool pt_scene_surface(struct pt_arena *arena, const struct pt_scene *scene, struct pt_mesh *surface,
                      struct pt_error *err)
{
    return pt_scene_flatten(arena, scene, PT_FLAT_WITH_AREA, surface, err);
}

static bool flatten(const struct atlas_maker *maker, struct pt_error *err)
{
    struct pt_atlas *atlas = maker->atlas;
    pt_arena_clear(maker->view);
    *atlas = (struct pt_atlas){.width = maker->options->width,
                               .height = maker->options->height,
                               .unwrapped = atlas->unwrapped};
    return pt_scene_flatten(maker->view, maker->scene, PT_FLAT_WITH_AREA | PT_FLAT_TRACED,
                            &atlas->mesh, err);
}

static bool survey(const struct atlas_maker *maker, bool *tiling, struct pt_error *err)
{
    const bool udim = maker->options->udim && !maker->atlas->unwrapped;
    return pt_atlas_find_charts(maker->view, maker->atlas, err) &&
           pt_atlas_find_tiles(maker->view, maker->atlas, udim, tiling, err);
}

static bool shares_texels(const struct pt_scene *scene)
{
    for (uint32_t i = 0; i < scene->instance_count; i++)
        if (scene->instances[i].place.on)
            return false;
    return pt_scene_has_copies(scene);
}

static bool judge(const struct atlas_maker *maker, struct verdict *verdict, struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    const struct pt_mesh *mesh = &maker->atlas->mesh;
    *verdict = (struct verdict){0};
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
    if (!survey(maker, &tiling, err))
        return false;
    if (tiling && !keep) {
        *verdict = (struct verdict){true, "has tiling UVs, which go well beyond 0..1"};
        return true;
    }
    if (shares_texels(maker->scene) && !keep) {
        *verdict = (struct verdict){true, "has instances, which share their UVs"};
        return true;
    }
    struct pt_uv_faults faults;
    if (!pt_atlas_find_faults(maker->atlas, &faults, err))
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

/* An asset that has occlusion on UVs of its own was made for a lightmap there, or has been through
 * proctex before. */
static bool try_occlusion_uvs(const struct atlas_maker *maker, struct verdict *verdict,
                              struct pt_error *err)
{
    const struct pt_scene before = *maker->scene;
    struct verdict other;
    bool changed;
    if (!pt_scene_use_occlusion_uvs(maker->arena, maker->scene, &changed, err))
        return false;
    if (!changed)
        return true;
    if (!flatten(maker, err) || !judge(maker, &other, err))
        return false;
    if (other.unfit) {
        *maker->scene = before;
        return true;
    }
    pt_say(maker->options->monitor, PT_NOTE, maker->options->place,
           "the mesh %s, so the map is for the UV set that its occlusion was on", verdict->flaw);
    *verdict = other;
    return pt_scene_drop_baked_maps(maker->arena, maker->scene, err);
}

static bool unwrap(const struct atlas_maker *maker, const char *flaw, struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    const struct pt_unwrap_options wanted = {.width = options->width,
                                             .height = options->height,
                                             .padding = options->padding,
                                             .pool = options->pool,
                                             .monitor = options->monitor};
    struct pt_unwrap_result result;
    pt_arena_clear(maker->view);
    if (!pt_scene_unwrap(maker->arena, maker->scene, wanted, &result, err))
        return pt_locate(err, options->place);
    pt_say(options->monitor, *flaw ? PT_NOTE : PT_DETAIL, options->place,
           "the mesh %s%swas unwrapped into a new atlas of %u chart%s that covers %.0f%%", flaw,
           *flaw ? ", so it " : "", result.charts, result.charts == 1 ? "" : "s",
           100 * result.coverage);
    maker->atlas->unwrapped = true;
    return true;
}

static bool check_surface(const struct atlas_maker *maker, struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    const size_t drawn = pt_scene_drawn_triangles(maker->scene);
    const size_t passed = drawn - maker->atlas->mesh.triangle_count;
    if (passed == drawn)
        return pt_refuse(err, options->place, "the mesh is empty, so there is nothing to bake");
    if (passed && maker->scene->from_file)
        pt_say(options->monitor, PT_NOTE, options->place,
               "passed over %zu zero-area triangle%s of %zu, which stay%s in the mesh", passed,
               passed == 1 ? "" : "s", drawn, passed == 1 ? "s" : "");
    return true;
}

bool pt_atlas_make(struct pt_arena *arena, struct pt_arena *scratch, struct pt_scene *scene,
                   const struct pt_atlas_options *options, struct pt_atlas *atlas,
                   struct pt_error *err)
{
    const struct atlas_maker maker = {.arena = arena,
                                      .view = pt_arena_child(scratch, err),
                                      .scene = scene,
                                      .options = options,
                                      .atlas = atlas};
    struct verdict verdict = {.unfit = true};
    atlas->unwrapped = false;
    if (!maker.view || !flatten(&maker, err) || !check_surface(&maker, err) ||
        (options->unwrap != PT_UNWRAP_ALWAYS && !judge(&maker, &verdict, err)) ||
        (options->unwrap == PT_UNWRAP_AUTO && verdict.unfit &&
         !try_occlusion_uvs(&maker, &verdict, err)))
        return false;
    if (verdict.unfit && options->unwrap != PT_UNWRAP_NEVER) {
        if (!unwrap(&maker, verdict.flaw, err))
            return false;
    } else if (verdict.flaw[0]) {
        pt_say(options->monitor, PT_WARNING, options->place,
               "the mesh %s, and the map is wrong there; set \"unwrap\" to \"always\" for a new "
               "atlas",
               verdict.flaw);
    }
    bool tiling;
    return (!options->tangents || pt_scene_add_tangents(arena, scene, err)) &&
           (!(options->tangents || atlas->unwrapped) ||
            (flatten(&maker, err) && survey(&maker, &tiling, err)));
}
