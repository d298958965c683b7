/* The detail's textures, carried onto the mesh. */
#include "gltf/baking.h"
#include "mesh_maps/shapes.h"

/* Of black and white squares that are `cell` texels wide. */
static void write_checker(const char *path, int size, int cell)
{
    struct picture picture = new_picture(size, size, 1);
    for (int i = 0; i < size * size; i++)
        picture.values[i] = (float)((i % size / cell + i / size / cell) % 2);
    save_picture(path, picture, 8);
}

/* Its U runs along Y, and its V against X. */
static const char turned_sheet[] =
    "mtllib high.mtl\nusemtl paint\nv 0 0 .01\nv 1 0 .01\nv 1 1 .01\nv 0 1 .01\n"
    "vt 0 1\nvt 0 0\nvt 1 0\nvt 1 1\nf 1/1 2/2 3/3 4/4\n";

TEST(a_checker_is_carried_across_and_a_fine_one_becomes_grey)
{
    write_text("high.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd checker.png\n");
    write_checker("checker.png", SIZE, 8);
    const struct picture map =
        picture_of(maps_graph(sheet(0, 1, 0), turned_sheet, ""), "maps.color");
    for (int i = 0; i < SIZE * SIZE; i++)
        assert_near(pixel(map, i % SIZE, i / SIZE)[1],
                    (i % SIZE / 8 + (SIZE - 1 - i / SIZE) / 8) % 2, 0.01);
    write_checker("checker.png", 500, 2);
    const struct picture fine =
        picture_of(maps_graph(sheet(0, 1, 0), turned_sheet, ""), "maps.color");
    assert_near(mean_of(fine, 0), 0.5, 0.02);
    assert_between(deviation_of(fine, 0), 0, 0.03);
}

TEST(the_details_normal_map_is_turned_into_the_meshs_tangent_space)
{
    write_text("high.mtl", "newmtl paint\nnorm bumps.png\n");
    write_texels("bumps.png", 1, (const float[]){0.8F, 0.5F, 0.9F, 1});
    struct pt_graph *graph = maps_graph(sheet(0, 1, 0), turned_sheet, "");
    for (int i = 0; i < 2; i++) {
        const struct picture map = picture_of(graph, i ? "maps.normal" : "maps.object_normal");
        assert_near(mean_of(map, 0), 0.5, 0.004);
        assert_near(mean_of(map, 1), 0.8, 0.004);
    }
}

TEST(a_separate_opacity_map_counts)
{
    write_text("high.mtl", "newmtl paint\nmap_d checker.png\n");
    write_checker("checker.png", SIZE, 16);
    const struct picture map =
        picture_of(maps_graph(sheet(0, 1, 0), turned_sheet, ""), "maps.opacity");
    assert_near(texel_at(map, 0.25, 0.25)[0], 0, 0.01);
    assert_near(texel_at(map, 0.75, 0.25)[0], 1, 0.01);
}

/* Two squares side by side. The first has a map of each kind, all of one texel. */
static void write_asset(void)
{
    struct builder b = {0};
    const char *square = add_square(&b, 1);
    write_texels("texel.png", 1, (const float[]){1, 0.6F, 0.8F, 0.4F});
    write_document(
        &b, "asset.glb",
        format("'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0},{'mesh':1,'translation':[3,0,0]}],"
               "'meshes':[{'primitives':[{%s,'material':0}]},{'primitives':[{%s,'material':1}]}],"
               "'materials':[{'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[0.5,1,"
               "1,0.5],'baseColorTexture':{'index':0},"
               "'roughnessFactor':0.5,'metallicRoughnessTexture':{'index':0}},'emissiveFactor':[0."
               "25,0,0],'emissiveTexture':{'index':0},"
               "'normalTexture':{'index':0,'scale':0},"
               "'extensions':{'KHR_materials_clearcoat':{'clearcoatTexture':{'index':0}}}},"
               "{'pbrMetallicRoughness':{'baseColorFactor':[0,0,1,1],'metallicFactor':0}}],"
               "'extensionsUsed':['KHR_materials_clearcoat'],'textures':[{'source':0}],'images':[{'"
               "uri':'texel.png'}]",
               square, square));
}

static const char *onto_first(const char *members)
{
    write_asset();
    write_text("low.obj", "v -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 0 -1\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 "
                          "1\nf 1/1 2/2 3/3 4/4\n");
    return format("'size': 8, 'nodes': {'low': {'type': 'mesh', 'path': 'low.obj'}, 'high': "
                  "{'type': 'mesh', 'path': 'asset.glb'},"
                  "'maps': {'type': 'mesh_maps', 'mesh': 'low', 'detail': 'high'%s}}",
                  members);
}

TEST(factors_are_applied_and_any_map_can_be_named)
{
    struct pt_graph *graph = start_graph(onto_first(", 'texture': 'clearcoatTexture'"));
    assert_near(mean_of(picture_of(graph, "maps.color"), 0), 0.5, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.color"), 1), srgb_decoded(0.6), 0.004);
    assert_near(mean_of(picture_of(graph, "maps.opacity"), 0), 0.2, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.roughness"), 1), 0.3, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.roughness"), 2), 0.8, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.emission"), 0), 0.25, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.normal"), 0), 0.5, 0.002);
    assert_near(mean_of(picture_of(graph, "maps.texture"), 1), 0.6, 0.002);
    assert_refused(
        bake_preset(format("{%s, 'outputs': [{'from': 'maps.texture', 'path': 'a.png'}]}",
                           onto_first(", 'texture': 'clearcoatTextur'"))),
        "did you mean \"clearcoatTexture\"");
}

#ifdef PT_HAVE_MESHOPTIMIZER

/* As a viewer reads it, in the middle of a node's first triangle. */
static const float *shown(struct document document, int node, const char *slot)
{
    const struct pt_file image =
        texture_of(document, find(document.json, format("materials.%d.%s", node, slot)));
    write_bytes("shown.png", image.data, image.size);
    const struct pt_mesh *mesh =
        mesh_at(start_graph("'nodes': {'m': {'type': 'mesh', 'path': 'lod.glb'}}"), "m");
    const uint32_t *corners = mesh->indices + 3 * (size_t)mesh->parts[node].first_triangle;
    return texel_at(
        load_picture("shown.png"),
        (mesh->uvs[corners[0]].x + mesh->uvs[corners[1]].x + mesh->uvs[corners[2]].x) / 3,
        (mesh->uvs[corners[0]].y + mesh->uvs[corners[1]].y + mesh->uvs[corners[2]].y) / 3);
}

TEST(a_lod_shows_what_its_source_did_and_names_what_it_cannot)
{
    write_asset();
    assert_ok(bake_named("lod", "size=64", "model.path=asset.glb", NULL));
    assert_contains(said(), "left without the detail's clearcoatTexture");
    const struct document lod = read_document("lod.glb");
    assert_int_equal(cJSON_GetArraySize(find(lod.json, "images")), 4);
    assert_null(look_up(lod.json, "materials.0.pbrMetallicRoughness.baseColorFactor"));
    assert_near(find(lod.json, "materials.1.pbrMetallicRoughness.metallicFactor")->valuedouble, 1,
                0);
    assert_near(find(lod.json, "materials.0.emissiveFactor.1")->valuedouble, 1, 0);
    assert_near(shown(lod, 0, "pbrMetallicRoughness.baseColorTexture")[3], 0.2, 0.004);
    assert_near(shown(lod, 1, "pbrMetallicRoughness.baseColorTexture")[2], 1, 0.004);
    assert_near(shown(lod, 0, "pbrMetallicRoughness.metallicRoughnessTexture")[2], 0.8, 0.004);
    assert_near(shown(lod, 1, "pbrMetallicRoughness.metallicRoughnessTexture")[2], 0, 0.004);
    assert_near(shown(lod, 1, "emissiveTexture")[0], 0, 0.004);
}

TEST(vertex_colours_that_are_baked_do_not_darken_the_lod_again)
{
    assert_ok(bake_named("lod", "size=128", NULL));
    const struct pt_mesh *mesh =
        mesh_at(start_graph("'nodes': {'m': {'type': 'mesh', 'path': 'lod.glb'}}"), "m");
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        assert_near(mesh->colors[v].z, 1, 0);
    assert_non_null(look_up(read_document("lod.glb").json,
                            "materials.0.pbrMetallicRoughness.baseColorTexture"));
}

static double area_of(const struct pt_mesh *mesh)
{
    return pt_weighted_area(mesh, NULL, 0, mesh->triangle_count);
}

TEST(a_public_chair_keeps_its_slats)
{
    struct pt_graph *graph = start_graph(
        format("'nodes': {'m': {'type': 'mesh', 'path': '%s'}, 's': {'type': 'simplify', 'mesh': "
               "'m', 'max_error': 0.004, 'relative_distances': true, 'keep_uvs': false}}",
               data_path("assets/chair_uv16.glb")));
    assert_between(mesh_at(graph, "s")->triangle_count, 300, 1000);
    assert_near(area_of(mesh_at(graph, "s")) / area_of(mesh_at(graph, "m")), 1, 0.08);
}

TEST(an_object_that_is_simplified_away_is_named)
{
    write_text("a.obj", format("o floor\n%so crumb\nv 0 0 0\nv .001 0 0\nv 0 .001 0\nv 0 0 .001\nf "
                               "-4 -2 -3\nf -4 -3 -1\nf -4 -1 -2\nf -3 -2 -1\n",
                               block(0, 9, 0, 9, 4)));
    assert_ok(bake_named("lod", "size=64", "model.path=a.obj", NULL));
    assert_contains(said(), "nothing is left of \"crumb\"");
}

#define LOD_CASES                                                        \
    , CASE(a_lod_shows_what_its_source_did_and_names_what_it_cannot),    \
        CASE(vertex_colours_that_are_baked_do_not_darken_the_lod_again), \
        CASE(a_public_chair_keeps_its_slats), CASE(an_object_that_is_simplified_away_is_named)
#else
#define LOD_CASES
#endif

RUN_TESTS(CASE(a_checker_is_carried_across_and_a_fine_one_becomes_grey),
          CASE(the_details_normal_map_is_turned_into_the_meshs_tangent_space),
          CASE(a_separate_opacity_map_counts),
          CASE(factors_are_applied_and_any_map_can_be_named) LOD_CASES)
