/* Who shades whom. */
#include "gltf/stage.h"

static const char *floor_at(const char *name, double x)
{
    return prop_node(name, SQUARE, x, 0, 0, "");
}

static const char *roof_at(const char *name, double x)
{
    return prop_node(name, OTHER_SQUARE, x, 1, 0, "");
}

static void assert_shaded(struct document baked, double x, bool shaded)
{
    assert_near(occlusion_at(baked, x, 0, 0), shaded ? UNDER_THE_SQUARE : 1, 0.025);
}

TEST(levels_of_one_object_do_not_shade_each_other)
{
    const char *const pairs[][2] = {{"Crate_LOD0", "Crate_LOD1"},
                                    {"crate.lod2.001", "crate.lod0.001"},
                                    {"Crate", "Crate_LOD1"},
                                    {"CrateLod1", "CrateLod2"},
                                    {"LOD0", "LOD_1"},
                                    {"LOD0_Crate", "LOD1_Crate"}};
    for (size_t i = 0; i < PT_COUNT(pairs); i++) {
        WRITE_STAGE("", "", floor_at(pairs[i][0], 0), roof_at(pairs[i][1], 0));
        assert_shaded(BAKE_STAGE("seed=1"), 0, false);
        assert_contains(said(), "are levels of detail");
    }
    assert_shaded(BAKE_STAGE("ao.name_conventions=false"), 0, true);
    WRITE_STAGE("", "", floor_at("Clod1", 0), roof_at("Clod2", 0));
    assert_shaded(BAKE_STAGE("seed=1"), 0, true);
}

TEST(every_level_is_shaded_by_one_level_of_the_others)
{
    WRITE_STAGE("", "", floor_at("ground", 0), roof_at("Roof_LOD0", 0), floor_at("ground", 20),
                roof_at("Roof_LOD1", 20), floor_at("Rug_LOD2", 40), roof_at("beam", 40),
                floor_at("Rug_LOD3", 60), roof_at("Awning_LOD1", 60));
    const struct document baked = BAKE_STAGE("size=160");
    for (int i = 0; i < 4; i++)
        assert_shaded(baked, 20 * i, i != 1);
}

TEST(levels_that_the_file_declares_are_baked_though_not_drawn)
{
    struct builder builder = {0};
    const char *mesh = format("{'primitives':[{%s}]}", add_square(&builder, 1));
    write_document(
        &builder, "scene.glb",
        format(
            "'extensionsUsed':['MSFT_lod'],'scenes':[{'nodes':[0,3]},{'nodes':[2]}],'meshes':[%s,%"
            "s,%s],'nodes':["
            "{'translation':[10,0,0],'children':[1]},{'mesh':0,'extensions':{'MSFT_lod':{'ids':[2]}"
            "}},"
            "{'name':'far','mesh':1,'translation':[0,0.01,0]},{'mesh':2,'translation':[10,1,0]}]",
            mesh, mesh, mesh));
    struct document baked = BAKE_STAGE("seed=1");
    assert_shaded(baked, 10, true);
    assert_null(strstr(read_file("ao.obj").data, "far"));
    /* The second scene shows the lower level by itself, and without its parent's place. */
    cJSON *json = cJSON_Duplicate(baked.json, true);
    cJSON_DeleteItemFromObject(json, "scene");
    cJSON_AddNumberToObject(json, "scene", 1);
    baked.json = json;
    const double lower = occlusion_at(baked, 0, 0.01, 0);
    cJSON_Delete(json);
    assert_near(lower, UNDER_THE_SQUARE, 0.025);
}

TEST(collision_meshes_cast_nothing_and_get_nothing)
{
    const char *const names[] = {
        "UCX_Crate_01",       "UBX_a",        "wall-colonly",  "Wall-convcolonly",
        "wall_collision.001", "WallCollider", "Collision_wall"};
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        WRITE_STAGE("", "", floor_at("floor", 0), roof_at(names[i], 0));
        const struct document baked = BAKE_STAGE("seed=1");
        assert_shaded(baked, 0, false);
        assert_int_equal(shaded_triangles(baked, names[i]), 0);
        assert_int_equal(draw_document(baked).count, 4);
        assert_contains(said(), names[i]);
    }
    assert_shaded(BAKE_STAGE("ao.method=disks", "ao.disks=50"), 0, false);
    WRITE_STAGE("", "", floor_at("floor", 0), roof_at("temple_col", 0));
    assert_shaded(BAKE_STAGE("seed=1"), 0, true);
    WRITE_STAGE("", "", floor_at("collision_floor", 0), roof_at("collision_roof", 0));
    assert_shaded(BAKE_STAGE("seed=1"), 0, true);
}

TEST(an_object_by_itself_shares_its_texels_with_its_copies)
{
    WRITE_STAGE("", "", floor_at("a", 0), floor_at("b", 20), roof_at("roof", 0));
    const struct document baked = BAKE_STAGE("ao.scope=object", "ao.vertex_colors=true");
    assert_shaded(baked, 0, false);
    assert_shaded(baked, 20, false);
    assert_int_equal(number_or(baked.json, "nodes.0.mesh", -1),
                     number_or(baked.json, "nodes.1.mesh", -2));
    assert_null(look_up(baked.json, "extensionsRequired"));
}

TEST(a_group_shades_itself_and_nothing_else)
{
    WRITE_STAGE("", "", floor_at("chest", 0), roof_at("chest_lid", 0), floor_at("head", 20),
                roof_at("hair", 20), floor_at("table", 40), roof_at("lamp", 40));
    struct document baked = BAKE_STAGE("size=128", "ao.groups=[\"*_lid\", [\"head\", \"hair\"]]");
    for (int i = 0; i < 3; i++)
        assert_shaded(baked, 20 * i, i != 0);
    baked =
        BAKE_STAGE("size=128", "ao.scope=object", "ao.groups=[[\"head\", \"hair\", \"helmt\"]]");
    for (int i = 0; i < 3; i++)
        assert_shaded(baked, 20 * i, i == 1);
    assert_contains(said(), "no object \"helmt\"");
    assert_refused(
        bake_named("ao", "model.path=scene.glb", "ao.scope=object", "ao.method=disks", NULL),
        "only rays");
}

TEST(objects_can_only_cast_or_only_receive)
{
    WRITE_STAGE("", "", floor_at("floor", 0), prop_node("roof", SQUARE, 0, 1, 0, ""));
    struct document baked = BAKE_STAGE("ao.cast_only=roof", "ao.scope=object");
    assert_shaded(baked, 0, true);
    assert_int_equal(shaded_triangles(baked, "roof"), 0);
    assert_null(strstr(said(), "unwrapped"));
    baked = BAKE_STAGE("ao.receive_only=roof");
    assert_shaded(baked, 0, false);
    assert_int_equal(shaded_triangles(baked, "roof"), 2);
    assert_shaded(BAKE_STAGE("ao.receive_only=*"), 0, false);
    assert_refused(bake_named("ao", "model.path=scene.glb", "ao.cast_only=*", NULL),
                   "nothing to bake");
}

TEST(parts_that_move_apart_are_noted)
{
    const char *animation = ",'animations':[{'channels':[{'sampler':0,'target':{'node':1,'path':'"
                            "rotation'}}],'samplers':[{'input':0,'output':0}]}]";
    WRITE_STAGE("", animation, floor_at("chest", 0), roof_at("lid", 0));
    BAKE_STAGE("size=32");
    assert_contains(said(), "the shade that \"lid\" cast and get at rest");
    BAKE_STAGE("size=32", "ao.groups=lid");
    assert_null(strstr(said(), "at rest"));
}

TEST(a_relative_distance_suits_any_size)
{
    for (int i = -1; i <= 1; i++) {
        const double scale = pow(100, i);
        const char *scaled = format(",'scale':[%g,1,%g]", scale, scale);
        WRITE_STAGE("", "", prop_node("floor", SQUARE, 0, 0, 0, scaled),
                    prop_node("roof", SQUARE, 0, scale, 0, scaled));
        /* The diagonal is 3, and a reach of 1.2 meets the roof within a cone that is all on it. */
        const struct document baked =
            BAKE_STAGE("ao.max_distance=0.4", "ao.relative_distances=true");
        assert_near(occlusion_at(baked, 0, -0.002, 0), 1 / (1.2 * 1.2), 0.025);
    }
}

/* So many triangles are drawn that the instances share one tree. */
TEST(a_level_of_many_instances_is_shaded_as_a_small_one)
{
    enum { SIDE = 64, COPIES = 70 };
    struct builder builder = {0};
    double *points = allocate((size_t)SIDE * SIDE * 6, sizeof(double[3]));
    for (int i = 0; i < SIDE * SIDE * 6; i++) {
        const int column = i / 6 % SIDE + (0x1c >> i % 6 & 1),
                  row = i / 6 / SIDE + (0x0e >> i % 6 & 1);
        memcpy(points + 3 * (size_t)i,
               (double[]){2.0 * column / SIDE + 99, 0, 2.0 * row / SIDE - 1}, sizeof(double[3]));
    }
    const int positions =
        add_accessor(&builder, "VEC3", (struct storage){.component = F32}, points, SIDE * SIDE * 6);
    /* The mesh lies far from its origin. One copy is mirrored, and one turned and stretched. */
    const char *nodes = "{'mesh':0,'translation':[100,0,0],'scale':[-1,1,1]},"
                        "{'mesh':0,'translation':[0,2,200],'scale':[2,5,2],'rotation':[0,0."
                        "70710678,0,0.70710678]}",
               *roots = "0,1";
    for (int i = 2; i < COPIES; i++) {
        nodes =
            joined(nodes, format("{'name':'far','mesh':0,'translation':[%d,0,0]}", 40 * i - 100));
        roots = joined(roots, format("%d", i));
    }
    write_document(&builder, "scene.glb",
                   format("'scenes':[{'nodes':[%s]}],'nodes':[%s],'meshes':[{'primitives':[{'"
                          "attributes':{'POSITION':%d}}]}]",
                          roots, nodes, positions));
    const struct document baked =
        BAKE_STAGE("size=256", "outputs=[{\"from\":\"ao.mesh\",\"path\":\"ao.glb\"}]");
    assert_shaded(baked, 0, true);
    assert_shaded(baked, 80, false);
}

RUN_TESTS(CASE(levels_of_one_object_do_not_shade_each_other),
          CASE(every_level_is_shaded_by_one_level_of_the_others),
          CASE(levels_that_the_file_declares_are_baked_though_not_drawn),
          CASE(collision_meshes_cast_nothing_and_get_nothing),
          CASE(an_object_by_itself_shares_its_texels_with_its_copies),
          CASE(a_group_shades_itself_and_nothing_else), CASE(objects_can_only_cast_or_only_receive),
          CASE(parts_that_move_apart_are_noted), CASE(a_relative_distance_suits_any_size),
          CASE(a_level_of_many_instances_is_shaded_as_a_small_one))
