#include "render/draw_list.h"
#include "render/picture.h"
#include "render/shadows.h"
#include "render/targets.h"
#include "render/views.h"

enum { MAX_MESHES = 256, MAX_SETS = 16, MAX_OVERLAYS = 16 };

static const struct pt_param instance_params[] = {
    PT_INPUT(struct pt_instances, particles, .required = true, .takes = PT_VALUE_PARTICLES,
             .help = "where the copies are; each turns its +Z along its velocity, with +Y upward"),
    PT_LIST(struct pt_instances, meshes, .absent = "balls", .min = 1, .max = PT_MAX_DETAIL_LEVELS,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .takes = PT_VALUE_MESH),
            .help = "levels of detail, the finest first"),
    PT_FLOAT(struct pt_instances, scale, .def = "1", .min = 1e-9, .max = 1e9,
             .help = "a unit of the mesh, beside its particle's radius"),
    PT_FLOAT(struct pt_instances, detail_size, .def = "48", .min = 0, .max = 1e6, .unit = "texels",
             .help = "a smaller copy takes the second level; each later one starts at a third"),
    PT_BOOL(struct pt_instances, shadows, .def = "true",
            .help = "whether they cast any; if so, all shadow maps are redrawn in every frame"),
    {0},
};

static const struct pt_param sun_params[] = {
    PT_FLOATS(struct pt_sun, direction, .keyed = true,
              .absent = "high behind the camera's left shoulder", .min = -1e6, .max = 1e6,
              .help = "toward the sun; its length does not matter"),
    PT_COLOR(struct pt_sun, color, .keyed = true, .def = "\"#fff3e0\"", .help = "its colour"),
    PT_FLOAT(struct pt_sun, intensity, .keyed = true, .def = "1.3", .min = 0, .max = 1e4,
             .help = "the light on a white surface that faces it"),
    PT_BOOL(struct pt_sun, shadows, .def = "true", .help = "whether solid things cast any"),
    PT_INT(struct pt_sun, resolution, .def = "2048", .min = 16, .max = 8192, .unit = "texels",
           .help = "of the shadow map, which covers the whole scene"),
    {0},
};

static const struct pt_param occlusion_params[] = {
    PT_INT(struct pt_occlusion_lights, samples, .def = "128", .min = 8, .max = 2048,
           .unit = "lights", .help = "spread evenly around the scene"),
    PT_INT(struct pt_occlusion_lights, resolution, .def = "512", .min = 16, .max = 8192,
           .unit = "texels", .help = "of each light's shadow map"),
    {0},
};

static const struct pt_param fog_params[] = {
    PT_INPUT(struct pt_fog, input, .required = true, .takes = PT_VALUE_VOLUME,
             .help = "there is fog where it is positive"),
    PT_FLOAT(struct pt_fog, density, .keyed = true, .def = "4", .min = 0, .max = 1e6,
             .help = "the optical depth of a unit of length, where the fog is thickest"),
    PT_FLOAT(struct pt_fog, softness, .keyed = true, .def = "0.5", .min = 1e-6, .max = 1e6,
             .help = "the volume's value at which it is thickest"),
    PT_COLOR(struct pt_fog, color, .keyed = true, .def = "\"#ffffff\"",
             .help = "the light that it scatters"),
    PT_INT(struct pt_fog, steps, .def = "48", .min = 1, .max = 1024,
           .help = "along each ray through the volume"),
    {0},
};

static const struct pt_param impostor_params[] = {
    PT_INTS(struct pt_impostor, grid, .def = "8", .min = 1, .max = 64, .unit = "views",
            .help = "columns and rows; the size must be a multiple"),
    PT_CHOICE(struct pt_impostor, layout, .def = "\"hemisphere\"",
              .choices = PT_CHOICES("hemisphere", "sphere", "ring"),
              .help = "an octahedral map of the upper or of all directions, or one turn at the "
                      "camera's elevation"),
    {0},
};

static const struct pt_param params[] = {
    PT_LIST(struct pt_render, mesh, .absent = "none", .max = MAX_MESHES,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .takes = PT_VALUE_MESH),
            .help = "one or several, with their maps, vertex colours and materials"),
    PT_INPUT(struct pt_render, volume, .absent = "none", .takes = PT_VALUE_VOLUME,
             .help = "a density, drawn as a solid"),
    PT_INPUT(struct pt_render, particles, .absent = "none", .takes = PT_VALUE_PARTICLES,
             .help = "drawn as balls"),
    PT_LIST(struct pt_render, instances, .absent = "none", .max = MAX_SETS,
            .item = PT_ITEM(struct pt_instances, .type = PT_PARAM_GROUP, .fields = instance_params),
            .help = "meshes that are copied to particles"),
    PT_LIST(struct pt_render, overlays, .absent = "none", .max = MAX_OVERLAYS,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .takes = PT_VALUE_OVERLAY),
            .help = "nodes that draw themselves, in this order, where nothing solid hides them"),
    PT_GROUP(struct pt_render, fog, .absent = "none", .fields = fog_params,
             .help = "a density, drawn as lit cloud"),
    PT_GROUP(struct pt_render, camera, .absent = "one that frames the scene",
             .fields = pt_camera_params, .help = "where it is seen from"),
    PT_BOOL(struct pt_render, cube, .def = "false",
            .help = "six faces as high as the size, from the camera's position or else its target"),
    PT_GROUP(struct pt_render, impostor, .absent = "one view", .fields = impostor_params,
             .help = "a sheet of orthographic views from many directions"),
    PT_GROUP(struct pt_render, sun, .absent = "on, unless there is a diffuse cube",
             .fields = sun_params, .help = "a distant light"),
    PT_COLOR(struct pt_render, sky_color, .keyed = true, .def = "\"#a4b2c8\"",
             .help = "the light from above"),
    PT_COLOR(struct pt_render, ground_color, .keyed = true, .def = "\"#686156\"",
             .help = "the light from below"),
    PT_INPUT(struct pt_render, diffuse, .absent = "the sky and the ground", .reading = PT_AS_LIGHT,
             .help = "a cube of the light by a surface's normal, as light_cube makes it"),
    PT_INPUT(struct pt_render, specular, .absent = "the diffuse light", .reading = PT_AS_LIGHT,
             .help = "a cube of highlights by the reflected direction"),
    PT_GROUP(struct pt_render, occlusion, .absent = "only what meshes bring",
             .fields = occlusion_params,
             .help = "ambient occlusion at each texel, summed from many shadow maps"),
    PT_COLOR(struct pt_render, color, .keyed = true,
             .absent = "pale grey, unless the mesh has colours",
             .help = "tints whatever has no material node"),
    PT_FLOAT(struct pt_render, roughness, .keyed = true, .def = "0.6", .min = 0, .max = 1,
             .help = "of whatever has no material node"),
    PT_BOOL(struct pt_render, double_sided, .def = "true",
            .help = "false leaves out the backs of faces, which is faster"),
    PT_COLOR(struct pt_render, background, .keyed = true, .def = "\"#00000000\"",
             .help = "what lies behind"),
    PT_INPUT(struct pt_render, backdrop, .absent = "the background", .reading = PT_AS_LIGHT,
             .help = "a cube to show behind the scene"),
    PT_FLOAT(struct pt_render, exposure, .keyed = true, .def = "1", .min = 0, .max = 1e6,
             .help = "scales all light but the background's"),
    PT_CHOICE(struct pt_render, space, .def = "\"object\"", .choices = PT_CHOICES("object", "view"),
              .help = "of the normals; in a view, red is right, green up and blue toward the eye"),
    PT_FLOATS(struct pt_render, depth_range, .keyed = true,
              .absent = "through the scene's bounding sphere", .min = 0, .max = 1e12,
              .help = "the distances from the camera for depths 0 and 1"),
    PT_BOOL(struct pt_render, profile, .def = "false",
            .help = "wait for the GPU after each stage, and say its time under -v"),
    {0},
};

static const struct pt_port ports[] = {
    [PT_RENDER_COLOR] = {"color", PT_VALUE_IMAGE, "with alpha; the light may pass 1"},
    [PT_RENDER_NORMAL] = {"normal", PT_VALUE_IMAGE, "of what is solid, with its coverage as alpha"},
    [PT_RENDER_DEPTH] = {"depth", PT_VALUE_IMAGE,
                         "of the nearest solid, along the line of sight; 1 where there is none"},
    [PT_RENDER_ALBEDO] = {"albedo", PT_VALUE_IMAGE,
                          "the unlit colour of what is solid, with alpha"},
    [PT_RENDER_OCCLUSION] = {"occlusion", PT_VALUE_IMAGE,
                             "the meshes' maps times what is summed here; 1 is open"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    if ((render->volume.node && !pt_volume_expect(&render->volume, PT_VOLUME_DENSITY, err)) ||
        !pt_draw_list_prepare(node, err) || !pt_views_prepare(node, err) ||
        !pt_shadows_prepare(node, err))
        return false;
    node->memory.kept += pt_targets_bytes(node);
    /* The first frame reads the particles before it makes any target. */
    node->memory.scratch = fmax(node->memory.scratch - node->memory.kept, 0);
    return true;
}

static bool check_cube(const struct pt_input *input, struct pt_error *err)
{
    const struct pt_texture *texture = input->value.image.texture;
    return !input->node || texture->width == 6 * texture->height ||
           pt_refuse(err, input->place,
                     "\"%s\" is %d by %d, but a cube is six square faces in a row; make one with "
                     "a light_cube node",
                     input->reference, texture->width, texture->height);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct pt_render *render = node->state;
    struct pt_stopwatch *watch = &render->watch;
    if (render->drawn == node->changed)
        return true;
    render->drawn = node->changed;
    return check_cube(&render->diffuse, err) && check_cube(&render->specular, err) &&
           check_cube(&render->backdrop, err) && pt_stopwatch_start(watch, node, err) &&
           pt_draw_list_update(node, err) && pt_stopwatch_lap(watch, "upload", err) &&
           pt_shadows_update(node, err) && pt_stopwatch_lap(watch, "shadows", err) &&
           pt_render_picture(node, err);
}

const struct pt_node_type pt_render = {
    .name = "render",
    .summary = "a lit picture of meshes, volumes and particles",
    .description =
        "Edges have four samples a texel, which are resolved in linear light before any filter "
        "sees them. A camera that frames by itself does so once, from the first frame. Fog and "
        "overlays show only in the colour, and fog does not dim overlays. An asset shows its "
        "colour, occlusion and normal textures; its alpha cuts holes, or where it is blended, "
        "thins the samples. In a "
        "cube, depth is the distance from its centre.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_render),
    .prepare = prepare,
    .produce = produce,
};
