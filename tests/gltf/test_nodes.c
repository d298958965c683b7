/* What other nodes make of an asset's materials. */
#include "gltf/baking.h"
#include "render/scene.h"

/* A card of 4 x 4 that faces +Z. From the left it is red, green, clear and clear. */
static const char *card(const char *alpha_mode)
{
    struct builder b = {0};
    write_texels("card.png", 4, (float[]){1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0});
    const char *square = add_square(&b, 2);
    write_document(
        &b, "card.glb",
        format(
            "'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0,'rotation':[0.70710678,0,0,0.70710678]}],"
            "'meshes':[{'primitives':[{%s,'material':0}]}],'materials':[{'alphaMode':'%s','"
            "pbrMetallicRoughness':"
            "{'baseColorFactor':[1,0.5,1,1],'baseColorTexture':{'index':0}}}],'textures':[{'source'"
            ":0,'sampler':0}],"
            "'samplers':[{'magFilter':9728}],'images':[{'uri':'card.png'}]",
            square, alpha_mode));
    return "'card': {'type': 'mesh', 'path': 'card.glb'}";
}

TEST(a_render_shows_textures_and_cuts_out_only_where_asked)
{
    static const char *const modes[] = {"OPAQUE", "MASK", "BLEND"};
    for (size_t i = 0; i < PT_COUNT(modes); i++) {
        const struct picture shown = picture_of(
            start_scene(32, card(modes[i]), "'mesh': 'card', " HEAD_ON ", " EVEN_LIGHT), "r");
        assert_color(pixel(shown, 4, 16), 1, 0, 0, 0.01);
        assert_color(pixel(shown, 12, 16), 0, 0.5, 0, 0.01);
        assert_near(covered_area(shown), i ? 512 : 1024, 20);
    }
}

TEST(light_passes_through_a_cut_out)
{
    const char *nodes = format("%s, %s", card("MASK"), scene_wall("wall", -6, -6, 6, 6, -1));
    const struct picture shown = picture_of(
        start_scene(32, nodes,
                    "'mesh': ['card', 'wall'], 'sky_color': '#000000', 'ground_color': '#000000', "
                    "'sun': {'direction': [-1, 0, 1]}, " HEAD_ON),
        "r");
    assert_near(pixel(shown, 19, 16)[0], 0, 0.01);
    assert_between(pixel(shown, 29, 16)[0], 0.2, 10);
}

TEST(an_impostor_has_the_assets_colours)
{
    card("MASK");
    assert_ok(bake_named("impostor", "size=128", "model.path=card.glb", NULL));
    const struct picture sheet = premultiplied(load_picture("impostor_albedo.png"));
    assert_between(mean_of(sheet, 0), 0.02, 1);
    assert_between(mean_of(sheet, 2), 0, mean_of(sheet, 0) / 10);
}

TEST(each_udim_tile_gets_its_own_baked_material)
{
    write_text("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0 0\nvt 1 0\nvt 0 1\nvt 1.1 "
                        "0.1\nvt 1.9 0.1\nvt 1.1 0.9\n"
                        "f 1/1 2/2 3/3\nf 1/4 4/5 2/6\n");
    convert("a.obj",
            ", 'rock': {'type': 'rock_material', 'mesh': 'm', 'resolution': 32},"
            "'baked': {'type': 'bake_material', 'mesh': 'rock', 'udim': true}",
            "baked", "'path': 'c.{udim}.png'");
    assert_between(mean_of(load_picture("c.1002.png"), 0), 0.05, 0.95);
    assert_false(same_bytes("c.1001.png", "c.1002.png"));
}

#ifdef PT_HAVE_MESHOPTIMIZER

TEST(simplify_keeps_nodes_materials_and_textures)
{
    write_texels("a.png", 1, (float[]){1, 0, 0, 1});
    scene_ball("ball");
    write_text("a.mtl", "newmtl skin\nKd 1 1 1\nmap_Kd a.png\nnewmtl gold\nKd 1 0.75 0\n");
    write_text("a.obj", format("mtllib a.mtl\no ball\nusemtl gold\n%s\no flag\nusemtl skin\nv 3 0 "
                               "0\nv 6 0 0\nv 3 3 0\n"
                               "vt 0 0\nvt 1 0\nvt 0 1\nf -3/-3 -2/-2 -1/-1\n",
                               read_file("ball.obj").data));
    convert("a.obj", "", "m", "'path': 'full.glb'");
    convert("full.glb", ", 'lod': {'type': 'simplify', 'mesh': 'm', 'triangles': 100}", "lod",
            "'path': 'lod.glb'");
    const struct document full = read_document("full.glb"), lod = read_document("lod.glb");
    assert_between(draw_document(full).count, 300, 1e6);
    assert_between(draw_document(lod).count, 80, 100);
    assert_string_equal(json_text(find(lod.json, "nodes")), json_text(find(full.json, "nodes")));
    assert_string_equal(json_text(find(lod.json, "materials")),
                        json_text(find(full.json, "materials")));
    assert_contains(json_text(find(lod.json, "meshes.1")), "TEXCOORD_0");
    assert_int_equal(image_of(lod, find(lod.json, "images.0")).size, read_file("a.png").size);
}

TEST(the_rock_asset_carries_its_roughness)
{
    assert_ok(bake_named("rock_asset", "size=128", "column.resolution=[24,48,24]",
                         "lod.triangles=300", "mossy.resolution=32", "shaded.samples=4", NULL));
    const struct document rock = read_document("rock_asset.glb");
    const cJSON *surface = find(rock.json, "materials.0.pbrMetallicRoughness");
    const struct pt_file png = texture_of(rock, find(surface, "metallicRoughnessTexture"));
    write_bytes("roughness.png", png.data, png.size);
    const struct picture map = load_picture("roughness.png");
    assert_between(mean_of(map, map.channels > 2), 0.4, 0.98);
    assert_near(number_or(surface, "metallicFactor", 1), 0, 0);
    assert_near(number_or(surface, "roughnessFactor", 1), 1, 0);
}

#define WITH_MESHOPTIMIZER \
    , CASE(simplify_keeps_nodes_materials_and_textures), CASE(the_rock_asset_carries_its_roughness)
#else
#define WITH_MESHOPTIMIZER
#endif

RUN_TESTS(CASE(a_render_shows_textures_and_cuts_out_only_where_asked),
          CASE(light_passes_through_a_cut_out), CASE(an_impostor_has_the_assets_colours),
          CASE(each_udim_tile_gets_its_own_baked_material) WITH_MESHOPTIMIZER)
