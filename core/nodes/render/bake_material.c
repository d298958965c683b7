/* Runs a mesh's material at the surface under each texel of its atlas. */
#include "atlas/driver.h"
#include "render/context.h"

enum { COLOR, NORMAL, ROUGHNESS, MESH };
enum { POSITIONS, NORMALS, TANGENTS, COLORS, SURFACE_PARTS };

struct bake_material {
    struct pt_input mesh;
    int unwrap, padding, green;

    bool udim;
    struct pt_baked baked;
};

static const struct pt_param params[] = {
    PT_INPUT(struct bake_material, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "one with a material, such as a rock_material's"),
    PT_CHOICE(struct bake_material, unwrap, .def = "\"auto\"", .choices = PT_UNWRAP_CHOICES,
              .help = "auto keeps the mesh's atlas if it is sound"),
    PT_INT(struct bake_material, padding, .def = "4", .min = 0, .max = 256, .unit = "texels",
           .help = "how far the maps reach beyond their charts"),
    PT_BOOL(struct bake_material, udim, .absent = "only if the mesh's baked maps have tiles",
            .help = "bake charts in other unit squares as UDIM tiles; else they count as tiling"),
    PT_CHOICE(struct bake_material, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "of the normal port, as for normal_map; the mesh's own map has it up"),
    {0},
};

static const struct pt_port ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "the base colour, without light"},
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "the material's bumps on the mesh's own normal map"},
    [ROUGHNESS] = {"roughness", PT_VALUE_IMAGE, "from 0 to 1, as glTF has it"},
    [MESH] = {"mesh", PT_VALUE_MESH, "with the three maps in place of the material"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    /* The surface's parts and the material's results, one of them here too; the raster; and seven
     * planes of canvas. */
    enum { TEXEL_BYTES = (SURFACE_PARTS + 3) * 16 + sizeof(struct pt_texel) + 7 * sizeof(float) };
    node->memory.scratch = TEXEL_BYTES * pt_node_texels(node);
    return true;
}

/* The side of a texel on the surface, which a tile keeps much the same everywhere. */
static float mean_footprint(const struct pt_tile_bake *tile)
{
    const struct pt_atlas *atlas = tile->raster.atlas;
    double area = 0;
    PT_EACH_BAKED_PIECE (piece, &atlas->view)
        PT_EACH_TRIANGLE (t, piece)
            if (&atlas->tiles[pt_atlas_tile(atlas, piece, t)] == tile->raster.tile)
                area += pt_piece_area(&atlas->view, piece, t);
    return (float)sqrt(area / PT_MAX(tile->raster.covered_count, 1));
}

static struct pt_vec4 surface_part(const struct pt_raster *raster, uint32_t texel, int part,
                                   float footprint)
{
    const struct pt_mesh *mesh = &raster->atlas->view.mesh;
    if (part == TANGENTS)
        return pt_raster_blend4(raster, texel, mesh->tangents);
    if (part == COLORS)
        return mesh->colors ? pt_raster_blend4(raster, texel, mesh->colors)
                            : (struct pt_vec4){1, 1, 1, 1};
    const struct pt_surface_point spot = pt_raster_point(raster, texel);
    if (part == NORMALS)
        return (struct pt_vec4){spot.normal.x, spot.normal.y, spot.normal.z, 0};
    return (struct pt_vec4){(float)(mesh->origin[0] + spot.position.x),
                            (float)(mesh->origin[1] + spot.position.y),
                            (float)(mesh->origin[2] + spot.position.z), footprint};
}

/* The tile's part of a map that was baked before, or NULL. */
static const struct pt_texture *earlier_map(const struct pt_scene *scene, const char *name,
                                            const struct pt_tile *tile)
{
    const struct pt_image *image = pt_scene_baked_map(scene, name, tile->atlas);
    while (image && image->next_tile && image->udim != tile->udim)
        image = image->next_tile;
    return image ? image->texture : NULL;
}

/* Leaves the material's two results in `results`. `texels` has room for one image. */
static bool run_material(struct pt_node *node, const struct pt_tile_bake *tile,
                         struct pt_vec4 *texels, struct pt_pair *results, struct pt_error *err)
{
    const struct bake_material *self = node->state;
    const struct pt_scene *scene = &self->baked.scene;
    const struct pt_raster *raster = &tile->raster;
    struct pt_arena *scratch = tile->scratch;
    struct pt_texture_desc desc = {raster->width, raster->height, .format = PT_RGBA32F};
    if (!pt_pair_create(node->graph->gpu, scratch, &desc, results, err))
        return false;
    struct pt_texture *parts[SURFACE_PARTS];
    const float footprint = mean_footprint(tile);
    desc.data = texels;
    for (int part = 0; part < SURFACE_PARTS; part++) {
        for (uint32_t i = 0; i < raster->covered_count; i++)
            texels[raster->covered[i]] = surface_part(raster, raster->covered[i], part, footprint);
        if (!(parts[part] = pt_texture_create(node->graph->gpu, scratch, &desc, err)))
            return false;
    }
    const struct pt_texture *black = node->graph->black;
    const struct pt_texture *occlusion = earlier_map(scene, PT_MAP_OCCLUSION, raster->tile);
    const struct pt_texture *normal = earlier_map(scene, PT_MAP_NORMAL, raster->tile);
    const struct pt_render_context context = {
        .size = {raster->width, raster->height},
        .defines = "BAKE",
        .bindings = {PT_BINDINGS(
            PT_TEXTURE("surface_position", parts[POSITIONS], PT_NEAREST),
            PT_TEXTURE("surface_normal", parts[NORMALS], PT_NEAREST),
            PT_TEXTURE("surface_tangent", parts[TANGENTS], PT_NEAREST),
            PT_TEXTURE("surface_color", parts[COLORS], PT_NEAREST),
            PT_TEXTURE("surface_occlusion_map", occlusion ? occlusion : black, PT_LINEAR),
            PT_TEXTURE("surface_normal_map", normal ? normal : black, PT_LINEAR),
            PT_SET("surface_has_maps", occlusion != NULL, normal != NULL))},
        .targets = {results->front, results->back},
    };
    return scene->procedural->painter.paint(scene->procedural->painter.node, &context, err);
}

static void fill(const struct pt_raster *raster, const struct pt_vec4 *texels, int port,
                 struct pt_canvas *canvas)
{
    for (uint32_t i = 0; i < raster->covered_count; i++) {
        const uint32_t texel = raster->covered[i];
        const struct pt_vec4 value = texels[texel];
        canvas->planes[0][texel] = port == ROUGHNESS ? value.w : value.x;
        if (port == ROUGHNESS)
            continue;
        canvas->planes[1][texel] = value.y;
        canvas->planes[2][texel] =
            port == NORMAL ? fmaxf(value.z, PT_LEAST_NORMAL_HEIGHT) : value.z;
    }
}

static bool shade(void *context, struct pt_tile_bake *tile, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->raster;
    struct pt_vec4 *texels =
        PT_NEW(tile->scratch, struct pt_vec4, (size_t)raster->width * raster->height, err);
    struct pt_pair results;
    if (!texels || !run_material(context, tile, texels, &results, err))
        return false;
    for (int port = 0; port < MESH; port++) {
        if (!pt_texture_read(port == NORMAL ? results.back : results.front, texels, err))
            return false;
        fill(raster, texels, port, tile->canvases[port]);
    }
    return true;
}

static bool has_tiles(const struct pt_scene *scene, const char *name)
{
    const struct pt_image *map = pt_scene_baked_map(scene, name, 0);
    return map && map->next_tile;
}

static bool bake(struct pt_node *node, struct pt_error *err)
{
    struct bake_material *self = node->state;
    const struct pt_scene *scene = self->mesh.value.scene;
    if (!scene->procedural)
        return pt_refuse(
            err, self->mesh.place,
            "\"%s\" has no material to bake; pass it through a node that gives it one, "
            "such as rock_material",
            self->mesh.reference);
    const bool tiled = has_tiles(scene, PT_MAP_OCCLUSION) || has_tiles(scene, PT_MAP_NORMAL);
    struct pt_atlas_job job = {
        .node = node,
        .scene = scene,
        .atlas = {.unwrap = self->unwrap,
                  .padding = self->padding,
                  .udim = pt_node_given(node, &self->udim) ? self->udim : tiled,
                  .tangents = true,
                  .unshared = true},
        .mesh_wanted = node->wanted[MESH],
        .baked = &self->baked,
    };
    const struct pt_baker baker = {
        .maps[COLOR] = {.channels = 3,
                        .kind = PT_IMAGE_LIGHT,
                        .seam_step = PT_SEAM_STEP,
                        .name = PT_MAP_COLOR},
        .maps[NORMAL] = {.channels = 3,
                         .kind = PT_IMAGE_NORMAL,
                         .green_down = self->green,
                         .name = PT_MAP_NORMAL},
        .maps[ROUGHNESS] = {.channels = 1, .seam_step = PT_SEAM_STEP, .name = PT_MAP_ROUGHNESS},
        .context = node,
        .shade = shade,
    };
    if (!pt_atlas_job_begin(&job, err) || !pt_atlas_bake(&job, &baker, err))
        return false;
    self->baked.scene.procedural = NULL;
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct bake_material *self = node->state;
    if (self->baked.changed != node->changed && !bake(node, err))
        return false;
    if (port == MESH)
        node->values[port].scene = &self->baked.scene;
    else
        node->values[port].image = self->baked.images[port];
    return true;
}

const struct pt_node_type pt_bake_material = {
    .name = "bake_material",
    .summary = "a mesh's material as colour, normal and roughness maps",
    .description =
        "Each texel shows the material as it looks from straight above, so parallax is "
        "lost. Occlusion that was baked before is kept, unless the mesh is unwrapped anew.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct bake_material),
    .prepare = prepare,
    .produce = produce,
};
