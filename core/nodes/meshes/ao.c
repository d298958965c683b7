#include "atlas/disks/disks.h"
#include "atlas/occlusion/bake.h"
#include "base/limits.h"
#include "graph/node.h"

enum { AO, BENT_NORMAL, MESH, LIGHT, LIT_MESH };
enum { AUTO, SHADOW_MAPS, RAYS, DISKS };
enum { SCENE, OBJECT };
enum { ADAPTIVE, EVEN };
enum { MAX_OCCLUDERS = 64, MAX_NAMES = 4096 };

struct ao {
    struct pt_input mesh;
    struct pt_projection_options projection;
    struct pt_list occluders, groups, cast_only, receive_only, weights;
    int scope, atlas, texel_density, max_size;
    float texel_size;
    bool relative_distances, name_conventions, double_sided;
    int method, samples, supersample, unwrap, padding, space, green, vertex_color_mode;
    float max_distance, falloff, ground_height, buried;
    bool ground, sky_only, denoise, udim, vertex_colors;
    int disks, bounces;
    float color[4];
    struct pt_input diffuse;

    struct pt_baked by_texels, by_disks;
    struct pt_mesh lit;
};

/* Those that measure each texel. */
static const struct pt_ao_method *const methods[DISKS + 1] = {
    [SHADOW_MAPS] = &pt_ao_shadow_maps, [RAYS] = &pt_ao_rays};

#define NAMES .min = 0, .max = MAX_NAMES, .item = PT_ITEM(const char *, .type = PT_PARAM_TEXT)

static const struct pt_param names = {.type = PT_PARAM_LIST, .size = sizeof(struct pt_list), NAMES};

static const struct pt_param weight_params[] = {
    PT_LIST(struct pt_weight_rule, objects, .required = true, NAMES, .help = "their names"),
    PT_FLOAT(struct pt_weight_rule, weight, .required = true, .min = 0.001, .max = 1000,
             .help = "a factor on their texels to a unit of length"),
    {0},
};

static const struct pt_param params[] = {
    PT_INPUT(struct ao, mesh, .takes = PT_VALUE_MESH, .required = true, .help = "the mesh to bake"),
    PT_CHOICE(struct ao, method, .def = "\"auto\"",
              .choices = PT_CHOICES("auto", "shadow_maps", "rays", "disks"),
              .help = "auto takes the quickest that is right for the scene"),
    PT_INT(struct ao, samples, .absent = "256 rays, or 384 lights", .min = 4, .max = 4096,
           .help = "quality: the lights, or the rays that a texel casts at most; the denoiser "
                   "rounds that down to a power of two"),
    PT_FLOAT(struct ao, max_distance, .absent = "unlimited", .min = 1e-12, .max = 1e12,
             .unit = "mesh units", .help = "what is farther away does not occlude; for interiors"),
    PT_BOOL(
        struct ao, relative_distances, .def = "false",
        .help =
            "the distances are shares of the asset's diagonal, so that one suits a mixed batch"),
    PT_FLOAT(struct ao, falloff, .def = "0", .min = 0, .max = 16,
             .help = "how occluders fade toward max_distance: 0 not at all, 1 evenly, more sooner"),
    PT_LIST(struct ao, occluders, .absent = "none", .min = 0, .max = MAX_OCCLUDERS,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .takes = PT_VALUE_MESH),
            .help = "other meshes that shade this one"),
    PT_PROJECTION_PARAMS(struct ao, "the mesh shades itself"),
    PT_CHOICE(struct ao, scope, .def = "\"scene\"", .choices = PT_CHOICES("scene", "object"),
              .help = "object shades each by itself alone, and its instances share texels"),
    PT_LIST(struct ao, groups, .absent = "none", .min = 0, .max = MAX_NAMES, .item = &names,
            .help = "each is names of objects, in which * stands for any text; they shade each "
                    "other, and nothing outside the group"),
    PT_LIST(struct ao, cast_only, .absent = "none", NAMES,
            .help = "the names of objects that get no map"),
    PT_LIST(struct ao, receive_only, .absent = "none", NAMES,
            .help = "the names of objects that cast no shade, even on themselves"),
    PT_BOOL(
        struct ao, name_conventions, .def = "true",
        .help =
            "know levels of detail and collision meshes by names such as Crate_LOD1 and UCX_Crate"),
    PT_BOOL(struct ao, double_sided, .def = "false",
            .help =
                "bake reversed faces from the side that can be seen, whatever their materials say"),
    PT_BOOL(struct ao, ground, .def = "false", .help = "stand the mesh on an endless level floor"),
    PT_FLOAT(struct ao, ground_height, .absent = "the mesh's lowest point", .min = -1e12,
             .max = 1e12, .unit = "mesh units", .help = "the Y of that floor; giving it adds one"),
    PT_BOOL(struct ao, sky_only, .def = "false", .help = "light comes only from above the horizon"),
    PT_BOOL(struct ao, denoise, .def = "true",
            .help = "let texels share their rays along the surface, so that each casts far fewer"),
    PT_INT(struct ao, supersample, .def = "1", .min = 1, .max = 4,
           .help = "the points along each side of a texel whose mean it gets"),
    PT_FLOAT(
        struct ao, buried, .def = "1", .min = 0.1, .max = 1,
        .help =
            "the share of a texel's view that back faces must fill for it to count as inside "
            "a solid, and be filled from its neighbours; lower it where solids cross each other"),
    PT_CHOICE(struct ao, unwrap, .def = "\"auto\"", .choices = PT_UNWRAP_CHOICES,
              .help =
                  "auto makes a new atlas if the UVs are missing, tiling or heavily overlapping"),
    PT_CHOICE(struct ao, atlas, .def = "\"scene\"", .choices = PT_ATLAS_CHOICES,
              .help =
                  "what gets a map of its own; an image's file then has that name after its stem"),
    PT_CHOICE(struct ao, texel_density, .def = "\"auto\"", .choices = PT_CHOICES("auto", "even"),
              .help = "of a new atlas; auto keeps a vast ground from starving the rest of texels"),
    PT_LIST(struct ao, weights, .absent = "none", .min = 0, .max = MAX_NAMES,
            .item = PT_ITEM(struct pt_weight_rule, .type = PT_PARAM_GROUP, .fields = weight_params),
            .help =
                "more or fewer texels for some objects, in a new atlas of otherwise even density"),
    PT_FLOAT(struct ao, texel_size, .absent = "as fine as the size allows", .min = 1e-12,
             .max = 1e12, .unit = "mesh units",
             .help = "the width of a texel on the surface; the bake then picks the size and number "
                     "of the maps"),
    PT_INT(struct ao, max_size, .def = "4096", .min = 16, .max = PT_MAX_IMAGE_SIDE,
           .unit = "texels", .help = "the largest side that texel_size may pick"),
    PT_INT(struct ao, padding, .def = "4", .min = 0, .max = 256, .unit = "texels",
           .help = "how far charts are extended, and the gap between new ones"),
    PT_BOOL(struct ao, udim, .def = "true",
            .help = "bake charts in other unit squares as UDIM tiles; else they count as tiling"),
    PT_BOOL(struct ao, vertex_colors, .def = "false",
            .help = "also give the mesh its occlusion as vertex colours"),
    PT_CHOICE(struct ao, vertex_color_mode, .def = "\"multiply\"", .choices = PT_PAINT_CHOICES,
              .help =
                  "darken the colours that the mesh has, replace them, take one of their channels, "
                  "or add a set, which only glTF holds; giving it turns vertex_colors on"),
    PT_CHOICE(struct ao, space, .def = "\"object\"", .choices = PT_CHOICES("object", "tangent"),
              .help = "of the bent normals"),
    PT_CHOICE(struct ao, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "of the bent normals: up for Blender, Unity and Godot; down for Unreal"),
    PT_INT(struct ao, disks, .def = "8000", .min = 1, .max = 2000000,
           .help = "disks: large triangles are cut until there are about this many"),
    PT_INT(struct ao, bounces, .def = "1", .min = 0, .max = 8,
           .help = "disks: how often light is passed on"),
    PT_COLOR(struct ao, color, .def = "[0.8, 0.8, 0.8]",
             .help = "disks: of the surface, times its vertex colours"),
    PT_INPUT(struct ao, diffuse, .absent = "even white light", .reading = PT_AS_LIGHT,
             .help = "disks: a diffuse cube, as light_cube makes of lights or a panorama"),
    {0},
};

static const struct pt_port ports[] = {
    [AO] = {"ao", PT_VALUE_IMAGE, "cosine-weighted visibility: 1 is open, 0 is enclosed"},
    [BENT_NORMAL] = {"bent_normal", PT_VALUE_IMAGE, "the mean of the open directions"},
    [MESH] = {"mesh", PT_VALUE_MESH,
              "the whole asset, with the map in its materials and any new UVs"},
    [LIGHT] = {"light", PT_VALUE_IMAGE,
               "a lightmap of the diffuse cube and the bounces, always by disks"},
    [LIT_MESH] = {"lit_mesh", PT_VALUE_MESH,
                  "a new mesh, cut finely, with its colour in that light as vertex colours"},
    {0},
};

/* What depends on the mesh, or on how much of the atlas it covers, is not known yet. */
static void estimate_memory(struct pt_node *node)
{
    /* Bytes for each point: a raster and its grey canvas, three more channels, and a filter. */
    enum { BAKING = 21, VECTORS = 13, DENOISING = 15, PADDING = 5 };
    const struct ao *ao = node->state;
    const bool *wanted = node->wanted;
    double texels = ao->texel_size > 0 ? 0 : pt_node_texels(node),
           bytes = BAKING + VECTORS * wanted[BENT_NORMAL], most = 0;
    if (wanted[AO] || wanted[BENT_NORMAL] || wanted[MESH]) {
        bool denoised = ao->denoise && (ao->method == AUTO || ao->method == RAYS);
        int scale = ao->method == DISKS ? 1 : ao->supersample;
        most = texels * scale * scale * (bytes + (denoised ? DENOISING : PADDING));
    }
    if (wanted[LIGHT])
        most = fmax(most, texels * (bytes + VECTORS + PADDING));
    /* The maps are made once most of that is freed. The grey one is counted for every node. */
    node->memory.kept = texels * sizeof(struct pt_vec4) * (wanted[BENT_NORMAL] + wanted[LIGHT]);
    node->memory.scratch = fmax(most - node->memory.kept - texels * sizeof(float), 0);
}

/* Only rays can tell one object from another. */
static bool check_roles(const struct pt_node *node, struct pt_error *err)
{
    const struct ao *ao = node->state;
    const void *field = ao->scope == OBJECT      ? (const void *)&ao->scope
                        : ao->groups.count       ? &ao->groups
                        : ao->receive_only.count ? &ao->receive_only
                                                 : NULL;
    const bool by_disks = ao->method == DISKS || node->wanted[LIGHT] || node->wanted[LIT_MESH];
    if (by_disks && ao->projection.detail.node)
        return pt_refuse(err, ao->projection.detail.place,
                         "disks cannot take a \"detail\"; set \"method\" to \"auto\", and use "
                         "neither the light port nor lit_mesh");
    if (field && (ao->method == SHADOW_MAPS || by_disks))
        return pt_refuse(err, pt_node_place(node, field),
                         "only rays can keep objects from shading each other; set \"method\" to "
                         "\"auto\", and use neither the light port nor lit_mesh");
    if (ao->weights.count && ao->unwrap == PT_UNWRAP_NEVER)
        return pt_refuse(err, pt_node_place(node, &ao->weights),
                         "\"weights\" are for a new atlas, but \"unwrap\" is \"never\"");
    return ao->texel_size > 0 || !pt_node_given(node, &ao->max_size) ||
           pt_refuse(err, pt_node_place(node, &ao->max_size),
                     "\"max_size\" limits the maps that \"texel_size\" picks; set that too");
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct ao *ao = node->state;
    if (ao->method == SHADOW_MAPS && ao->max_distance > 0)
        return pt_refuse(
            err, pt_node_place(node, &ao->max_distance),
            "shadow maps cannot honour \"max_distance\"; set \"method\" to \"auto\" or "
            "\"rays\"");
    if (ao->falloff > 0 && ao->max_distance == 0)
        return pt_refuse(err, pt_node_place(node, &ao->falloff),
                         "\"falloff\" fades occluders toward \"max_distance\"; set that too");
    if (ao->relative_distances && ao->max_distance == 0 && ao->projection.front_distance == 0 &&
        ao->projection.rear_distance == 0)
        return pt_refuse(err, pt_node_place(node, &ao->relative_distances),
                         "this makes \"max_distance\" relative; set that too");
    int side = (ao->texel_size > 0 ? ao->max_size : PT_MAX(node->size[0], node->size[1])) *
               ao->supersample;
    if (side > PT_MAX_IMAGE_SIDE)
        return pt_refuse(err, pt_node_place(node, &ao->supersample),
                         "this would bake %d points along a side, but the limit is %d; lower "
                         "\"supersample\" or the size",
                         side, PT_MAX_IMAGE_SIDE);
    if (!pt_node_given(node, &ao->vertex_colors))
        ao->vertex_colors = pt_node_given(node, &ao->vertex_color_mode);
    estimate_memory(node);
    ao->projection.relative = ao->relative_distances;
    return check_roles(node, err) && pt_projection_options_complete(node, &ao->projection, err);
}

static bool bake_by_disks(struct pt_node *node, const struct pt_ao_request *request,
                          struct pt_error *err)
{
    struct ao *ao = node->state;
    const bool *wanted = node->wanted;
    const struct pt_image *environment = &ao->diffuse.value.image;
    if (ao->diffuse.node && !environment->cube)
        return pt_refuse(err, ao->diffuse.place,
                         "\"diffuse\" takes a cube; pass \"%s\" through a light_cube node",
                         ao->diffuse.reference);
    struct pt_disk_options options = {ao->disks,
                                      wanted[LIGHT] || wanted[LIT_MESH] ? ao->bounces : 0,
                                      ao->color, environment->texture};
    bool occlusion = ao->method == DISKS && (wanted[AO] || wanted[BENT_NORMAL] || wanted[MESH]);
    struct pt_disk_wants wants = {occlusion || wanted[LIGHT], wanted[LIGHT]};
    return pt_disks_bake(request, &options, wants, &ao->lit, err);
}

/* With a detail, the mesh's objects get the texels, and the detail's cast the shade. */
static bool find_roles(const struct pt_node *node, struct pt_ao_request *request,
                       struct pt_error *err)
{
    static const struct pt_list none = {0};
    const struct ao *ao = node->state;
    struct pt_role_rules rules = {.each_alone = ao->scope == OBJECT,
                                  .may_share = !ao->occluders.count && !request->projection,
                                  .name_conventions = ao->name_conventions,
                                  .groups = &ao->groups,
                                  .cast_only = &ao->cast_only,
                                  .receive_only = &ao->receive_only,
                                  .weights = &ao->weights},
                         of_detail = rules;
    struct pt_atlas_job *job = &request->job;
    if (request->projection) {
        rules.groups = rules.receive_only = of_detail.cast_only = of_detail.weights = &none;
        rules.each_alone = true;
    }
    if (!pt_roles_find(job->baked->arena, node, job->scene, &rules, job->atlas.monitor,
                       &request->roles, err))
        return false;
    job->atlas.layout.uses = request->roles.uses;
    return !request->projection ||
           pt_roles_find(job->baked->arena, node, ao->projection.detail.value.scene, &of_detail,
                         job->atlas.monitor, &request->roles, err);
}

static bool bake(struct pt_node *node, struct pt_baked *baked, struct pt_error *err)
{
    struct ao *ao = node->state;
    const struct pt_scene *occluders[MAX_OCCLUDERS];
    for (int i = 0; i < ao->occluders.count; i++)
        occluders[i] = ((const struct pt_input *)ao->occluders.items)[i].value.scene;
    const bool detailed = ao->projection.detail.node;
    const bool height_given = pt_node_given(node, &ao->ground_height);
    struct pt_ao_request request = {
        .job = {.node = node,
                .scene = ao->mesh.value.scene,
                .atlas = {.width = ao->max_size,
                          .height = ao->max_size,
                          .texel_size = ao->texel_size,
                          .layout = {.split = ao->atlas, .adaptive = ao->texel_density == ADAPTIVE},
                          .may_split = true,
                          .unshared = baked == &ao->by_disks || detailed,
                          .overlaps = detailed,
                          .unwrap = ao->weights.count ? PT_UNWRAP_ALWAYS : ao->unwrap,
                          .padding = ao->padding,
                          .udim = ao->udim,
                          .tangents = node->wanted[BENT_NORMAL] && ao->space == 1},
                .mesh_wanted = node->wanted[MESH],
                .baked = baked},
        .projection = detailed ? &ao->projection : NULL,
        .occluders = occluders,
        .occluder_count = ao->occluders.count,
        .method = methods[ao->method],
        .lighting = {.samples = ao->samples,
                     .falloff = ao->falloff,
                     .buried = ao->buried,
                     .sky = ao->sky_only,
                     .denoise = ao->denoise,
                     .seed = node->seed},
        .max_distance = ao->max_distance,
        .relative = ao->relative_distances,
        .name_conventions = ao->name_conventions,
        .double_sided = ao->double_sided,
        .ground = pt_node_given(node, &ao->ground) ? ao->ground : height_given,
        .ground_height = height_given ? &ao->ground_height : NULL,
        .supersample = ao->supersample,
        .bent = node->wanted[BENT_NORMAL],
        .green_down = ao->green == 1,
        .vertex_colors = ao->vertex_colors && node->wanted[MESH],
        .paint = ao->vertex_color_mode,
    };
    return pt_atlas_job_begin(&request.job, err) && find_roles(node, &request, err) &&
           (baked == &ao->by_disks ? bake_by_disks(node, &request, err)
                                   : pt_ao_bake(&request, err));
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct ao *ao = node->state;
    struct pt_baked *baked = ao->method == DISKS || port >= LIGHT ? &ao->by_disks : &ao->by_texels;
    if (baked->changed != node->changed && !bake(node, baked, err))
        return false;
    if (port == LIT_MESH)
        return pt_node_offer_mesh(node, port, &ao->lit, err);
    if (port == MESH)
        node->values[port].scene = &baked->scene;
    else
        node->values[port].image = baked->images[port == AO      ? PT_AO_MAP
                                                 : port == LIGHT ? PT_LIGHT_MAP
                                                                 : PT_BENT_MAP];
    return true;
}

const struct pt_node_type pt_ao = {
    .name = "ao",
    .summary = "an ambient occlusion lightmap of a mesh",
    .description =
        "Both sides of a triangle occlude, unless its material lets light through. The rays method "
        "walks a bounding volume hierarchy in a "
        "shader, and serves any scene. The shadow_maps method adds up directional lights; it "
        "cannot honour max_distance, and loses detail that is smaller than about a thousandth of "
        "the mesh. Texels inside something solid are filled from their neighbours, and seams are "
        "stitched. A map that is baked for a new atlas is of use only with the mesh port. The "
        "disks method is rougher and far quicker: it works at vertices, suits meshes that deform, "
        "and can bounce coloured light.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct ao),
    .prepare = prepare,
    .produce = produce,
};
