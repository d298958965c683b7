/* What a baked asset keeps, and how it holds what was added. */
#include "gltf/baking.h"

#define ONE_SCENE(roots) "'scenes':[{'nodes':[" roots "]}],"

static const float red[] = {1, 0, 0, 1};

static int count_of(struct document document, const char *path)
{
    return cJSON_GetArraySize(look_up(document.json, path));
}

/* A floor with material 0 and a box with none. `more` starts with a comma. */
static void write_yard(const char *path, const char *material, const char *more)
{
    struct builder b = {0};
    const char *floor = add_square(&b, 2), *box = add_box(&b);
    write_document(
        &b, path,
        format(ONE_SCENE("0,1") "'nodes':[{'mesh':0,'name':'floor'},{'mesh':1,'name':'box'}],"
                                "'meshes':[{'primitives':[{%s,'material':0}]},{'primitives':[{%s}]}"
                                "],'materials':[%s]%s",
               floor, box, material, more));
}

#define TEXTURED "{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}"
#define IMAGE(uri) ",'textures':[{'source':0}],'images':[{'uri':'" uri "'}]"

TEST(materials_and_nodes_come_back_with_occlusion_added)
{
    const struct document baked = bake_asset(sample("scene.gltf"), NULL, NULL);
    assert_nothing_lost(read_document(sample("scene.gltf")), baked);
    assert_string_equal(json_text(find(baked.json, "nodes.1")),
                        "{'name':'crate','translation':[0,0.5,0],'extras':{'mass':3},'mesh':1}");
    assert_near(number_or(baked.json, "materials.1.pbrMetallicRoughness.roughnessFactor", 1), 0.2,
                0);
    assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.025);
    assert_near(occlusion_at(baked, 0.1, 1, 0.2), 1, 0.01);
}

TEST(old_occlusion_gives_way_but_its_image_stays_for_roughness)
{
    write_texels("orm.png", 1, red);
    write_yard("a.gltf",
               "{'occlusionTexture':{'index':0},'pbrMetallicRoughness':{'metallicRoughnessTexture':"
               "{'index':0}}}",
               IMAGE("orm.png"));
    const struct document baked = bake_asset("a.gltf", NULL, NULL);
    assert_contains(said(), "had occlusion already");
    assert_nothing_lost(read_document("a.gltf"), baked);
    assert_null(look_up(baked.json, "images.0.uri"));
    assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.025);
}

TEST(a_gltf_has_its_files_beside_it)
{
    write_texels("in/maps/old wall.png", 1, red);
    write_yard("in/a.glb", TEXTURED, IMAGE("maps/old%20wall.png"));
    convert("in/a.glb", ", 'ao': {'type': 'ao', 'mesh': 'm'}", "ao.mesh",
            "'path': 'out/the yard.gltf'");
    const struct document baked = read_document("out/the yard.gltf");
    assert_nothing_lost(read_document("in/a.glb"), baked);
    assert_string_equal(find(baked.json, "buffers.0.uri")->valuestring, "the%20yard.bin");
    assert_true(same_bytes("in/maps/old wall.png", "out/the yard_old_wall.png"));
    assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.025);
}

TEST(only_real_images_are_embedded)
{
    write_texels("whole.png", 1, red);
    write_text("notes.png", "private words");
    write_bytes("cut.png", read_file("whole.png").data, 40);
    write_bytes("posing.png", "\x89PNG\r\n\x1a\nprivate words", 21);
    static const char *const uris[] = {"notes.png", "cut.png", "posing.png",
                                       "gone.png",  ".",       "https://example.invalid/a.png"};
    for (size_t i = 0; i < PT_COUNT(uris); i++) {
        write_yard("a.gltf", TEXTURED, format(IMAGE("%s"), uris[i]));
        convert("a.gltf", "", "m", "'path': 'a.glb'");
        assert_contains(said(), "is written without the asset's image");
        assert_null(memmem(read_file("a.glb").data, read_file("a.glb").size, "private", 7));
        assert_string_equal(find(read_document("a.glb").json, "images.0.uri")->valuestring,
                            uris[i]);
    }
}

TEST(an_image_that_no_glb_may_hold_stays_a_file)
{
    const uint32_t ktx2[27] = {0x58544bab, 0xbb303220, 0x0a1a0a0d, [5] = 1, [20] = 104, [22] = 4};
    write_bytes("a.ktx2", ktx2, sizeof ktx2);
    write_yard("a.gltf", TEXTURED, IMAGE("a.ktx2"));
    const struct document baked = bake_asset("a.gltf", NULL, NULL);
    assert_nothing_lost(read_document("a.gltf"), baked);
    assert_string_equal(find(baked.json, "images.0.uri")->valuestring, "ao_a.ktx2");
    write_yard("a.gltf", TEXTURED,
               ",'textures':[{'extensions':{'KHR_texture_basisu':{'source':0}}}],'images':[{'uri':'"
               "a.ktx2'}]");
    assert_string_equal(
        find(bake_asset("a.gltf", NULL, NULL).json, "images.0.mimeType")->valuestring,
        "image/ktx2");
}

TEST(a_texture_that_turns_up_is_a_reason_to_bake_again)
{
    write_yard("a.gltf", TEXTURED, IMAGE("late.png"));
    const char *command = "$PROCTEX bake ao -o out --set size=32 --set model.path=a.gltf";
    assert_contains(shell("%s", command).errors, "late.png");
    assert_contains(shell("%s", command).errors, "up to date");
    write_texels("late.png", 1, red);
    assert_int_equal(shell("%s", command).status, 0);
    assert_nothing_lost(read_document("a.gltf"), read_document("out/ao.glb"));
}

TEST(flatten_gives_one_node_that_looks_the_same)
{
    convert(sample("rig.glb"), ", 'ao': {'type': 'ao', 'mesh': 'm'}", "ao.mesh",
            "'path': 'a.glb', 'flatten': true, 'double_sided': true");
    const struct document flat = read_document("a.glb");
    assert_int_equal(count_of(flat, "nodes"), 1);
    assert_int_equal(count_of(flat, "skins"), 0);
    assert_contains(said(), "without the asset's skins");
    assert_true(cJSON_IsTrue(find(flat.json, "materials.0.doubleSided")));
    assert_near(occlusion_at(flat, 0.8, 0, 0), BESIDE_THE_BOX, 0.025);
    assert_near(occlusion_at(flat, 0.1, 1, 0.2), 1, 0.01);
}

/* The colours of an open vertex on top of the box, and of one at its foot. */
static const char *painted(const char *mode, const char *set)
{
    const struct document baked = bake_asset(sample("red.gltf"), "ao.vertex_colors=true",
                                             mode ? format("ao.vertex_color_mode=%s", mode) : NULL);
    const cJSON *attributes = find(baked.json, "meshes.0.primitives.0.attributes");
    const struct numbers colors = accessor_of(baked, find(attributes, set));
    const double *positions = accessor_of(baked, find(attributes, "POSITION")).values;
    const double *normals = accessor_of(baked, find(attributes, "NORMAL")).values;
    char text[] = ".... ....";
    for (size_t v = 0; v < (size_t)colors.count; v++) {
        const bool top = positions[3 * v + 1] == 1 && normals[3 * v + 1] == 1,
                   side = normals[3 * v] == 1;
        for (int k = 0; (top || side) && k < colors.width; k++) {
            const double value = colors.values[v * colors.width + k];
            text[5 * side + k] = "0~1"[(value > 0.01) + (value > 0.95)];
        }
    }
    return format("%s", text);
}

TEST(paint_survives_occlusion_unless_it_is_to_be_replaced)
{
    assert_string_equal(painted(NULL, "COLOR_0"), "1001 ~001");
    assert_string_equal(painted("replace", "COLOR_0"), "1111 ~~~1");
    assert_string_equal(painted("green", "COLOR_0"), "1101 1~01");
    assert_string_equal(painted("alpha", "COLOR_0"), "1001 100~");
    assert_string_equal(painted("new_set", "COLOR_0"), "100. 100.");
    assert_string_equal(painted("new_set", "COLOR_1"), "1111 ~~~1");
}

TEST(a_thousand_instances_share_their_vertices_but_not_their_shade)
{
    struct builder b = {0};
    const char *square = add_square(&b, 0.5), *nodes = "{'mesh':0,'translation':[0,0.02,0]}",
               *roots = "0";
    for (int i = 0; i < 999; i++) {
        nodes = format("%s,{'mesh':0,'translation':[%d,0,%d]}", nodes, i % 32, i / 32);
        roots = format("%s,%d", roots, i + 1);
    }
    write_document(&b, "a.glb",
                   format(ONE_SCENE("%s") "'nodes':[%s],'meshes':[{'primitives':[{%s}]}]", roots,
                          nodes, square));
    const struct document baked = bake_asset("a.glb", "size=400", "ao.samples=16");
    assert_nothing_lost(read_document("a.glb"), baked);
    assert_between(baked.binary.size - read_file("ao.png").size, 0, 2 * b.size);
    assert_contains(json_text(find(baked.json, "extensionsRequired")), "KHR_texture_transform");
    assert_near(occlusion_at(baked, 0, 0, 0.1), 0, 0.05);
    assert_near(occlusion_at(baked, 0, 0.02, 0.1), 1, 0.01);
    assert_near(occlusion_at(baked, 9, 0, 9.1), 1, 0.01);
}

static const struct pt_mesh *mesh_in(const char *path)
{
    return mesh_at(start_graph(format("'nodes': {'m': {'type': 'mesh', 'path': '%s'}}", path)),
                   "m");
}

TEST(an_obj_of_a_level_too_large_to_flatten_at_once_has_every_triangle_in_its_place)
{
    struct builder b = {0};
    const char *box = add_box(&b), *primitives = NULL, *nodes = NULL, *roots = NULL;
    for (int i = 0; i < 60; i++)
        primitives = joined(primitives, format("{%s,'material':%d}", box, i % 2));
    for (int i = 0; i < 400; i++) {
        nodes = joined(nodes, format("{'mesh':0,'translation':[%d,0,0]}", 2 * i));
        roots = joined(roots, format("%d", i));
    }
    write_document(&b, "a.glb",
                   format(ONE_SCENE("%s") "'nodes':[%s],'meshes':[{'primitives':[%s]}],"
                                          "'materials':[{'name':'even'},{'name':'odd'}]",
                          roots, nodes, primitives));
    convert("a.glb", "", "m", "'path': 'a.obj'");
    const struct pt_mesh *given = mesh_in("a.glb"), *written = mesh_in("a.obj");
    assert_int_equal(written->triangle_count, 400 * 60 * 12);
    double sums[2][2] = {0};
    for (uint32_t i = 0; i < 3 * given->triangle_count; i++) {
        for (int k = 0; k < 2; k++) {
            const struct pt_mesh *mesh = k ? written : given;
            const struct pt_vec3 point = mesh->positions[mesh->indices[i]];
            sums[k][0] += point.x + mesh->origin[0];
            sums[k][1] += (point.x + mesh->origin[0]) * mesh->normals[mesh->indices[i]].x;
        }
    }
    assert_near(sums[1][0], sums[0][0], 1);
    assert_near(sums[1][1], sums[0][1], 1);
    assert_string_equal(shell("grep -c 'usemtl odd' a.obj").output, "12000\n");
}

TEST(copies_on_the_gpu_are_each_given_their_own_shade)
{
    struct builder b = {0};
    const char *square = add_square(&b, 1);
    const int places = ADD(&b, "VEC3", F32, 0, 0, 0, 0, 0.1, 0);
    write_document(
        &b, "a.glb",
        format(
            ONE_SCENE("0") "'nodes':[{'mesh':0,'translation':[5,0,0],'extensions':{'EXT_mesh_gpu_"
                           "instancing':"
                           "{'attributes':{'TRANSLATION':%d}}}}],'meshes':[{'primitives':[{%s}]}],"
                           "'extensionsUsed':['EXT_mesh_gpu_instancing']",
            places, square));
    convert("a.glb", "", "m", "'path': 'same.glb'");
    assert_nothing_lost(read_document("a.glb"), read_document("same.glb"));
    const struct document baked = bake_asset("a.glb", NULL, NULL);
    assert_contains(said(), "each is now a node");
    assert_near(occlusion_at(baked, 5, 0, 0.1), 0, 0.03);
    assert_near(occlusion_at(baked, 5, 0.1, 0.1), 1, 0.01);
}

TEST(meshes_that_share_accessors_go_on_doing_so)
{
    struct builder b = {0};
    const char *box = add_box(&b);
    write_document(&b, "a.glb",
                   format(ONE_SCENE("0,1") "'nodes':[{'mesh':0},{'mesh':1,'translation':[2,0,0]}],"
                                           "'meshes':[{'primitives':[{%s}]},{'primitives':[{%s}]}]",
                          box, box));
    const struct document baked = bake_asset("a.glb", NULL, NULL);
    assert_int_equal(find(baked.json, "meshes.0.primitives.0.attributes.POSITION")->valueint,
                     find(baked.json, "meshes.1.primitives.0.attributes.POSITION")->valueint);
}

TEST(public_assets_lose_nothing)
{
    static const char *const names[] = {"assets/Fox.glb",
                                        "assets/Knight.glb",
                                        "assets/MorphStressTest.gltf",
                                        "assets/barnlamp/AnisotropyBarnLamp.gltf",
                                        "assets/chair_uv16.glb",
                                        "assets/chest_gltfpack.glb",
                                        "assets/chest_quant.glb",
                                        "assets/player.glb",
                                        "assets/town/town_model.gltf",
                                        "assets/tree/scene.gltf",
                                        "meshes/MultiUVTest.glb",
                                        "meshes/NegativeScaleTest.glb"};
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        const struct document baked = bake_asset(data_path(names[i]), "size=256", "ao.samples=4");
        assert_nothing_lost(read_document(data_path(names[i])), baked);
        const struct drawing drawing = draw_document(baked);
        for (int t = 0; t < drawing.count; t++)
            require(drawing.triangles[t].occlusion, "a triangle of %s has no occlusion", names[i]);
    }
}

RUN_TESTS(CASE(materials_and_nodes_come_back_with_occlusion_added),
          CASE(old_occlusion_gives_way_but_its_image_stays_for_roughness),
          CASE(a_gltf_has_its_files_beside_it), CASE(only_real_images_are_embedded),
          CASE(an_image_that_no_glb_may_hold_stays_a_file),
          CASE(a_texture_that_turns_up_is_a_reason_to_bake_again),
          CASE(flatten_gives_one_node_that_looks_the_same),
          CASE(paint_survives_occlusion_unless_it_is_to_be_replaced),
          CASE(a_thousand_instances_share_their_vertices_but_not_their_shade),
          CASE(an_obj_of_a_level_too_large_to_flatten_at_once_has_every_triangle_in_its_place),
          CASE(copies_on_the_gpu_are_each_given_their_own_shade),
          CASE(meshes_that_share_accessors_go_on_doing_so), CASE(public_assets_lose_nothing))
