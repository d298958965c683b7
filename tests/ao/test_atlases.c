/* Where the texels go: densities, and several atlases. */
#include "ao/scenes.h"
#include "gltf/stage.h"

static void write_village(const char *ground)
{
    WRITE_STAGE("'name':'Red brick'", "", prop_node("ground", SQUARE, 0, 0, 0, ground),
                prop_node("house", BOX, 0, 0, 0, ""),
                prop_node("barn", BOX, 5, 0, 0, ",'scale':[2,2,2]"),
                prop_node("shed", OTHER_BOX, -5, 0, 0, ""));
}

TEST(a_vast_ground_starves_nothing)
{
    write_village(",'scale':[200,1,200]");
    struct document baked = BAKE_STAGE("size=256");
    const double house = density_of(baked, "house");
    assert_between(36 * house * house / (256 * 256), 0.4, 1);
    assert_near(density_of(baked, "barn") / house, 1, 0.15);
    assert_contains(said(), "the ground or backdrop in \"ground\" has texels about");
    baked = BAKE_STAGE("size=256", "ao.texel_density=even");
    assert_between(density_of(baked, "ground"), 0.55, 0.64);
    write_village(",'scale':[5,1,5]");
    baked = BAKE_STAGE("size=256");
    assert_near(density_of(baked, "shed") / density_of(baked, "ground"), 1, 0.1);
    assert_null(strstr(said(), "backdrop"));
}

TEST(a_ground_gets_its_texels_near_what_stands_on_it)
{
    const char *mesh = box(V(-0.5, 0, -0.5), V(0.5, 1, 0.5), false);
    const double cuts[] = {-100, -8, -3, 3, 8, 100};
    for (int i = 0; i < 25; i++) {
        const double *x = &cuts[i % 5], *z = &cuts[i / 5];
        mesh = format("%s%s", mesh,
                      quad(V(x[0], 0, z[1]), V(x[1] - x[0], 0, 0), V(0, 0, z[0] - z[1]), WHOLE));
    }
    write_text("a.obj", mesh);
    assert_ok(bake_named("ao", "size=256", "model.path=a.obj", NULL));
    assert_near(occlusion_at(read_document("ao.glb"), 0.8, 0, 0), BESIDE_THE_BOX, 0.02);
    assert_null(strstr(said(), "too coarse"));
}

TEST(weights_go_by_name)
{
    write_village(",'scale':[5,1,5]");
    const struct document baked =
        BAKE_STAGE("size=256", "ao.weights=[{\"objects\":[\"house\",\"sh*\"],\"weight\":3},{"
                               "\"objects\":\"ground\",\"weight\":0.5}]");
    const double barn = density_of(baked, "barn");
    assert_near(density_of(baked, "house") / barn, 3, 0.3);
    assert_near(density_of(baked, "shed") / barn, 3, 0.3);
    assert_near(density_of(baked, "ground") / barn, 0.5, 0.05);
}

static int image_count(struct document document)
{
    return cJSON_GetArraySize(find(document.json, "images"));
}

TEST(a_texel_size_picks_the_sizes_and_the_number)
{
    write_village(",'scale':[2.5,1,2.5]");
    const char *const names[] = {"ground", "house", "barn", "shed"};
    for (int largest = 128; largest <= 512; largest *= 4) {
        const struct document baked =
            BAKE_STAGE("ao.texel_size=0.05", format("ao.max_size=%d", largest));
        for (size_t i = 0; i < PT_COUNT(names); i++)
            assert_between(density_of(baked, names[i]), largest == 128 && i == 2 ? 15 : 19, 22);
        assert_between(image_count(baked), largest == 128 ? 2 : 1, largest == 128 ? 4 : 1);
        assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.04);
        assert_near(occlusion_at(baked, 5, 2, 0), 1, 0.005);
    }
    assert_true(file_exists("ao_1.png") && file_exists("ao_2.png"));
    assert_int_equal(load_picture("ao.png").width, 256);
    const struct document baked = BAKE_STAGE("ao.texel_size=0.027", "ao.max_size=128");
    assert_contains(said(), "the texels of \"ground\" and \"barn\" are up to");
    assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.04);
}

TEST(kept_uvs_get_the_size_that_gives_the_density_and_filters_follow_it)
{
    write_text("a.obj", floor_quad());
    convert("a.obj",
            ", 'ao': {'type': 'ao', 'mesh': 'm', 'texel_size': 0.025}, 'soft': {'type': 'blur', "
            "'input': 'ao'}",
            "soft", "'path': 'a.png'");
    assert_int_equal(load_picture("a.png").width, 40);
    assert_near(mean_of(load_picture("a.png"), 0), 1, 0.001);
}

TEST(texture_sets_can_keep_their_uvs)
{
    WRITE_STAGE("'name':'Red brick/2'", "", prop_node("floor", SQUARE, 0, 0, 0, ""),
                prop_node("roof", OTHER_SQUARE, 0, 1, 0, ""));
    BAKE_STAGE("size=32");
    assert_contains(said(), "has 2 texture sets");
    assert_null(strstr(said(), "stacked"));
    const struct document baked = BAKE_STAGE("ao.atlas=material");
    assert_null(look_up(baked.json, "meshes.0.primitives.0.attributes.TEXCOORD_1"));
    assert_near(occlusion_at(baked, 0, 0, 0), UNDER_THE_SQUARE, 0.02);
    assert_near(occlusion_at(baked, 0, 1, 0), 1, 0.005);
    assert_near(sample_bilinear(load_picture("ao_stone.png"), 0.5, 0.5), UNDER_THE_SQUARE, 0.02);
    assert_near(mean_of(load_picture("ao_Red_brick_2.png"), 0), 1, 0.005);
    assert_contains(read_file("ao.mtl").data, "map_Ka ao_stone.png");
    assert_contains(read_file("ao.mtl").data, "map_Ka ao_Red_brick_2.png");
}

TEST(each_object_or_material_can_have_a_new_atlas_in_every_output)
{
    write_village(",'scale':[2.5,1,2.5]");
    const char *const outputs[] = {"\"path\":\"ao.glb\"", "\"path\":\"ao.glb\",\"flatten\":true",
                                   "\"path\":\"ao.gltf\""};
    for (size_t i = 0; i < 2 * PT_COUNT(outputs); i++) {
        assert_ok(bake_named("ao", "size=128", "model.path=scene.glb",
                             i % 2 ? "ao.atlas=object" : "ao.atlas=material",
                             format("outputs=[{\"from\":\"ao.mesh\",%s}]", outputs[i / 2]), NULL));
        const struct document baked = read_document(i / 2 == 2 ? "ao.gltf" : "ao.glb");
        assert_int_equal(image_count(baked), i % 2 ? 4 : 2);
        assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.04);
        assert_near(occlusion_at(baked, -5, 1, 0), 1, 0.015);
    }
    WRITE_STAGE("", "", prop_node("Tile", SQUARE, 0, 0, 0, ""),
                prop_node("tile", SQUARE, 0, 1, 0, ""));
    BAKE_STAGE("ao.atlas=object");
    assert_near(sample_bilinear(load_picture("ao_Tile.png"), 0.5, 0.5), UNDER_THE_SQUARE, 0.02);
    assert_near(mean_of(load_picture("ao_tile.2.png"), 0), 1, 0.005);
}

static double coverage_of(const char *mesh, const char *size)
{
    write_text("a.obj", mesh);
    assert_ok(bake_named("ao", size, "model.path=a.obj", "ao.unwrap=always", "ao.samples=4", NULL));
    const struct drawing drawing = draw_document(read_document("ao.glb"));
    double share = 0;
    for (const struct drawn_triangle *at = drawing.triangles;
         at < drawing.triangles + drawing.count; at++)
        share += uv_area(at);
    return share;
}

TEST(long_charts_and_long_maps_are_filled)
{
    const char *rail = box(V(0, 0, 0), V(100, 0.05, 0.05), false),
               *cube = box(V(0, 1, 0), V(1, 2, 1), false);
    assert_between(coverage_of(rail, "size=256"), 0.45, 1);
    assert_between(coverage_of(format("%s%s", rail, cube), "size=256"), 0.45, 1);
    assert_between(coverage_of(floor_quad(), "size=512x64"), 0.9, 1);
    assert_between(coverage_of(cube, "size=64x512"), 0.6, 1);
}

TEST(the_report_gives_each_objects_density_even_when_skipped)
{
    write_village(",'scale':[5,1,5]");
    for (int run = 0; run < 2; run++) {
        assert_int_equal(
            shell("$PROCTEX bake ao --set size=128 --set model.path=scene.glb --report r.json")
                .status,
            0);
        const struct pt_file file = read_file("r.json");
        const cJSON *job = find(parse_json(file.data, file.size), "jobs.0");
        assert_string_equal(cJSON_GetStringValue(find(job, "status")), run ? "skipped" : "baked");
        assert_string_equal(cJSON_GetStringValue(find(job, "objects.2.name")), "barn");
        const double density = density_of(read_document("ao.glb"), "barn");
        assert_near(number_or(job, "objects.2.texel_size", 0) * density, 1, 0.002);
        assert_near(number_or(job, "objects.2.share", 0), 24 * density * density / (128 * 128),
                    0.001);
    }
}

TEST(a_real_town_gives_most_of_its_atlas_to_what_is_on_its_ground)
{
    assert_ok(bake_named("ao", "ao.samples=4",
                         format("model.path=%s", data_path("assets/town/town_model.gltf")), NULL));
    const struct drawing drawing = draw_document(read_document("ao.glb"));
    double share = 0;
    for (const struct drawn_triangle *at = drawing.triangles;
         at < drawing.triangles + drawing.count; at++)
        share += strcmp(cJSON_GetStringValue(find(at->node, "name")), "OuterGroundMesh")
                     ? uv_area(at)
                     : 0;
    assert_between(share, 0.5, 1);
}

RUN_TESTS(CASE(a_vast_ground_starves_nothing),
          CASE(a_ground_gets_its_texels_near_what_stands_on_it), CASE(weights_go_by_name),
          CASE(a_texel_size_picks_the_sizes_and_the_number),
          CASE(kept_uvs_get_the_size_that_gives_the_density_and_filters_follow_it),
          CASE(texture_sets_can_keep_their_uvs),
          CASE(each_object_or_material_can_have_a_new_atlas_in_every_output),
          CASE(long_charts_and_long_maps_are_filled),
          CASE(the_report_gives_each_objects_density_even_when_skipped),
          CASE(a_real_town_gives_most_of_its_atlas_to_what_is_on_its_ground))
