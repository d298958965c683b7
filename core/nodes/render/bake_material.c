/* Runs a mesh's material at the surface under each texel of its atlas. */
#include "atlas/canvas.h"
#include "render/context.h"

enum { COLOR, NORMAL, ROUGHNESS, MESH };
enum { POSITIONS, NORMALS, TANGENTS, COLORS, SURFACE_PARTS };

/* Engines that store two channels cannot show a normal below the surface. */
static const float LEAST_HEIGHT = 0.05F;

struct bake_material {
    struct pt_input mesh;
    int unwrap, padding, green;

    struct pt_arena *memory;
    struct pt_atlas atlas;
    uint64_t baked; /* the node's `changed` at the last bake; 0 before the first */
};

static const struct pt_param params[] = {
    PT_INPUT(struct bake_material, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "one with a material, such as a rock_material's"),
    PT_CHOICE(struct bake_material, unwrap, .def = "\"auto\"", .choices = PT_UNWRAP_CHOICES,
              .help = "auto keeps the mesh's atlas if it is sound"),
    PT_INT(struct bake_material, padding, .def = "4", .min = 0, .max = 256, .unit = "texels",
           .help = "how far the maps reach beyond their charts"),
    PT_CHOICE(struct bake_material, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "of the normal port, as for normal_map; the mesh's own map has it up"),
    {0},
};

static const struct pt_port ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "the base colour, without light"},
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "the material's bumps on the mesh's own normal map"},
    [ROUGHNESS] = {"roughness", PT_VALUE_IMAGE, "from 0 to 1, as glTF has it"},
    [MESH] = {"mesh", PT_VALUE_MESH, "with the colour and normal maps in place of the material"},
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

static struct pt_vec4 blend(const struct pt_raster *raster, uint32_t texel,
                            const struct pt_vec4 *values)
{
    const struct pt_texel at = raster->texels[texel];
    const uint32_t *corners = raster->atlas->mesh.indices + 3 * (size_t)at.triangle;
    const float weights[] = {1 - at.second - at.third, at.second, at.third};
    struct pt_vec4 sum = {0};
    for (int i = 0; i < 3; i++) {
        const struct pt_vec4 value = values[corners[i]];
        sum = (struct pt_vec4){sum.x + weights[i] * value.x, sum.y + weights[i] * value.y,
                               sum.z + weights[i] * value.z, sum.w + weights[i] * value.w};
    }
    return sum;
}

/* The side of a texel on the surface, which an atlas keeps much the same everywhere. */
static float mean_footprint(const struct pt_raster *raster)
{
    const struct pt_mesh *mesh = &raster->atlas->mesh;
    double area = 0;
    for (const uint32_t *corner = mesh->indices;
         corner < mesh->indices + 3 * (size_t)mesh->triangle_count; corner += 3) {
        const struct pt_vec3 first = mesh->positions[corner[0]];
        area += pt_length(pt_cross(pt_sub(mesh->positions[corner[1]], first),
                                   pt_sub(mesh->positions[corner[2]], first))) /
                2;
    }
    return (float)sqrt(area / PT_MAX(raster->covered_count, 1));
}

static struct pt_vec4 surface_part(const struct pt_raster *raster, uint32_t texel, int part,
                                   float footprint)
{
    const struct pt_mesh *mesh = &raster->atlas->mesh;
    if (part == TANGENTS)
        return blend(raster, texel, mesh->tangents);
    if (part == COLORS)
        return mesh->colors ? blend(raster, texel, mesh->colors) : (struct pt_vec4){1, 1, 1, 1};
    const struct pt_surface_point spot = pt_raster_point(raster, texel);
    if (part == NORMALS)
        return (struct pt_vec4){spot.normal.x, spot.normal.y, spot.normal.z, 0};
    return (struct pt_vec4){(float)(mesh->origin[0] + spot.position.x),
                            (float)(mesh->origin[1] + spot.position.y),
                            (float)(mesh->origin[2] + spot.position.z), footprint};
}

/* Leaves the material's two results in `results`. `texels` has room for one image. */
static bool run_material(struct pt_node *node, struct pt_arena *scratch,
                         const struct pt_raster *raster, struct pt_vec4 *texels,
                         struct pt_pair *results, struct pt_error *err)
{
    const struct bake_material *self = node->state;
    const struct pt_model *model = &self->mesh.value.model;
    struct pt_texture_desc desc = {raster->width, raster->height, .format = PT_RGBA32F};
    if (!pt_pair_create(node->graph->gpu, scratch, &desc, results, err))
        return false;
    struct pt_texture *parts[SURFACE_PARTS];
    const float footprint = mean_footprint(raster);
    desc.data = texels;
    for (int part = 0; part < SURFACE_PARTS; part++) {
        for (uint32_t i = 0; i < raster->covered_count; i++)
            texels[raster->covered[i]] = surface_part(raster, raster->covered[i], part, footprint);
        if (!(parts[part] = pt_texture_create(node->graph->gpu, scratch, &desc, err)))
            return false;
    }
    const struct pt_texture *black = node->graph->black;
    const struct pt_texture *occlusion = self->atlas.unwrapped ? NULL : model->occlusion.texture;
    const struct pt_texture *normal = self->atlas.unwrapped ? NULL : model->normal.texture;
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
    return model->material.painter.paint(model->material.painter.node, &context, err);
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
        canvas->planes[2][texel] = port == NORMAL ? fmaxf(value.z, LEAST_HEIGHT) : value.z;
    }
}

static bool deliver(struct pt_node *node, struct pt_canvas canvases[MESH], struct pt_error *err)
{
    static const enum pt_image_kind kinds[] = {PT_IMAGE_LIGHT, PT_IMAGE_NORMAL, PT_IMAGE_DATA};
    struct bake_material *self = node->state;
    struct pt_gpu *gpu = node->graph->gpu;
    for (int port = 0; port < MESH; port++)
        if (!pt_canvas_pad(&canvases[port], self->padding, err) ||
            !pt_canvas_upload(gpu, self->memory, &canvases[port], &self->atlas, kinds[port],
                              &node->values[port].image, err))
            return false;
    node->values[MESH].model =
        (struct pt_model){&self->atlas.mesh, .color = node->values[COLOR].image,
                          .normal = node->values[NORMAL].image};
    if (!self->atlas.unwrapped)
        node->values[MESH].model.occlusion = self->mesh.value.model.occlusion;
    if (!self->green)
        return true;
    for (size_t i = 0; i < (size_t)node->size[0] * node->size[1]; i++)
        canvases[NORMAL].planes[1][i] *= -1;
    return pt_canvas_upload(gpu, self->memory, &canvases[NORMAL], &self->atlas, PT_IMAGE_NORMAL,
                            &node->values[NORMAL].image, err);
}

static bool bake(struct pt_node *node, struct pt_arena *scratch, struct pt_error *err)
{
    struct bake_material *self = node->state;
    /* An animated material would have the same said of every frame. */
    const struct pt_monitor *once = self->baked ? NULL : node->graph->monitor;
    const struct pt_atlas_options options = {node->size[0],
                                             node->size[1],
                                             self->unwrap,
                                             self->padding,
                                             .pool = node->graph->pool,
                                             .monitor = once,
                                             .place = node->place};
    struct pt_vec4 *texels =
        PT_NEW(scratch, struct pt_vec4, (size_t)options.width * options.height, err);
    struct pt_raster raster;
    struct pt_pair results;
    struct pt_canvas canvases[MESH];
    bool ok =
        texels &&
        pt_atlas_make(self->memory, self->mesh.value.model.mesh, &options, &self->atlas, err) &&
        pt_atlas_add_tangents(self->memory, &self->atlas, err) &&
        pt_raster_make(scratch, &self->atlas, 0, 1, options.pool, &raster, err) &&
        run_material(node, scratch, &raster, texels, &results, err);
    for (int port = 0; ok && port < MESH; port++) {
        ok = pt_canvas_make(scratch, &raster, port == ROUGHNESS ? 1 : 3, &canvases[port], err) &&
             pt_texture_read(port == NORMAL ? results.back : results.front, texels, err);
        if (ok)
            fill(&raster, texels, port, &canvases[port]);
    }
    if (ok && self->atlas.unwrapped && !node->wanted[MESH])
        pt_atlas_warn_unwritten(once, node->place, node->name);
    return ok && deliver(node, canvases, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct bake_material *self = node->state;
    const struct pt_model *model = &self->mesh.value.model;
    if (self->baked == node->changed)
        return true;
    if (!model->material.painter.node)
        return pt_refuse(err, self->mesh.place,
                         "\"%s\" has no material; pass it through a node that gives it one, after "
                         "any that unwraps it",
                         self->mesh.reference);
    if (model->occlusion.next_tile || model->normal.next_tile)
        return pt_refuse(err, self->mesh.place,
                         "\"%s\" has maps in several UDIM tiles; bake those in one tile",
                         self->mesh.reference);
    pt_free(self->memory);
    struct pt_arena scratch = {0};
    bool ok = (self->memory = pt_arena_child(node->arena, err)) && bake(node, &scratch, err);
    pt_arena_clear(&scratch);
    self->baked = node->changed;
    return ok;
}

const struct pt_node_type pt_bake_material = {
    .name = "bake_material",
    .summary = "a mesh's material as colour, normal and roughness maps",
    .description =
        "Each texel shows the material as it looks from straight above, so parallax is "
        "lost. The mesh's occlusion and normal maps are kept unless it is unwrapped anew.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct bake_material),
    .prepare = prepare,
    .produce = produce,
};
