/* UVs as artists lay them out, and the files that come of them. */
#include "gltf/baking.h"
#include "mesh_maps/shapes.h"

/* A unit square from x on, whose U runs from u0 to u1. */
static const char *square(double x, double u0, double u1)
{
    return format("v %g 0 0\nv %g 0 0\nv %g 1 0\nv %g 1 0\nvt %g 0\nvt %g 0\nvt %g 1\nvt %g 1\nf "
                  "-4/-4 -3/-3 -2/-2 -1/-1\n",
                  x, x + 1, x + 1, x, u0, u1, u1, u0);
}

/* A roof whose ridge is at x = 0. Its right half has this red in a normal map. */
static double write_roof(void)
{
    write_text("high.obj", format("%s%s", ramp(-1, 0, 0, 0.1), ramp(0, 1, 0.11, 0.01)));
    return 0.5 + 0.05 / hypot(1, 0.1);
}

TEST(a_mirrored_half_keeps_its_uvs_and_shows_the_other)
{
    const double red = write_roof();
    for (int aside = -1; aside <= 1; aside++) {
        write_text("low.obj", format("%s%s", square(-1, aside + 1, aside), square(0, 0, 1)));
        assert_ok(bake_preset(maps_preset(
            ", 'udim': false", "", "{'from': 'maps.object_normal', 'path': 'a.png', 'bits': 16}")));
        assert_contains(said(), "100% of the surface shares its texels with a mirror image");
        assert_null(strstr(said(), "warning"));
        assert_near(mean_of(load_picture("a.png"), 0), red, 1e-3);
    }
}

TEST(unlike_parts_that_overlap_get_a_new_atlas)
{
    write_roof();
    write_text("low.obj", format("%s%s", square(-1, 0, 0.3), square(0, 0, 1)));
    assert_ok(bake_preset(maps_preset("", "", "{'from': 'maps.mesh', 'path': 'a.glb'}")));
    assert_contains(said(), "was unwrapped");
}

TEST(each_material_and_tile_has_its_file)
{
    const double red = write_roof();
    const char *output = "{'from': 'maps', 'path': '{atlas}_normal.png', 'bits': 16}";
    write_text("low.obj",
               format("usemtl west\n%susemtl east\n%s", square(-1, 0, 1), square(0, 0, 1)));
    assert_ok(bake_preset(maps_preset(", 'atlas': 'material'", "", output)));
    assert_near(mean_of(load_picture("west_normal.png"), 0), 1 - red, 1e-3);
    assert_near(mean_of(load_picture("east_normal.png"), 0), red, 1e-3);
    assert_ok(bake_preset(maps_preset("", "", output)));
    assert_contains(said(), "has 2 texture sets");
    write_text("low.obj", format("%s%s", square(-1, 0, 1), square(0, 1.001, 2)));
    assert_ok(bake_preset(maps_preset("", "", output)));
    assert_near(mean_of(load_picture("scene_normal.1001.png"), 0), 1 - red, 1e-3);
    assert_near(mean_of(load_picture("scene_normal.1002.png"), 0), red, 1e-3);
}

TEST(a_new_atlas_is_cut_along_hard_edges)
{
    struct pt_graph *graph = maps_graph(
        "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 -.7\nv 2 1 -.7\nf 1 2 3 4\nf 2 5 6 3\n", NULL,
        ", 'size': 128");
    const struct pt_mesh *mesh = mesh_at(graph, "maps.mesh");
    assert_int_equal(mesh->vertex_count, 8);
    for (uint32_t i = 0; i < 64; i++)
        assert_true(i / 8 == i % 8 || hypotf(mesh->uvs[i / 8].x - mesh->uvs[i % 8].x,
                                             mesh->uvs[i / 8].y - mesh->uvs[i % 8].y) > 0.02F);
}

TEST(the_preset_writes_painters_set_and_the_low_asset_whole)
{
    static const char *const suffixes[] = {
        "normal_base", "world_space_normals", "id",     "ambient_occlusion", "curvature",
        "position",    "thickness",           "height", "bent_normals",      "opacity"};
    struct builder b = {0};
    const char *floor = add_square(&b, 1);
    write_texels("paint.png", 1, (const float[]){1, 0, 0, 1});
    write_document(&b, "low.glb",
                   format("'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0,'name':'floor','extras':{'a'"
                          ":1}}],'meshes':[{'primitives':[{%s,'material':0}]}],"
                          "'materials':[{'name':'Stone','pbrMetallicRoughness':{'baseColorTexture':"
                          "{'index':0}}}],'textures':[{'source':0}],'images':[{'uri':'paint.png'}]",
                          floor));
    write_text("high.obj",
               "v -1 0 1 0 1 0\nv 1 .1 1 0 1 0\nv 1 .1 -1 0 1 0\nv -1 0 -1 0 1 0\nf 1 2 3 4\n");
    assert_ok(bake_named("mesh_maps", "size=32", "low.path=low.glb", "high.path=high.obj", NULL));
    for (size_t i = 0; i < PT_COUNT(suffixes); i++)
        require(file_exists(format("mesh_maps/Stone_%s.png", suffixes[i])), "no %s", suffixes[i]);
    const struct document baked = read_document("mesh_maps.glb");
    const struct pt_file normals = texture_of(baked, find(baked.json, "materials.0.normalTexture")),
                         color = texture_of(
                             baked,
                             find(baked.json, "materials.0.pbrMetallicRoughness.baseColorTexture"));
    write_bytes("normals.png", normals.data, normals.size);
    write_bytes("color.png", color.data, color.size);
    assert_true(same_bytes("normals.png", "mesh_maps/Stone_normal_base.png") &&
                same_bytes("color.png", "paint.png"));
    assert_int_equal(find(baked.json, "nodes.0.extras.a")->valueint, 1);
    assert_near(occlusion_at(baked, 0.1, 0, 0.2), 1, 0.01);
}

RUN_TESTS(CASE(a_mirrored_half_keeps_its_uvs_and_shows_the_other),
          CASE(unlike_parts_that_overlap_get_a_new_atlas),
          CASE(each_material_and_tile_has_its_file), CASE(a_new_atlas_is_cut_along_hard_edges),
          CASE(the_preset_writes_painters_set_and_the_low_asset_whole))
