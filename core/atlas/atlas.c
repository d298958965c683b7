#include "atlas/atlas.h"

#include "atlas/survey.h"
#include "scene/edit.h"

#include <stdio.h>

struct atlas_maker {
    struct pt_arena *arena;
    struct pt_arena *view; /* holds the atlas, until the scene changes */
    struct pt_scene *scene;
    const struct pt_atlas_options *options;
    struct pt_atlas *atlas;
};

double pt_atlas_uv_area(const struct pt_atlas *atlas, const struct pt_piece *piece,
                        uint32_t triangle)
{
    const size_t first = 3 * (size_t)triangle;
    const struct pt_vec2 a = pt_atlas_uv(atlas, piece, first),
                         b = pt_atlas_uv(atlas, piece, first + 1),
                         c = pt_atlas_uv(atlas, piece, first + 2);
    return fabs(((double)b.x - a.x) * ((double)c.y - a.y) -
                ((double)c.x - a.x) * ((double)b.y - a.y)) /
           2;
}

static bool make_view(struct pt_arena *arena, const struct pt_scene *scene,
                      const struct pt_atlas_options *options, struct pt_atlas *atlas,
                      struct pt_error *err)
{
    return pt_scene_view(arena, scene, &options->layout,
                         options->unshared ? SIZE_MAX : PT_LEAST_SHARED_TRIANGLES, &atlas->view,
                         err);
}

static bool find_faces(struct pt_arena *arena, struct pt_atlas *atlas, struct pt_error *err)
{
    atlas->faces = PT_NEW(arena, struct pt_vec3, atlas->view.mesh.triangle_count, err);
    for (uint32_t t = 0; atlas->faces && t < atlas->view.mesh.triangle_count; t++)
        atlas->faces[t] = pt_mesh_face_normal(&atlas->view.mesh, t);
    return atlas->faces != NULL;
}

bool pt_atlas_survey(struct pt_arena *arena, const struct pt_scene *scene,
                     const struct pt_atlas_options *options, struct pt_atlas *atlas,
                     struct pt_error *err)
{
    *atlas = (struct pt_atlas){0};
    return make_view(arena, scene, options, atlas, err) && find_faces(arena, atlas, err);
}

static bool flatten(const struct atlas_maker *maker, struct pt_error *err)
{
    struct pt_atlas *atlas = maker->atlas;
    pt_arena_clear(maker->view);
    *atlas = (struct pt_atlas){.unwrapped = atlas->unwrapped,
                               .overlaps = maker->options->overlaps && !atlas->unwrapped};
    return make_view(maker->view, maker->scene, maker->options, atlas, err);
}

static bool judge(const struct atlas_maker *maker, struct pt_uv_verdict *verdict,
                  struct pt_error *err)
{
    return flatten(maker, err) &&
           pt_atlas_judge(maker->view, maker->atlas, maker->options, verdict, err);
}

/* An asset that has occlusion on UVs of its own was made for a lightmap there, or has been through
 * proctex before. */
static bool try_occlusion_uvs(const struct atlas_maker *maker, struct pt_uv_verdict *verdict,
                              struct pt_error *err)
{
    const struct pt_scene before = *maker->scene;
    struct pt_uv_verdict other;
    bool changed;
    if (!pt_scene_use_occlusion_uvs(maker->arena, maker->scene, &changed, err))
        return false;
    if (!changed)
        return true;
    if (!judge(maker, &other, err))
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

/* Materials that each have the whole square for their own textures only seem to overlap. */
static bool look_for_texture_sets(const struct atlas_maker *maker, struct pt_uv_verdict *verdict,
                                  bool *found, struct pt_error *err)
{
    const struct pt_instanced_view *view = &maker->atlas->view;
    struct pt_atlas_options options = *maker->options;
    bool several = false;
    for (uint32_t i = 1; i < view->piece_count; i++)
        several |= view->pieces[i].material != view->pieces->material;
    if (!several || !verdict->overlapping || !options.may_split ||
        options.layout.split != PT_ATLAS_FOR_SCENE || maker->scene->material_count > PT_MAX_ATLASES)
        return true;
    struct pt_arena scratch = {0};
    struct pt_scene scene = *maker->scene;
    struct pt_atlas atlas = {0};
    struct pt_uv_verdict apart;
    options.layout.split = PT_ATLAS_FOR_MATERIAL;
    const struct atlas_maker trial = {&scratch, pt_arena_child(&scratch, err), &scene, &options,
                                      &atlas};
    bool ok = trial.view && pt_scene_arrange(&scratch, &scene, &options.layout, err) &&
              judge(&trial, &apart, err);
    if ((*found = ok && !apart.unfit))
        snprintf(verdict->flaw, sizeof verdict->flaw,
                 "has %u texture sets, whose UVs overlap each other's", scene.atlas_count);
    pt_arena_clear(&scratch);
    return ok;
}

static const char *const texture_set_cure = "; to keep them, set \"atlas\" to \"material\"";

static bool unwrap(const struct atlas_maker *maker, const char *flaw, bool texture_sets,
                   struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    const struct pt_unwrap_options wanted = {.width = options->width,
                                             .height = options->height,
                                             .texel_size = options->texel_size,
                                             .padding = options->padding,
                                             .cut_creases = options->cut_creases,
                                             .pool = options->pool,
                                             .monitor = options->monitor,
                                             .place = options->place};
    struct pt_unwrap_result result;
    if (pt_material_has_baked_map(maker->scene->materials))
        pt_say(options->monitor, PT_WARNING, options->place,
               "the maps that were baked before are dropped, since the mesh gets a new atlas; set "
               "\"unwrap\" to \"never\" to keep them");
    pt_arena_clear(maker->view);
    if (!pt_scene_unwrap(maker->arena, maker->scene, &options->layout, wanted, &result, err))
        return pt_locate(err, options->place);
    const uint32_t count = maker->scene->atlas_count;
    char atlases[32] = "a new atlas";
    if (count > 1)
        snprintf(atlases, sizeof atlases, "%u new atlases", count);
    pt_say(options->monitor, *flaw ? PT_NOTE : PT_DETAIL, options->place,
           "the mesh %s%swas unwrapped into %s of %u chart%s that cover%s %.0f%%%s", flaw,
           *flaw ? ", so it " : "", atlases, result.charts, result.charts == 1 ? "" : "s",
           count > 1 ? "" : "s", 100 * result.coverage, texture_sets ? texture_set_cure : "");
    maker->atlas->unwrapped = true;
    return true;
}

static bool check_surface(const struct atlas_maker *maker, struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    const struct pt_scene *scene = maker->scene;
    size_t drawn = 0, baked = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        if (!pt_layout_use(&options->layout, i).absent)
            drawn += pt_scene_mesh_triangles(&scene->meshes[scene->instances[i].mesh]);
    PT_EACH_BAKED_PIECE (piece, &maker->atlas->view)
        baked += piece->triangle_count;
    const size_t passed = drawn - maker->atlas->view.drawn_count;
    if (!baked)
        return pt_refuse(err, options->place, "the mesh is empty, so there is nothing to bake");
    if (passed && scene->from_file)
        pt_say(options->monitor, PT_NOTE, options->place,
               "passed over %zu zero-area triangle%s of %zu, which stay%s in the mesh", passed,
               passed == 1 ? "" : "s", drawn, passed == 1 ? "s" : "");
    return true;
}

static bool settle_uvs(const struct atlas_maker *maker, struct pt_error *err)
{
    const struct pt_atlas_options *options = maker->options;
    struct pt_uv_verdict verdict = {.unfit = true};
    bool sets = false;
    if (!pt_scene_arrange(maker->arena, maker->scene, &options->layout, err))
        return pt_locate(err, options->place);
    if (!flatten(maker, err) || !check_surface(maker, err) ||
        (options->unwrap != PT_UNWRAP_ALWAYS &&
         !pt_atlas_judge(maker->view, maker->atlas, options, &verdict, err)) ||
        (options->unwrap == PT_UNWRAP_AUTO && verdict.unfit &&
         !try_occlusion_uvs(maker, &verdict, err)) ||
        !look_for_texture_sets(maker, &verdict, &sets, err))
        return false;
    if (verdict.unfit && options->unwrap != PT_UNWRAP_NEVER)
        return unwrap(maker, verdict.flaw, sets, err);
    if (verdict.shared_by_design > 0)
        pt_say(options->monitor, PT_NOTE, options->place,
               "%.0f%% of the surface shares its texels with a mirror image or a copy, and the "
               "maps are of one of those; \"unwrap\": \"always\" gives each its own",
               ceil(100 * verdict.shared_by_design));
    if (verdict.flaw[0])
        pt_say(options->monitor, PT_WARNING, options->place,
               "the mesh %s, and the map is wrong there%s", verdict.flaw,
               sets ? texture_set_cure : "; set \"unwrap\" to \"always\" for a new atlas");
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
    bool tiling;
    atlas->unwrapped = false;
    return maker.view && settle_uvs(&maker, err) &&
           (!options->tangents || pt_scene_add_tangents(arena, scene, err)) &&
           (!(options->tangents || atlas->unwrapped) ||
            (flatten(&maker, err) &&
             pt_atlas_find_tiles(maker.view, atlas, options, &tiling, err))) &&
           pt_atlas_find_charts(maker.view, atlas, &options->layout, err) &&
           find_faces(maker.view, atlas, err);
}
