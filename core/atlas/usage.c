#include "atlas/usage.h"

#include "scene/names.h"

/* An object whose texels are this much larger than was asked is named. */
static const double tolerance = 1.2;

struct usage {
    double area, texels;
};

static bool tell_sizes(struct pt_arena *scratch, const struct pt_atlas *atlas,
                       const struct pt_atlas_options *options, const struct usage *usages,
                       struct pt_error *err)
{
    const struct pt_scene *scene = atlas->view.scene;
    bool *coarse = PT_NEW(scratch, bool, scene->instance_count, err);
    double coarsest = 0;
    for (uint32_t i = 0; coarse && i < scene->instance_count; i++) {
        const double size = usages[i].texels > 0 ? sqrt(usages[i].area / usages[i].texels) : 0;
        coarse[i] =
            size * pt_layout_use(&options->layout, i).weight > tolerance * options->texel_size;
        coarsest = coarse[i] ? fmax(coarsest, size) : coarsest;
    }
    const char *names = coarse ? pt_scene_list_names(scratch, scene, coarse, err) : NULL;
    if (!names)
        return false;
    const struct pt_tile *first = atlas->tiles;
    if (atlas->tile_count == 1)
        pt_say(options->monitor, PT_NOTE, options->place,
               "that \"texel_size\" takes a map of %d x %d", first->width, first->height);
    else
        pt_say(options->monitor, PT_NOTE, options->place,
               "that \"texel_size\" takes %d maps, the first of %d x %d", atlas->tile_count,
               first->width, first->height);
    if (*names)
        pt_say(options->monitor, PT_WARNING, options->place,
               "the texels of %s are up to %.3g wide, not %.3g; %s", names, coarsest,
               options->texel_size,
               atlas->unwrapped ? "one primitive's must fit one map, so raise \"max_size\", or cut "
                                  "it into several objects"
                                : "raise \"max_size\", or set \"unwrap\" to \"always\"");
    return true;
}

static bool tell(struct pt_arena *scratch, const struct pt_atlas *atlas,
                 const struct pt_atlas_options *options, const char *node, struct pt_error *err)
{
    const struct pt_scene *scene = atlas->view.scene;
    const struct pt_monitor *monitor = options->monitor;
    struct usage *usages = PT_NEW(scratch, struct usage, scene->instance_count, err);
    if (!usages)
        return false;
    PT_EACH_BAKED_PIECE (piece, &atlas->view) {
        const struct pt_tile *tile = &atlas->tiles[atlas->first_tiles[piece->place.atlas]];
        PT_EACH_TRIANGLE (t, piece) {
            usages[piece->instance].area += pt_piece_area(&atlas->view, piece, t);
            usages[piece->instance].texels +=
                pt_atlas_uv_area(atlas, piece, t) * tile->width * tile->height;
        }
    }
    double all = 0;
    for (int i = 0; i < atlas->tile_count; i++)
        all += (double)atlas->tiles[i].width * atlas->tiles[i].height;
    for (uint32_t i = 0; monitor->usage && i < scene->instance_count; i++) {
        const char *name = pt_instance_name(scene, &scene->instances[i]);
        const double texels = usages[i].texels;
        const struct pt_object_usage usage = {.node = node,
                                              .object = name ? name : "",
                                              .texel_size =
                                                  texels > 0 ? sqrt(usages[i].area / texels) : 0,
                                              .texels = texels,
                                              .share = texels / all};
        if (usages[i].area > 0 && !monitor->usage(monitor->context, &usage, err))
            return false;
    }
    return options->texel_size == 0 || tell_sizes(scratch, atlas, options, usages, err);
}

bool pt_atlas_tell_usage(const struct pt_atlas *atlas, const struct pt_atlas_options *options,
                         const char *node, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = !options->monitor || tell(&scratch, atlas, options, node, err);
    pt_arena_clear(&scratch);
    return ok;
}
