#include "atlas/mesh_maps/bake.h"
#include "base/limits.h"
#include "base/suggest.h"

#include <string.h>

/* The ports before it are the maps of those numbers. */
enum { MESH = PT_MESH_OCCLUSION, MOST_NAMED = 6 };

/* In the order of the choices of "textures". */
static const enum pt_mesh_map carriable[] = {PT_MESH_COLOR, PT_MESH_ROUGHNESS, PT_MESH_EMISSION,
                                             PT_MESH_OCCLUSION};

/* Simplifying closes slits and holes, and what covers those has no detail. */
static const double usual_misses = 0.05;

struct mesh_maps {
    struct pt_input mesh;
    struct pt_projection_options projection;
    float max_distance, max_thickness, curvature_radius;
    int samples, supersample, id, position, unwrap, atlas, padding, green;
    bool relative_distances, name_conventions, udim;
    const char *texture;
    struct pt_list textures;

    struct pt_baked baked;
};

static const struct pt_param params[] = {
    PT_INPUT(struct mesh_maps, mesh, .required = true, .takes = PT_VALUE_MESH,
             .help = "the low mesh, which gets the maps"),
    PT_PROJECTION_PARAMS(struct mesh_maps, "the mesh itself"),
    PT_FLOAT(struct mesh_maps, max_distance, .absent = "measured", .min = 1e-12, .max = 1e12,
             .unit = "mesh units",
             .help =
                 "the front and rear distances unless those are given, and the range of height"),
    PT_FLOAT(struct mesh_maps, max_thickness, .absent = "a fifth of the detail's diagonal",
             .min = 1e-12, .max = 1e12, .unit = "mesh units",
             .help = "the thickness that is white"),
    PT_FLOAT(struct mesh_maps, curvature_radius, .absent = "2% of the detail's diagonal",
             .min = 1e-12, .max = 1e12, .unit = "mesh units",
             .help = "of a ball whose curvature is white; it also sets how wide hard edges show"),
    PT_BOOL(struct mesh_maps, relative_distances, .def = "false",
            .help = "those lengths are shares of the detail's diagonal"),
    PT_INT(struct mesh_maps, supersample, .def = "1", .min = 1, .max = 4,
           .help = "anti-aliasing: the points along each side of a texel whose mean it gets"),
    PT_INT(struct mesh_maps, samples, .def = "256", .min = 4, .max = 4096,
           .help = "the rays that a texel casts for its thickness, at most"),
    PT_CHOICE(struct mesh_maps, id, .def = "\"material\"",
              .choices = PT_CHOICES("material", "object", "vertex_color"),
              .help = "what the colours of the id port tell apart"),
    PT_CHOICE(
        struct mesh_maps, position, .def = "\"box\"", .choices = PT_CHOICES("box", "cube", "world"),
        .help = "0 to 1 spans the detail's box, or the cube around that; world is for an EXR"),
    PT_TEXT(struct mesh_maps, texture, .def = "\"occlusion\"",
            .help = "the detail's map that the texture port shows, such as "
                    "clearcoatTexture"),
    PT_LIST(struct mesh_maps, textures, .absent = "those that the detail has and the mesh lacks",
            .min = 0, .max = PT_COUNT(carriable),
            .item = PT_ITEM(int, .type = PT_PARAM_CHOICE,
                            .choices = PT_CHOICES(PT_MAP_COLOR, PT_MAP_ROUGHNESS, PT_MAP_EMISSION,
                                                  PT_MAP_OCCLUSION)),
            .help = "the detail's maps that the mesh port's materials get, beside its normals"),
    PT_BOOL(struct mesh_maps, name_conventions, .def = "true",
            .help = "leave out collision meshes, and the detail's coarser levels, by their names"),
    PT_CHOICE(struct mesh_maps, unwrap, .def = "\"auto\"", .choices = PT_UNWRAP_CHOICES,
              .help = "auto keeps the mesh's UVs, mirrored ones too, unless they tile or unlike "
                      "parts overlap"),
    PT_CHOICE(struct mesh_maps, atlas, .def = "\"scene\"", .choices = PT_ATLAS_CHOICES,
              .help = "what gets a set of maps of its own"),
    PT_INT(struct mesh_maps, padding, .def = "4", .min = 0, .max = 256, .unit = "texels",
           .help = "how far charts are extended, and the gap between new ones"),
    PT_BOOL(struct mesh_maps, udim, .def = "true",
            .help =
                "charts in other unit squares are UDIM tiles; else they are copies, moved aside"),
    PT_CHOICE(struct mesh_maps, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "of the normal port: down for Unreal. The mesh's own map is always up"),
    {0},
};

static const struct pt_port ports[] = {
    [PT_MESH_NORMAL] = {"normal", PT_VALUE_IMAGE,
                        "in MikkTSpace's tangent space, with the detail's own normal map in it"},
    [PT_MESH_OBJECT_NORMAL] = {"object_normal", PT_VALUE_IMAGE, "the same in the asset's space"},
    [PT_MESH_HEIGHT] = {"height", PT_VALUE_IMAGE, "0.5 + d / (2 max_distance), with d outward"},
    [PT_MESH_POSITION] = {"position", PT_VALUE_IMAGE, "of the detail's surface"},
    [PT_MESH_CURVATURE] = {"curvature", PT_VALUE_IMAGE, "0.5 is flat, and brighter is convex"},
    [PT_MESH_THICKNESS] = {"thickness", PT_VALUE_IMAGE,
                           "the cosine-weighted mean distance to the far side, over max_thickness"},
    [PT_MESH_ID] = {"id", PT_VALUE_IMAGE, "a flat colour for each material or object"},
    [PT_MESH_MISSED] = {"missed", PT_VALUE_IMAGE, "white where no detail was found"},
    [PT_MESH_COLOR] = {"color", PT_VALUE_IMAGE, "the base colour, times any vertex colours"},
    [PT_MESH_OPACITY] = {"opacity", PT_VALUE_IMAGE,
                         "the detail's alpha, and 0 where there is none"},
    [PT_MESH_ROUGHNESS] = {"roughness", PT_VALUE_IMAGE, "in green, with metalness in blue"},
    [PT_MESH_EMISSION] = {"emission", PT_VALUE_IMAGE, "the light that the detail gives off"},
    [PT_MESH_TEXTURE] = {"texture", PT_VALUE_IMAGE,
                         "the map that \"texture\" names, as it is; white where there is none"},
    [MESH] = {"mesh", PT_VALUE_MESH, "the whole low asset, with the maps in its materials"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct mesh_maps *self = node->state;
    const int side = PT_MAX(node->size[0], node->size[1]) * self->supersample;
    if (side > PT_MAX_IMAGE_SIDE)
        return pt_refuse(err, pt_node_place(node, &self->supersample),
                         "this would bake %d points along a side, but the limit is %d; lower "
                         "\"supersample\" or the size",
                         side, PT_MAX_IMAGE_SIDE);
    for (int port = 0; port < MESH; port++)
        node->memory.kept += node->wanted[port] * pt_node_texels(node) * sizeof(uint16_t);
    /* A raster, and a grey canvas. */
    node->memory.scratch = pt_node_texels(node) * self->supersample * self->supersample *
                           (sizeof(struct pt_texel) + 2 * sizeof(float));
    self->projection.distance = self->max_distance;
    self->projection.relative = self->relative_distances;
    return pt_projection_options_complete(node, &self->projection, err);
}

static bool has_map(const struct pt_scene *scene, const char *name)
{
    for (uint32_t i = 0; i < scene->material_count; i++)
        if (pt_material_map(&scene->materials[i], name))
            return true;
    return false;
}

static bool has_vertex_colors(const struct pt_scene *scene)
{
    for (uint32_t m = 0; m < scene->mesh_count; m++)
        for (uint32_t p = 0; p < scene->meshes[m].primitive_count; p++)
            if (scene->meshes[m].primitives[p].mesh.colors)
                return true;
    return false;
}

static bool list_maps(struct pt_arena *arena, const struct pt_scene *scene, struct pt_texts *names,
                      struct pt_error *err)
{
    for (uint32_t i = 0; i < scene->material_count; i++)
        for (uint32_t k = 0; k < scene->materials[i].map_count; k++)
            if (!pt_texts_add_once(arena, names, scene->materials[i].maps[k].name, err))
                return false;
    return true;
}

static bool check_texture(const struct pt_node *node, const struct pt_scene *detail,
                          const struct pt_texts *names, struct pt_error *err)
{
    const struct mesh_maps *self = node->state;
    if (!pt_node_given(node, &self->texture) || has_map(detail, self->texture))
        return true;
    struct pt_suggestion suggestion = {.wrong = self->texture};
    for (size_t i = 0; i < names->count; i++)
        pt_suggestion_offer(&suggestion, names->items[i]);
    return pt_refuse(err, pt_node_place(node, &self->texture), "no material has a map \"%s\"%s",
                     self->texture, pt_suggestion_advice(&suggestion));
}

/* What the mesh has of its own stays, unless it is asked for. */
static void choose_given(const struct pt_node *node, const struct pt_scene *detail, bool *given)
{
    const struct mesh_maps *self = node->state;
    given[PT_MESH_NORMAL] = self->projection.detail.node != NULL;
    for (int i = 0; i < self->textures.count; i++)
        given[carriable[((const int *)self->textures.items)[i]]] = true;
    for (size_t i = 0; !pt_node_given(node, &self->textures) && i < PT_COUNT(carriable); i++) {
        const enum pt_mesh_map map = carriable[i];
        given[map] = given[PT_MESH_NORMAL] &&
                     !has_map(self->mesh.value.scene, pt_mesh_map_name(map)) &&
                     (has_map(detail, pt_mesh_map_name(map)) ||
                      (map == PT_MESH_COLOR && (node->wanted[map] || has_vertex_colors(detail))));
    }
}

/* Of a mesh that was made from the detail, and so is meant to look like it. */
static bool finish_look(struct pt_arena *scratch, const struct pt_node *node,
                        const struct pt_mesh_maps_request *request, const struct pt_texts *names,
                        struct pt_error *err)
{
    struct pt_baked *baked = request->job.baked;
    struct pt_texts lost = {0};
    for (size_t i = 0; i < names->count; i++)
        if (!has_map(&baked->scene, names->items[i]) &&
            !pt_texts_add(scratch, &lost, names->items[i], err))
            return false;
    const char *list = pt_texts_join(scratch, &lost, MOST_NAMED, err);
    if (list && *list)
        pt_say(request->job.atlas.monitor, PT_WARNING, node->place,
               "the mesh is left without the detail's %s; the texture port bakes any one map by "
               "its name",
               list);
    return list &&
           (!request->given[PT_MESH_COLOR] || pt_scene_whiten(baked->arena, &baked->scene, err));
}

static bool bake(struct pt_arena *scratch, struct pt_node *node, struct pt_error *err)
{
    struct mesh_maps *self = node->state;
    const struct pt_scene *scene = self->mesh.value.scene,
                          *detail = self->projection.detail.node
                                        ? self->projection.detail.value.scene
                                        : scene;
    struct pt_mesh_maps_request request = {.job = {.node = node,
                                                   .scene = scene,
                                                   .atlas = {.layout = {.split = self->atlas},
                                                             .unwrap = self->unwrap,
                                                             .padding = self->padding,
                                                             .udim = self->udim,
                                                             .overlaps = true,
                                                             .cut_creases = true,
                                                             .may_split = true},
                                                   .mesh_wanted = node->wanted[MESH],
                                                   .baked = &self->baked},
                                           .projection = &self->projection,
                                           .supersample = self->supersample,
                                           .samples = self->samples,
                                           .green_down = self->green,
                                           .dithered = true,
                                           .folds_normal_map = true,
                                           .name_conventions = self->name_conventions,
                                           .max_thickness = self->max_thickness,
                                           .curvature_radius = self->curvature_radius,
                                           .id = self->id,
                                           .position = self->position,
                                           .texture = self->texture};
    if (pt_scenes_share_nodes(scene, detail))
        self->projection.most_missed = usual_misses;
    memcpy(request.wanted, node->wanted, MESH * sizeof *node->wanted);
    if (node->wanted[MESH])
        choose_given(node, detail, request.given);
    if (detail->procedural && (request.wanted[PT_MESH_COLOR] || request.given[PT_MESH_COLOR]))
        return pt_refuse(err, node->place,
                         "the detail's material is a shader; pass it through bake_material first");
    struct pt_texts names = {0};
    return list_maps(scratch, detail, &names, err) && check_texture(node, detail, &names, err) &&
           pt_mesh_maps_bake(&request, err) &&
           (!node->wanted[MESH] || !pt_scenes_share_nodes(scene, detail) ||
            finish_look(scratch, node, &request, &names, err));
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct mesh_maps *self = node->state;
    struct pt_arena scratch = {0};
    const bool ok = self->baked.changed == node->changed || bake(&scratch, node, err);
    pt_arena_clear(&scratch);
    if (port == MESH)
        node->values[port].scene = &self->baked.scene;
    else
        node->values[port].image = self->baked.images[port];
    return ok;
}

const struct pt_node_type pt_mesh_maps = {
    .name = "mesh_maps",
    .summary = "a high mesh's normals, shape and textures, baked onto a low one",
    .description =
        "Each texel looks inward for a surface of the detail that faces its own way, once for all "
        "the ports. Texels that find none are filled from their neighbours, and reported. Without "
        "a detail, the maps are of the mesh itself.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct mesh_maps),
    .texel_bytes = sizeof(uint16_t),
    .prepare = prepare,
    .produce = produce,
};
