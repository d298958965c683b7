#include "rock/fields.h"
#include "scene/edit.h"

/* A square at z = 0 whose U runs along X, or against it, and V along Y. */
static void write_square(const char *path, int direction)
{
    write_text(path, format("v -.5 -.5 0\nv .5 -.5 0\nv .5 .5 0\nv -.5 .5 0\n"
                            "vt %d 0\nvt %d 0\nvt %d 1\nvt %d 1\nf 1/1 2/2 3/3 4/4\n",
                            direction<0, direction> 0, direction > 0, direction < 0));
}

/* The detail lies both above and below the square. */
static const char waves[] = "0.04 * sin(6.0 * p.x) + 0.02 * sin(8.0 * p.y) - p.z";

static const char *square_nodes(const char *members)
{
    return format(", 'square': {'type': 'mesh', 'path': 'square.obj'}, 'baked': {'type':"
                  " 'detail_normals', 'mesh': 'square', 'detail': 'surface', 'size': 32%s}",
                  members);
}

static void assert_shows_the_waves(struct picture map, int red, int green)
{
    for (int i = 0; i < 32 * 32; i++) {
        int column = i % 32, row = i / 32;
        float x = (float)red * (((float)column + 0.5F) / 32 - 0.5F),
              y = 0.5F - ((float)row + 0.5F) / 32;
        struct pt_vec3 normal =
            pt_normalize((struct pt_vec3){-0.24F * cosf(6 * x), -0.16F * cosf(8 * y), 1});
        const float *texel = pixel(map, column, row);
        assert_near(2 * texel[0] - 1, red * (double)normal.x, 0.01);
        assert_near(2 * texel[1] - 1, green * (double)normal.y, 0.01);
        assert_near(2 * texel[2] - 1, normal.z, 0.01);
    }
}

static struct picture normal_map(const struct pt_scene *scene)
{
    return texture_picture(pt_scene_baked_map(scene, PT_MAP_NORMAL, 0)->texture);
}

TEST(the_map_has_the_details_slopes)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        write_square("square.obj", direction);
        struct pt_graph *graph =
            surface_graph(field_node(waves, "[64, 64, 8]"), ", 'open': true",
                          square_nodes(", 'green': 'down', 'max_distance': 0.1"));
        assert_shows_the_waves(picture_of(graph, "baked"), direction, -1);
        assert_shows_the_waves(normal_map(value_of(graph, "baked.mesh").scene), direction, 1);
    }
}

TEST(detail_out_of_reach_is_reported)
{
    write_square("square.obj", 1);
    const char *nodes = square_nodes(", 'max_distance': 0.01");
    assert_ok(bake_preset(surface_preset(field_node(waves, "16"), "", nodes, "baked.mesh")));
    assert_contains(said(), "find no detail within 0.01;");
}

#ifdef PT_HAVE_MESHOPTIMIZER

/* As an engine would: blends the frame at each triangle's middle, and applies the map's texel. */
static double mean_error_on_a_ball(const struct pt_scene *scene)
{
    const struct pt_mesh *mesh = flat_view(scene);
    struct picture map = normal_map(scene);
    double sum = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        struct pt_vec3 at = {0}, normal = {0}, tangent = {0};
        float u = 0, v = 0, sign = 0;
        for (const uint32_t *k = mesh->indices + 3 * i; k < mesh->indices + 3 * i + 3; k++) {
            struct pt_vec4 own = mesh->tangents[*k];
            at = pt_add(at, mesh->positions[*k]);
            normal = pt_add(normal, pt_scale(mesh->normals[*k], 1 / 3.0F));
            tangent = pt_add(tangent, (struct pt_vec3){own.x / 3, own.y / 3, own.z / 3});
            u += mesh->uvs[*k].x / 3;
            v += mesh->uvs[*k].y / 3;
            sign = own.w;
        }
        const float *texel =
            pixel(map, (int)(u * (float)map.width), (int)((1 - v) * (float)map.height));
        struct pt_vec3 shown =
            pt_add(pt_scale(tangent, 2 * texel[0] - 1), pt_scale(normal, 2 * texel[2] - 1));
        shown = pt_add(shown, pt_scale(pt_cross(normal, tangent), sign * (2 * texel[1] - 1)));
        sum += pt_length(pt_sub(pt_normalize(shown), pt_normalize(at)));
    }
    return sum / mesh->triangle_count;
}

TEST(a_coarse_ball_looks_round_at_each_level)
{
    struct pt_graph *graph = surface_graph(
        ball_node(0.8, 0, "24"), "",
        ", 'lod': {'type': 'simplify', 'mesh': 'surface', 'triangles': 300, 'crease_angle': 180},"
        " 'baked': {'type': 'detail_normals', 'mesh': 'lod', 'detail': 'surface', 'size': 256},"
        " 'next': {'type': 'simplify', 'mesh': 'baked.mesh', 'triangles': 200},"
        " 'bare': {'type': 'simplify', 'mesh': 'baked.mesh', 'triangles': 20, 'keep_uvs': false}");
    assert_between(mean_error_on_a_ball(value_of(graph, "baked.mesh").scene), 0, 0.012);
    const struct pt_scene *next = value_of(graph, "next").scene;
    assert_between(watertight(flat_view(next)).triangles, 190, 200);
    assert_between(mean_error_on_a_ball(next), 0, 0.08);
    const struct pt_scene *bare = value_of(graph, "bare").scene;
    assert_between(watertight(flat_view(bare)).triangles, 16, 20);
    assert_true(!pt_scene_baked_map(bare, PT_MAP_NORMAL, 0) && !flat_view(bare)->uvs);
}

TEST(the_rock_asset_has_all_its_maps)
{
    assert_ok(bake_named("rock_asset", "size=96", "column.resolution=[20, 40, 20]",
                         "lod.triangles=500", "shaded.samples=4", "shaded.denoise=false",
                         "mossy.resolution=32", NULL));
    struct pt_file file = read_file("rock_asset.glb");
    static const char *const wanted[] = {"\"normalTexture\"", "\"occlusionTexture\"",
                                         "\"baseColorTexture\"", "\"TANGENT\""};
    for (size_t i = 0; i < PT_COUNT(wanted); i++)
        require(memmem(file.data, file.size, wanted[i], strlen(wanted[i])), "no %s", wanted[i]);
}

RUN_TESTS(CASE(the_map_has_the_details_slopes), CASE(detail_out_of_reach_is_reported),
          CASE(a_coarse_ball_looks_round_at_each_level), CASE(the_rock_asset_has_all_its_maps))

#else

RUN_TESTS(CASE(the_map_has_the_details_slopes), CASE(detail_out_of_reach_is_reported))

#endif
