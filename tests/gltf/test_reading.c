/* Where a glTF's triangles are taken to be, and what is refused. */
#include "geometry/mesh_checks.h"
#include "gltf/baking.h"

#ifdef PT_HAVE_MESHOPTIMIZER
#define MESHOPT_MISSING NULL
#else
#define MESHOPT_MISSING "libmeshoptimizer-dev"
#endif
#ifdef PT_HAVE_DRACO
#define DRACO_MISSING NULL
#else
#define DRACO_MISSING "libdraco-dev"
#endif

/* One triangle with two UV sets and colours. `nodes` starts with the root; `more` with a comma. */
static void write_triangle(const char *nodes, const char *more)
{
    struct builder b = {0};
    ADD(&b, "VEC3", F32, 0, 0, 0, 1, 0, 0, 0, 1, 0);
    ADD(&b, "VEC3", F32, 0.6, 0, 0.8, 0.6, 0, 0.8, 0.6, 0, 0.8);
    ADD(&b, "VEC2", F32, 0, 0.25, 1, 0.25, 0, 1);
    ADD(&b, "VEC2", F32, 0.5, 0, 1, 0, 0.5, 1);
    ADD(&b, "VEC3", F32, 0.5, 0.5, 0.5, 0, 0, 0, 0, 0, 0);
    ADD(&b, "SCALAR", U32, 0, 1, 2);
    ADD(&b, "SCALAR", U32, 0, 1, 3);
    ADD(&b, "VEC3", F32, 0, 0, 0, 1, NAN, 0, 0, 1, 0);
    write_document(
        &b, "in/a.gltf",
        format("'scenes':[{'nodes':[0]}],'nodes':[%s],'materials':[{'name':'oak'}],"
               "'meshes':[{'primitives':[{'indices':5,'material':0,'attributes':{'POSITION':0,"
               "'NORMAL':1,'TEXCOORD_0':2,'TEXCOORD_1':3,'COLOR_0':4}}]}]%s",
               nodes, more));
}

static bool list_file(void *context, const char *path, bool found, struct pt_error *error)
{
    (void)error;
    const char **list = context;
    *list = strstr(*list, path) ? *list : format("%s[%s%s]", *list, found ? "" : "no ", path);
    return true;
}

TEST(attributes_follow_our_conventions)
{
    write_triangle("{'mesh':0}", ",'images':[{'uri':'gone.png'}]");
    const char *files = "";
    struct pt_read_options options = {.file_read = list_file, .context = &files};
    struct pt_mesh mesh = read_sound_mesh("in/a.gltf", &options);
    assert_string_equal(files, "[in/a.gltf][no in/gone.png][in/the data.bin]");
    assert_near(mesh.uvs[0].y, 0.75, 0);
    assert_near(mesh.colors[0].x, 0.5, 0);
    assert_near(mesh.colors[0].w, 1, 0);
    assert_string_equal(material_of(mesh.parts[0]), "oak");
    mesh = read_sound_mesh("in/a.gltf", &(struct pt_read_options){.uv_set = 1});
    assert_near(mesh.uvs[0].x, 0.5, 0);
    assert_near(mesh.uv_sets[0][0].y, 0.75, 0);
    options.uv_set = 2;
    assert_refused(read_mesh("in/a.gltf", &options, &mesh), "no UV set 2");
}

TEST(instances_are_placed_mirrored_and_chosen)
{
    write_triangle("{'translation':[1e7,0,0],'children':[1,2]},"
                   "{'name':'left','mesh':0,'translation':[0.125,0,0],'scale':[-2,1,1]},"
                   "{'name':'group','children':[3]},{'name':'right','mesh':0}",
                   "");
    struct pt_mesh mesh = read_sound_mesh("in/a.gltf", NULL);
    assert_int_equal(mesh.part_count, 2);
    assert_string_equal(mesh.parts[0].name, "left");
    assert_near(mesh.origin[0] + pt_mesh_bounds(&mesh).low.x, 1e7 - 1.875, 0);
    assert_vector(mesh.normals[0], -0.3 / hypot(0.3, 0.8), 0, 0.8 / hypot(0.3, 0.8));
    const char *name = "gr*p";
    struct pt_read_options options = {.objects = &name, .object_count = 1};
    assert_string_equal(read_sound_mesh("in/a.gltf", &options).parts[0].name, "right");
    name = "lefft";
    assert_refused(read_mesh("in/a.gltf", &options, &mesh), "mean \"left\"");
}

TEST(hidden_nodes_are_not_drawn_and_copies_are)
{
    write_triangle("{'children':[1,3]},{'children':[2],'extensions':{'KHR_node_visibility':{'"
                   "visible':false}}},"
                   "{'mesh':0},{'mesh':0,'scale':[2,2,2],'extensions':{'EXT_mesh_gpu_instancing':"
                   "{'attributes':{'TRANSLATION':0}}}},{'mesh':0}",
                   "");
    struct pt_mesh mesh = read_sound_mesh("in/a.gltf", NULL);
    assert_int_equal(mesh.triangle_count, 3);
    assert_vector(pt_mesh_bounds(&mesh).high, 4, 4, 0);
}

static void assert_change_refused(const char *from, const char *to, const char *message)
{
    write_triangle("{'mesh':0}", "");
    const char *text = json_text(read_document("in/a.gltf").json), *at = strstr(text, from);
    require(at, "there is no %s", from);
    write_preset("in/a.gltf", format("%.*s%s%s", (int)(at - text), text, to, at + strlen(from)));
    struct pt_mesh mesh;
    assert_refused(read_mesh("in/a.gltf", NULL, &mesh), message);
    assert_string_equal(err->file, "in/a.gltf");
}

TEST(faults_are_refused_with_their_path)
{
    static const char *const cases[][3] = {
        {"'indices':5", "'indices':6", "meshes[0].primitives[0]: index 2 is 3"},
        {"'indices':5", "'indices':0",
         "meshes[0].primitives[0].indices: accessors[0] is not a list"},
        {"'POSITION':0", "'POSITION':7",
         "meshes[0].primitives[0]: the position of vertex 1 is NaN"},
        {"'POSITION':0", "'POSITION':2", "attributes.POSITION: accessors[2] is VEC2"},
        {"'material':0", "'material':1", "material: there is no materials[1]"},
        {"'count':3", "'count':4", "accessors[0]: its 4 elements end at byte 48"},
        {"'componentType':5126", "'componentType':5124", "accessors[0]: glTF has no componentType"},
        {"'byteOffset':0", "'byteOffset':-4", "accessors[0].byteOffset: -4 is not a whole number"},
        {"'buffer':0,'byteOffset':0", "'buffer':0,'byteOffset':400",
         "bufferViews[0]: it ends at byte 436"},
        {"{'mesh':0}", "{}", "no faces"},
        {"{'mesh':0}", "{'mesh':0,'children':[0]}", "nodes[0]"},
        {"{'mesh':0}", "{'mesh':0,'scale':[1,1]}", "nodes[0].scale: expected 3 numbers"},
        {"{'mesh':0}", "{'mesh':0,'scale':[1e30,1,1]}", "beyond"},
        {"'2.0'", "'1.0'", "this is glTF 1.0"},
        {"the%20data.bin", "gone.bin", "gone.bin"},
        {"the%20data.bin", "https://example.invalid/a.bin", "fetches nothing"},
        {"the%20data.bin", "data:;base64,AAAA", "cut short"},
        {"the%20data.bin", "data:", "needs a comma"},
        {"the%20data.bin", "a.gltf", "is a text file, and no buffer"},
        {"'nodes':[{'mesh':0}]",
         "'extensionsRequired':['ACME_bend'],'nodes':[{'mesh':0,'extensions':{'ACME_bend':{}}}]",
         "requires the extension ACME_bend"},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++)
        assert_change_refused(cases[i][0], cases[i][1], cases[i][2]);
    assert_mesh_refused("a.glb", "glTF\2\2\2\2\1\1\1\1", 0, "cut short");
}

TEST(quantized_compressed_and_skinned_boxes_shade_the_floor_alike)
{
    static const char *const names[] = {"plain.gltf",    "packed.glb",   "float_positions.glb",
                                        "rig.glb",       "by_hand.gltf",
#ifdef PT_HAVE_MESHOPTIMIZER
                                        "compressed.glb"
#endif
    };
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        const struct document baked = bake_asset(sample(names[i]), NULL, NULL);
        assert_near(occlusion_at(baked, 0.8, 0, 0), BESIDE_THE_BOX, 0.025);
        assert_near(occlusion_at(baked, 0.1, 1, 0.2), 1, 0.01);
        if (strcmp(names[i], "compressed.glb") != 0)
            assert_nothing_lost(read_document(sample(names[i])), baked);
        else
            assert_contains(said(), "had EXT_meshopt_compression, and is written uncompressed");
    }
}

/* `missing` is NULL, or the package that this build lacks. */
static void check_waves(const char *name, const char *missing)
{
    struct pt_mesh mesh;
    if (missing) {
        assert_refused(read_mesh(sample(name), NULL, &mesh), missing);
        return;
    }
    convert(sample(name), "", "m", "'path': 'a.glb'");
    assert_null(strstr(json_text(read_document("a.glb").json), "_compression"));
    mesh = read_sound_mesh("a.glb", NULL);
    assert_int_equal(mesh.triangle_count, 72);
    for (uint32_t v = 0; v < mesh.vertex_count; v++) {
        const double x = mesh.positions[v].x, z = mesh.positions[v].z;
        assert_near(mesh.positions[v].y, sin(6 * x) * cos(5 * z) / 10, 1e-3);
        assert_near(mesh.normals[v].x / mesh.normals[v].y, -0.6 * cos(6 * x) * cos(5 * z), 0.03);
        assert_near(mesh.colors[v].x, x, 0.01);
        assert_near(mesh.colors[v].z, 1 - x * z, 0.01);
    }
}

TEST(each_compression_gives_back_the_surface)
{
    check_waves("waves_ext.glb", MESHOPT_MISSING);
    check_waves("waves_khr.glb", MESHOPT_MISSING);
    check_waves("waves_draco.glb", DRACO_MISSING);
}

TEST(a_public_scene_with_mirrored_instances_faces_outward)
{
    struct pt_mesh mesh = read_sound_mesh(data_path("meshes/NegativeScaleTest.glb"), NULL);
    assert_int_equal(mesh.triangle_count, 7724);
    assert_int_equal(mesh.part_count, 11);
    assert_int_equal(mesh.triangles_without_uvs, 7724 - 40);
}

RUN_TESTS(CASE(attributes_follow_our_conventions), CASE(instances_are_placed_mirrored_and_chosen),
          CASE(hidden_nodes_are_not_drawn_and_copies_are), CASE(faults_are_refused_with_their_path),
          CASE(quantized_compressed_and_skinned_boxes_shade_the_floor_alike),
          CASE(each_compression_gives_back_the_surface),
          CASE(a_public_scene_with_mirrored_instances_faces_outward))
